import { readHeader } from "../../src/forecast/file/header.ts";
import { tileIndexAt } from "../../src/forecast/file/tile-index.ts";

export * from "../../scripts/support/invented-forecast.ts";

/** A copy of the tile that holds a place, out of a whole file. */
export function tileBytes(file: Uint8Array, latitude: number, longitude: number) {
  const { offset, length } = readHeader(file).rangeOf(tileIndexAt(latitude, longitude));
  return new Uint8Array(file.subarray(offset, offset + length));
}
