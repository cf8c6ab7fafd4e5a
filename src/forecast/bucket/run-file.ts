// Reads and checks a run's file in the bucket, for the Worker and for publishers alike.
import { ForecastError } from "../../models/forecast/tiles.ts";
import { type ByteRange, type ForecastHeader, MAX_HEADER_BYTES, openTileOf, readHeader } from "../file/header.ts";
import type { Bucket } from "./bucket.ts";
import { runKey, type StoredRun } from "./layout.ts";
import { retried } from "./retry.ts";

export const HEADER_RANGE: ByteRange = { offset: 0, length: MAX_HEADER_BYTES };

/** R2's code for a range that starts past the end of its object. */
const PAST_THE_END = /\(10039\)\s*$/;

/** Undefined if the bucket has no such file. */
export type ReadRange = (range: ByteRange) => Promise<Uint8Array<ArrayBuffer> | undefined>;

/** One try at a `ReadRange`. Where the file is cut short, it gives fewer bytes or none. */
export async function getRange(bucket: Pick<Bucket, "get">, id: string, range: ByteRange): ReturnType<ReadRange> {
  try {
    const object = await bucket.get(runKey(id), { range });
    return object ? new Uint8Array(await object.arrayBuffer()) : undefined;
  } catch (error) {
    if (error instanceof Error && PAST_THE_END.test(error.message)) return new Uint8Array(0);
    throw error;
  }
}

export function missingRun(): never {
  throw new ForecastError("The forecast's storage lacks the run that it names.");
}

/** @throws ForecastError unless the bytes start the file that has this id. */
export function openHeader(id: string, bytes: Uint8Array): ForecastHeader {
  const header = readHeader(bytes);
  if (header.id !== id) throw new ForecastError("The stored forecast is not the one that its name says.");
  return header;
}

/** For a publisher. @throws ForecastError if the file is missing, or its header is damaged. */
export async function openRunFile(
  bucket: Bucket,
  id: string,
): Promise<{ header: ForecastHeader; read: (offset: number, length: number) => Promise<Uint8Array> }> {
  const read = async (offset: number, length: number): Promise<Uint8Array> =>
    (await retried(() => getRange(bucket, id, { offset, length }))) ?? missingRun();
  return { header: openHeader(id, await read(HEADER_RANGE.offset, HEADER_RANGE.length)), read };
}

/**
 * Reads the header and three tiles: the last, which a cut takes first, the middle one, and any other.
 * @throws ForecastError if the file is missing, or what was read is damaged.
 */
export async function spotCheck({ id }: StoredRun, read: ReadRange): Promise<void> {
  const header = openHeader(id, (await read(HEADER_RANGE)) ?? missingRun());
  const { tiles } = header;
  const chosen = [tiles.length - 1, tiles.length / 2, tiles.length * Math.random()].map((at) => tiles[Math.floor(at)]);
  await Promise.all(
    chosen.map(async (index) => openTileOf(header, index, (await read(header.rangeOf(index))) ?? missingRun())),
  );
}
