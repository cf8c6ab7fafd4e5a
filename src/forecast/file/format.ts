import type { Degrees } from "../../atmosphere/units.ts";
import type { ForecastRun } from "../../models/forecast/tiles.ts";
import type { DelayLevels } from "../delays.ts";

// The forecast file and its tiles, as docs/forecast-format.md specifies them.

export const FILE_FORMAT = "tropo-delay-forecast";
export const TILE_FORMAT = "tropo-delay-forecast-tile";
/** The newest that this release reads. Version 1 is written wherever it can hold the result. */
export const FORMAT_VERSION = 2;

/** With this many, the header still fits in `MAX_HEADER_BYTES`. */
export const MAX_STEPS = 4096;
export const MAX_TILE_BYTES = 16 * 1024 * 1024;
/** Metres above sea level that every table spans. */
export const MIN_HEIGHT = -500;
export const MAX_HEIGHT = 30_000;

/** For each tile, the header's `index` holds its length as a little-endian uint32, then the start of its checksum. */
export const INDEX_LENGTH_BYTES = 4;
export const INDEX_ENTRY_BYTES = 8;

/** A MessagePack string of under 32 ASCII characters. */
export function packedName(name: string): number[] {
  return [0xa0 | name.length, ...Array.from(name, (character) => character.charCodeAt(0))];
}

/** What stands between the header's checksum and the first tile: the last key, and the head of an `array 16`. */
export const TILES_KEY = packedName("tiles");
export const TILES_ARRAY_BYTES = 3;

export function tilesArray(count: number): number[] {
  return [0xdc, count >> 8, count & 0xff];
}

export interface TableData extends DelayLevels {
  /** Little-endian uint16, indexed [time][latitude][longitude][height]. */
  readonly values: Uint8Array;
}

export interface TileData extends ForecastRun {
  readonly row: number;
  readonly column: number;
  readonly latitudes: readonly Degrees[];
  /** Ascending through the tile, so under 0 or over 360 where its nodes wrap. */
  readonly longitudes: readonly Degrees[];
  /** Little-endian int16, in metres above sea level, indexed [latitude][longitude]. */
  readonly ground: Uint8Array;
  readonly hydrostatic: TableData;
  readonly wet: TableData;
}
