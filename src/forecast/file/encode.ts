import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import { Packr, RESET_BUFFER_MODE } from "msgpackr/pack";
import type { Degrees } from "../../atmosphere/units.ts";
import { traitsOf } from "../../models/forecast/sources.ts";
import type { ForecastRun } from "../../models/forecast/tiles.ts";
import { joinBytes } from "../../support/bytes.ts";
import { CHECKSUM_BYTES, checksumOf, seal } from "../../support/checksum.ts";
import { unwritable } from "./check-delays.ts";
import {
  FILE_FORMAT,
  INDEX_ENTRY_BYTES,
  INDEX_LENGTH_BYTES,
  MAX_TILE_BYTES,
  TILE_FORMAT,
  TILES_KEY,
  type TileData,
  tilesArray,
} from "./format.ts";
import { type ForecastHeader, readHeader } from "./header.ts";

// Tiles and headers as bytes.

const UNSEALED = new Uint8Array(CHECKSUM_BYTES);
const packr = new Packr({ useRecords: false, variableMapSize: true });

/** One run, as it is stored. */
export interface EncodedForecast<Parts = Iterable<Uint8Array<ArrayBuffer>>> {
  readonly header: ForecastHeader;
  /** Between its nodes, from west to east. */
  readonly spacing: Degrees;
  /** The header's bytes, then each tile's. They are made as they are asked for, and are the caller's to keep. */
  readonly parts: Parts;
}

/** Where a run stands in its file. */
export type RunPosition = "alone" | "before another" | "after the others";

export function positionIn(runsBefore: number, anotherFollows: boolean): RunPosition {
  if (anotherFollows) return "before another";
  return runsBefore === 0 ? "alone" : "after the others";
}

/** What a header is made from. */
export interface RunIndex extends Pick<ForecastHeader, keyof ForecastRun | "tileVersion" | "index" | "digest"> {
  readonly spacing: Degrees;
}

/** The result is valid until anything else is packed: its memory is used again, so that it leaves no garbage. */
function pack(value: unknown): Uint8Array {
  return packr.pack(value, RESET_BUFFER_MODE);
}

/** Version 1 holds a run over the globe, from a source that needs no description. */
function tileVersionOf({ area, traits }: ForecastRun): number {
  return area || traits ? 2 : 1;
}

function runEntries(run: ForecastRun, version: number): object {
  const entries = { formatVersion: version, source: run.source, run: run.run, times: run.times };
  if (version === 1) return entries;
  const { upperAir, looksAhead, credit } = traitsOf(run);
  const { area } = run;
  const box = area && { area: { south: area.south, west: area.west, north: area.north, east: area.east } };
  return { ...entries, upperAir, looksAhead, credit, ...box };
}

function packTile(tile: TileData): Uint8Array {
  const { row, column, latitudes, longitudes, ground, hydrostatic, wet } = tile;
  const content = { row, column, latitudes, longitudes, ground, hydrostatic, wet };
  return pack({ format: TILE_FORMAT, ...runEntries(tile, tileVersionOf(tile)), ...content, checksum: UNSEALED });
}

/** Everything before the run's first tile, and what a reader makes of it. */
export function encodeHeader(
  run: RunIndex,
  position: RunPosition,
): { bytes: Uint8Array<ArrayBuffer>; header: ForecastHeader } {
  const { tileVersion, spacing, index } = run;
  const version = position === "alone" ? tileVersion : 2;
  const empty = pack({
    format: FILE_FORMAT,
    ...runEntries(run, version),
    ...(version > 1 && { spacing, tileVersion, more: position === "before another" }),
    index,
    digest: hexToBytes(run.digest),
    checksum: UNSEALED,
    tiles: [],
  });
  // An empty array is one byte. The head of the full one takes its place.
  const sealed = seal(empty.subarray(0, -(TILES_KEY.length + 1)));
  const bytes = joinBytes([sealed, Uint8Array.from([...TILES_KEY, ...tilesArray(index.length / INDEX_ENTRY_BYTES)])]);
  return { bytes, header: readHeader(bytes) };
}

/**
 * A header lists every tile, yet comes before them. So that the tiles need not be held, they are made twice: all are
 * given to `list`, and after the header they are given to `encode`, unchanged and in the same order.
 */
export class TileEncoder {
  private readonly checksums: Uint8Array;
  private readonly index: Uint8Array;
  private listed = 0;

  constructor(count: number) {
    this.checksums = new Uint8Array(count * CHECKSUM_BYTES);
    this.index = new Uint8Array(count * INDEX_ENTRY_BYTES);
  }

  /** @throws ForecastError if the tile is too large. */
  list(tile: TileData): void {
    const bytes = packTile(tile);
    if (bytes.length > MAX_TILE_BYTES) throw unwritable("it has too many steps for its spacing");
    const checksum = checksumOf(seal(bytes));
    const entry = this.listed * INDEX_ENTRY_BYTES;
    new DataView(this.index.buffer).setUint32(entry, bytes.length, true);
    this.index.set(checksum.subarray(0, INDEX_ENTRY_BYTES - INDEX_LENGTH_BYTES), entry + INDEX_LENGTH_BYTES);
    this.checksums.set(checksum, this.listed++ * CHECKSUM_BYTES);
  }

  indexOf(run: ForecastRun, spacing: Degrees): RunIndex {
    const digest = bytesToHex(sha256(this.checksums));
    return { ...run, spacing, tileVersion: tileVersionOf(run), index: this.index, digest };
  }

  /** `position` counts the tiles from 0, in the order in which they were listed. */
  encode(tile: TileData, position: number): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(packTile(tile));
    checksumOf(bytes).set(this.checksums.subarray(position * CHECKSUM_BYTES, (position + 1) * CHECKSUM_BYTES));
    return bytes;
  }
}
