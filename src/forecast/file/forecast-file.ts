import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Degrees } from "../../atmosphere/units.ts";
import { ForecastError, type ForecastSource, type ForecastTiles } from "../../models/forecast/tiles.ts";
import { checksumOf } from "../../support/checksum.ts";
import { startsAs } from "./checks.ts";
import { openTile } from "./decode-tile.ts";
import { TILE_FORMAT } from "./format.ts";
import { FILE_FAULTS, type ForecastHeader, MAX_HEADER_BYTES, openTileOf, readHeader } from "./header.ts";
import type { Tile } from "./tile.ts";
import { TILE_COUNT, tileIndexAt } from "./tile-index.ts";

/** Gives fewer bytes than asked only at the end of the file. They need stay valid only until the next call. */
export type ReadBytes = (offset: number, length: number) => Uint8Array;

/** Holds every tile of a default run, so that rows scattered over the globe open each tile once. */
const DEFAULT_CACHE_BYTES = 100_000_000;

/** A whole forecast file, whose tiles are read and checked when they are first needed. */
export class ForecastFile implements ForecastTiles {
  readonly header: ForecastHeader;
  readonly source: ForecastSource;
  readonly run: number;
  readonly times: readonly number[];
  private readonly read: ReadBytes;
  private readonly maxCacheBytes: number;
  /** In the order of opening. The oldest goes first, so that a hit has nothing to record. */
  private readonly cache = new Map<number, Tile>();
  private cacheBytes = 0;

  /** @throws ForecastError unless the header is sound and `size` is the one that it gives. */
  constructor(read: ReadBytes, size: number, maxCacheBytes = DEFAULT_CACHE_BYTES) {
    this.read = read;
    this.maxCacheBytes = maxCacheBytes;
    this.header = readHeader(this.bytesAt(0, Math.min(size, MAX_HEADER_BYTES)));
    const { source, run, times, byteLength } = this.header;
    if (size < byteLength) {
      throw new ForecastError(`The forecast file is cut short: it ends after ${size} of its ${byteLength} bytes.`);
    }
    if (size > byteLength) throw FILE_FAULTS.damaged(`it has ${size} bytes, and should end after ${byteLength}`);
    this.source = source;
    this.run = run;
    this.times = times;
  }

  tileAt(latitude: Degrees, longitude: Degrees): Tile {
    const index = tileIndexAt(latitude, longitude);
    return this.cache.get(index) ?? this.keep(openTileOf(this.header, index, this.tileBytes(index)));
  }

  /** The stored bytes of a tile, unchecked. */
  tileBytes(index: number): Uint8Array {
    const { offset, length } = this.header.rangeOf(index);
    return this.bytesAt(offset, length);
  }

  /** Opens every tile, and keeps none. @throws ForecastError at the first that is damaged. */
  verify(): void {
    const digest = sha256.create();
    for (let index = 0; index < TILE_COUNT; index++) {
      const bytes = this.tileBytes(index);
      openTileOf(this.header, index, bytes);
      digest.update(checksumOf(bytes));
    }
    if (bytesToHex(digest.digest()) !== this.header.digest) throw FILE_FAULTS.damaged("its digest does not match");
  }

  private bytesAt(offset: number, length: number): Uint8Array {
    try {
      return this.read(offset, length);
    } catch (cause) {
      if (cause instanceof ForecastError) throw cause;
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new ForecastError(`The forecast file could not be read: ${reason}`, { cause });
    }
  }

  private keep(tile: Tile): Tile {
    this.cacheBytes += tile.byteLength;
    for (const old of this.cache.values()) {
      if (this.cacheBytes <= this.maxCacheBytes) break;
      this.cache.delete(old.index);
      this.cacheBytes -= old.byteLength;
    }
    this.cache.set(tile.index, tile);
    return tile;
  }
}

/** One tile, as a forecast that covers only its own box. */
function tilesOf(tile: Tile): ForecastTiles {
  const { source, run, times } = tile;
  return { source, run, times, tileAt: (latitude, longitude) => (tile.holds(latitude, longitude) ? tile : undefined) };
}

/**
 * Opens a whole file or one tile. A whole file's bytes are read as they are needed, and must not change.
 * @throws ForecastError if they are neither, or are cut short, damaged or of a newer version.
 */
export function openTiles(data: Uint8Array | ArrayBuffer): ForecastTiles {
  const bytes = ArrayBuffer.isView(data)
    ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
    : new Uint8Array(data);
  if (bytes.length > 0 && startsAs(TILE_FORMAT, bytes)) return tilesOf(openTile(bytes));
  return new ForecastFile((offset, length) => bytes.subarray(offset, offset + length), bytes.length);
}
