import { bytesToHex } from "@noble/hashes/utils.js";
import { ForecastError, type ForecastRun } from "../../models/forecast/tiles.ts";
import { joinBytes } from "../../support/bytes.ts";
import { CHECKSUM_BYTES, checksumMatches, checksumOf } from "../../support/checksum.ts";
import { firstKeyAt, unpackMap } from "../../support/messagepack-map.ts";
import { INCOMPLETE, scanValue, UNSUPPORTED } from "../../support/messagepack-scan.ts";
import { checkRun, checkVersion, faultsOf, holdsAt, startsAs } from "./checks.ts";
import { openTile } from "./decode-tile.ts";
import {
  FILE_FORMAT,
  FORMAT_VERSION,
  INDEX_ENTRY_BYTES,
  INDEX_LENGTH_BYTES,
  MAX_TILE_BYTES,
  TILE_FORMAT,
  TILES_ARRAY,
  TILES_KEY,
} from "./format.ts";
import type { Tile } from "./tile.ts";
import { TILE_COUNT } from "./tile-index.ts";

/** One read of this many bytes from the start of a file holds its header. */
export const MAX_HEADER_BYTES = 64 * 1024;
const ID_DIGITS = 16;
const EMPTY_ARRAY = Uint8Array.of(0x90);

export interface ByteRange {
  readonly offset: number;
  readonly length: number;
}

export interface ForecastHeader extends ForecastRun {
  readonly formatVersion: number;
  /** The SHA-256 of all the tiles' checksums, in hexadecimal. */
  readonly digest: string;
  /** The first 16 digits of `digest`. Files with the same `id` hold the same tiles. */
  readonly id: string;
  /** Of the whole file. */
  readonly byteLength: number;
  /** @throws RangeError unless `index` numbers a tile. */
  rangeOf(index: number): ByteRange;
  /** Whether a tile's checksum is the one listed at `index`. */
  lists(index: number, checksum: Uint8Array): boolean;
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
  if (at === INCOMPLETE || at + TILES_KEY.length + TILES_ARRAY.length > bytes.length) {
    throw bytes.length < MAX_HEADER_BYTES ? truncated(bytes.length) : damaged("its header has no end");
  }
  return at;
}

/** Where each tile starts, and then where the last one ends. */
function offsetsOf(index: Uint8Array, firstTile: number): Float64Array {
  const entries = new DataView(index.buffer, index.byteOffset, index.length);
  const offsets = new Float64Array(TILE_COUNT + 1);
  offsets[0] = firstTile;
  for (let tile = 0; tile < TILE_COUNT; tile++) {
    const length = entries.getUint32(tile * INDEX_ENTRY_BYTES, true);
    if (length <= CHECKSUM_BYTES || length > MAX_TILE_BYTES) throw damaged(`tile ${tile} has an impossible length`);
    offsets[tile + 1] = offsets[tile] + length;
  }
  return offsets;
}

/**
 * @param start The file's first `MAX_HEADER_BYTES`, or all of a shorter one. No view of them is kept.
 * @throws ForecastError unless they hold a whole, unaltered header of a version that this release knows.
 */
export function readHeader(start: Uint8Array): ForecastHeader {
  const bytes = start.subarray(0, MAX_HEADER_BYTES);
  if (!startsAs(FILE_FORMAT, bytes)) {
    const isTile = startsAs(TILE_FORMAT, bytes);
    throw new ForecastError(`This is ${isTile ? "one tile, not a whole" : "not a tropo-delay"} forecast file.`);
  }
  checkVersion(FILE_FORMAT, bytes, FILE_FAULTS);
  const tilesKey = findTilesKey(bytes);
  const tilesArray = tilesKey + TILES_KEY.length;
  if (!checksumMatches(bytes.subarray(0, tilesKey))) throw damaged("its header's checksum does not match");
  if (!holdsAt(bytes, tilesArray, TILES_ARRAY)) throw damaged(`it does not list ${TILE_COUNT} tiles`);
  // With no tiles in it, the header is a whole map.
  const map = unpackMap(joinBytes([bytes.subarray(0, tilesArray), EMPTY_ARRAY]), {
    damaged,
    truncated: () => damaged("its header lacks entries"),
  });
  const run = checkRun(map, FILE_FAULTS);
  const { index } = map;
  if (!(index instanceof Uint8Array) || index.length !== TILE_COUNT * INDEX_ENTRY_BYTES)
    throw damaged("it has no index");
  if (!(map.digest instanceof Uint8Array) || map.digest.length !== CHECKSUM_BYTES) throw damaged("it has no digest");
  const digest = bytesToHex(map.digest);
  const offsets = offsetsOf(index, tilesArray + TILES_ARRAY.length);
  return {
    ...run,
    formatVersion: FORMAT_VERSION,
    digest,
    id: digest.slice(0, ID_DIGITS),
    byteLength: offsets[TILE_COUNT],
    rangeOf(tile) {
      if (!Number.isInteger(tile) || tile < 0 || tile >= TILE_COUNT) throw new RangeError(`There is no tile ${tile}.`);
      return { offset: offsets[tile], length: offsets[tile + 1] - offsets[tile] };
    },
    lists(tile, checksum) {
      const entry = tile * INDEX_ENTRY_BYTES;
      return index
        .subarray(entry + INDEX_LENGTH_BYTES, entry + INDEX_ENTRY_BYTES)
        .every((byte, i) => byte === checksum[i]);
    },
  };
}

function sameRun(a: ForecastRun, b: ForecastRun): boolean {
  const sameTimes = a.times.length === b.times.length && a.times.every((time, i) => time === b.times[i]);
  return a.source === b.source && a.run === b.run && sameTimes;
}

/**
 * Opens the bytes read from `header.rangeOf(index)`.
 * @throws ForecastError unless they are that file's tile for that place, whole and unaltered.
 */
export function openTileOf(header: ForecastHeader, index: number, bytes: Uint8Array): Tile {
  const faults = faultsOf(`Tile ${index} of the forecast`);
  const { length } = header.rangeOf(index);
  if (bytes.length < length) throw faults.truncated(bytes.length);
  // The header has given the version, so a tile that seems to be something else is a damaged one.
  if (!startsAs(TILE_FORMAT, bytes) || !header.lists(index, checksumOf(bytes))) {
    throw faults.damaged("it is not the tile that the header lists");
  }
  const tile = openTile(bytes, { damaged: faults.damaged, truncated: () => faults.damaged("it runs past its end") });
  if (tile.index !== index || !sameRun(tile, header)) throw faults.damaged("it is of another place or run");
  return tile;
}
