import { bytesToHex } from "@noble/hashes/utils.js";
import type { Degrees } from "../../atmosphere/units.ts";
import { ForecastError, type ForecastRun } from "../../models/forecast/tiles.ts";
import { joinBytes } from "../../support/bytes.ts";
import { CHECKSUM_BYTES, checksumMatches, checksumOf } from "../../support/checksum.ts";
import { firstKeyAt, unpackMap } from "../../support/messagepack-map.ts";
import { INCOMPLETE, scanValue, UNSUPPORTED } from "../../support/messagepack-scan.ts";
import { checkRun, checkVersion, faultsOf, holdsAt, isSpacing, sameRun, startsAs } from "./checks.ts";
import { decodeTile } from "./decode-tile.ts";
import {
  FILE_FORMAT,
  INDEX_ENTRY_BYTES,
  INDEX_LENGTH_BYTES,
  MAX_TILE_BYTES,
  TILE_FORMAT,
  TILES_ARRAY_BYTES,
  TILES_KEY,
  type TileData,
  tilesArray,
} from "./format.ts";
import { Tile } from "./tile.ts";
import { TILE_COLUMNS, tilesOver } from "./tile-index.ts";

/** One read of this many bytes from the start of a run holds its header. */
export const MAX_HEADER_BYTES = 64 * 1024;
export const ID_DIGITS = 16;
const EMPTY_ARRAY = Uint8Array.of(0x90);

export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

/** Of one run, which is a whole file unless `more` is true. Offsets count from the run's first byte. */
export interface ForecastHeader extends ForecastRun {
  readonly formatVersion: number;
  /** The format version of its tiles. */
  readonly tileVersion: number;
  /** Between its nodes, from west to east. Version 1 does not say. */
  readonly spacing: Degrees | undefined;
  /** Whether another run follows it in the file. */
  readonly more: boolean;
  /** The numbers of its tiles, ascending. */
  readonly tiles: readonly number[];
  /** As it is stored: an entry for each of `tiles`. */
  readonly index: Uint8Array;
  /** The SHA-256 of all the tiles' checksums, in hexadecimal. */
  readonly digest: string;
  /** The first 16 digits of `digest`. Runs with the same `id` hold the same tiles. */
  readonly id: string;
  /** Of the header and the tiles. */
  readonly byteLength: number;
  has(tile: number): boolean;
  /** @throws RangeError unless the run has that tile. */
  rangeOf(tile: number): ByteRange;
  /** Whether this is the checksum listed for a tile that the run has. */
  lists(tile: number, checksum: Uint8Array): boolean;
}

export const FILE_FAULTS = faultsOf("The forecast file");
const { damaged, truncated } = FILE_FAULTS;

/** Where the key `tiles` starts, which is where the header's checksum ends. */
function findTilesKey(bytes: Uint8Array): number {
  let at = firstKeyAt(bytes) ?? 0;
  while (at >= 0 && !holdsAt(bytes, at, TILES_KEY)) {
    const value = scanValue(bytes, at);
    at = value < 0 ? value : scanValue(bytes, value);
  }
  if (at === UNSUPPORTED) throw damaged("its header is not plain MessagePack");
  if (at === INCOMPLETE || at + TILES_KEY.length + TILES_ARRAY_BYTES > bytes.length) {
    throw bytes.length < MAX_HEADER_BYTES ? truncated(bytes.length) : damaged("its header has no end");
  }
  return at;
}

/** Where each tile starts, and then where the last one ends. */
function offsetsOf(index: Uint8Array, tiles: readonly number[], firstTile: number): Float64Array {
  const entries = new DataView(index.buffer, index.byteOffset, index.length);
  const offsets = new Float64Array(tiles.length + 1);
  offsets[0] = firstTile;
  for (let i = 0; i < tiles.length; i++) {
    const length = entries.getUint32(i * INDEX_ENTRY_BYTES, true);
    if (length <= CHECKSUM_BYTES || length > MAX_TILE_BYTES) throw damaged(`tile ${tiles[i]} has an impossible length`);
    offsets[i + 1] = offsets[i] + length;
  }
  return offsets;
}

function checkLayout(map: Record<string, unknown>): Pick<ForecastHeader, "tileVersion" | "spacing" | "more"> {
  const { tileVersion, spacing, more } = map;
  const isVersion = tileVersion === 2 || (tileVersion === 1 && map.area === undefined);
  if (!isVersion || !isSpacing(spacing) || typeof more !== "boolean") throw damaged("it does not describe its tiles");
  return { tileVersion, spacing, more };
}

