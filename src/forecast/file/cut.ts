import { unwritable } from "./check-delays.ts";
import { type EncodedForecast, encodeHeader, TileEncoder } from "./encode.ts";
import type { TableData, TileData } from "./format.ts";
import { decodeTileOf, type ForecastHeader } from "./header.ts";

/** Few reads of a bucket, and little memory. */
const BYTES_A_READ = 4 * 1024 * 1024;

type Read = (offset: number, length: number) => Uint8Array | Promise<Uint8Array>;

/** Reads and checks all the tiles of a run, in order. Each is valid until the next is asked for. */
export async function* tilesOf(header: ForecastHeader, read: Read): AsyncGenerator<TileData> {
  let start = 0;
  let bytes: Uint8Array = new Uint8Array(0);
  for (const index of header.tiles) {
    const { offset, length } = header.rangeOf(index);
    if (offset + length > start + bytes.length) {
      start = offset;
      bytes = await read(offset, Math.min(Math.max(length, BYTES_A_READ), header.byteLength - offset));
    }
    yield decodeTileOf(header, index, bytes.subarray(offset - start, offset - start + length));
  }
}

/**
 * A run with only some of its steps, as a file of its own. The run is read twice: here, and again in `parts`.
 * @param read Reads from the run's first byte. What it gives need stay valid only until its next call.
 * @param times Consecutive steps of the run.
 * @throws ForecastError if a tile is damaged.
 */
export async function cutRun(
  header: ForecastHeader,
  read: Read,
  times: readonly number[],
): Promise<EncodedForecast<AsyncIterable<Uint8Array<ArrayBuffer>>>> {
  const first = header.times.indexOf(times[0]);
  if (first < 0 || times.some((time, i) => time !== header.times[first + i])) {
    throw unwritable("the steps to keep are not consecutive steps of the run");
  }
  const cutTable = (table: TableData): TableData => {
    const stepBytes = table.values.length / header.times.length;
    return { ...table, values: table.values.subarray(first * stepBytes, (first + times.length) * stepBytes) };
  };
  const cut = (tile: TileData): TileData => ({
    ...tile,
    times,
    hydrostatic: cutTable(tile.hydrostatic),
    wet: cutTable(tile.wet),
  });

  const encoder = new TileEncoder(header.tiles.length);
  let { spacing } = header;
  for await (const tile of tilesOf(header, read)) {
    spacing ??= tile.longitudes[1] - tile.longitudes[0];
    encoder.list(cut(tile));
  }
  const { source, run, area, tileVersion } = header;
  const traits = tileVersion === 1 ? undefined : header.traits;
  const index = encoder.indexOf({ source, run, times, area, traits }, spacing as number);
  const encoded = encodeHeader(index, "alone");
  async function* parts(): AsyncIterator<Uint8Array<ArrayBuffer>> {
    yield encoded.bytes.slice();
    let position = 0;
    for await (const tile of tilesOf(header, read)) yield encoder.encode(cut(tile), position++);
  }
  return { header: encoded.header, spacing: index.spacing, parts: { [Symbol.asyncIterator]: parts } };
}