/**
 * @param start The run's first `MAX_HEADER_BYTES`, or all that is left of the file. No view of them is kept.
 * @throws ForecastError unless they hold a whole, unaltered header of a version that this release knows.
 */
export function readHeader(start: Uint8Array): ForecastHeader {
  const bytes = start.subarray(0, MAX_HEADER_BYTES);
  if (!startsAs(FILE_FORMAT, bytes)) {
    const isTile = startsAs(TILE_FORMAT, bytes);
    throw new ForecastError(`This is ${isTile ? "one tile, not a whole" : "not a tropo-delay"} forecast file.`);
  }
  const formatVersion = checkVersion(FILE_FORMAT, bytes, FILE_FAULTS);
  const tilesKey = findTilesKey(bytes);
  const arrayAt = tilesKey + TILES_KEY.length;
  if (!checksumMatches(bytes.subarray(0, tilesKey))) throw damaged("its header's checksum does not match");
  // With no tiles in it, the header is a whole map.
  const map = unpackMap(joinBytes([bytes.subarray(0, arrayAt), EMPTY_ARRAY]), {
    damaged,
    truncated: () => damaged("its header lacks entries"),
  });
  const run = checkRun(map, formatVersion, FILE_FAULTS);
  const tiles = tilesOver(run.area);
  if (!holdsAt(bytes, arrayAt, tilesArray(tiles.length))) throw damaged(`it does not list ${tiles.length} tiles`);
  const { index } = map;
  if (!(index instanceof Uint8Array) || index.length !== tiles.length * INDEX_ENTRY_BYTES) {
    throw damaged("it has no index");
  }
  if (!(map.digest instanceof Uint8Array) || map.digest.length !== CHECKSUM_BYTES) throw damaged("it has no digest");
  const digest = bytesToHex(map.digest);
  const offsets = offsetsOf(index, tiles, arrayAt + TILES_ARRAY_BYTES);
  const positionOf = (tile: number): number => (tiles[tile] === tile ? tile : tiles.indexOf(tile));
  return {
    ...run,
    ...(formatVersion === 1 ? { tileVersion: 1, spacing: undefined, more: false } : checkLayout(map)),
    formatVersion,
    tiles,
    index,
    digest,
    id: digest.slice(0, ID_DIGITS),
    byteLength: offsets[tiles.length],
    has: (tile) => positionOf(tile) >= 0,
    rangeOf(tile) {
      const i = positionOf(tile);
      if (i < 0) throw new RangeError(`There is no tile ${tile}.`);
      return { offset: offsets[i], length: offsets[i + 1] - offsets[i] };
    },
    lists(tile, checksum) {
      const entry = positionOf(tile) * INDEX_ENTRY_BYTES;
      return index
        .subarray(entry + INDEX_LENGTH_BYTES, entry + INDEX_ENTRY_BYTES)
        .every((byte, i) => byte === checksum[i]);
    },
  };
}

/**
 * Decodes the bytes read from `header.rangeOf(index)`. The result holds views of them.
 * @throws ForecastError unless they are that run's tile for that place, whole and unaltered.
 */
export function decodeTileOf(header: ForecastHeader, index: number, bytes: Uint8Array): TileData {
  const faults = faultsOf(`Tile ${index} of the forecast`);
  const { length } = header.rangeOf(index);
  if (bytes.length < length) throw faults.truncated(bytes.length);
  // The header has given the version, so a tile that seems to be something else is a damaged one.
  if (!startsAs(TILE_FORMAT, bytes) || !header.lists(index, checksumOf(bytes))) {
    throw faults.damaged("it is not the tile that the header lists");
  }
  const tile = decodeTile(bytes, { damaged: faults.damaged, truncated: () => faults.damaged("it runs past its end") });
  if (tile.row * TILE_COLUMNS + tile.column !== index || !sameRun(tile, header)) {
    throw faults.damaged("it is of another place or run");
  }
  return tile;
}

/** @throws ForecastError as `decodeTileOf` does. */
export function openTileOf(header: ForecastHeader, index: number, bytes: Uint8Array): Tile {
  return new Tile(decodeTileOf(header, index, bytes), bytes.length);
}
