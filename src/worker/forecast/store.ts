import { POINTER_KEY, readPointer, runKey, type StoredRun } from "../../forecast/bucket/layout.ts";
import {
  type ByteRange,
  type ForecastHeader,
  MAX_HEADER_BYTES,
  openTileOf,
  readHeader,
} from "../../forecast/file/header.ts";
import type { Tile } from "../../forecast/file/tile.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import { BoundedCache } from "../../support/bounded-cache.ts";

/** How long the pointer is believed, and so how soon a new run is served. It costs a busy isolate 17,280 reads a day. */
const POINTER_LIFETIME_MS = 5000;
/** About 500 tiles of a default run, which is a fifth of the globe. */
const MAX_CACHED_TILE_BYTES = 16 * 1024 * 1024;
/** The current run, and those that a cached listing may still name. */
const MAX_CACHED_HEADERS = 4;

/** The run that the pointer names. `run` is undefined if none has been published. */
export interface Current {
  readonly run: StoredRun | undefined;
}

function missingRun(): never {
  throw new ForecastError("The forecast's storage lacks the run that it names.");
}

/** The platform's own message is not passed on to a caller. */
async function fromBucket<T>(read: () => Promise<T>): Promise<T> {
  try {
    return await read();
  } catch (cause) {
    throw new ForecastError("The forecast's storage could not be read.", { cause });
  }
}

/**
 * What an isolate knows of the bucket. It keeps only finished results: a promise belongs to the request that made
 * it, and would never settle for another if that one were cancelled. Every read throws ForecastError.
 */
export class ForecastStore {
  private readonly bucket: R2Bucket;
  private pointer: (Current & { readonly readAt: number }) | undefined = undefined;
  private readonly headers = new BoundedCache<string, ForecastHeader>(MAX_CACHED_HEADERS, () => 1);
  private readonly tiles = new BoundedCache<string, Tile>(MAX_CACHED_TILE_BYTES, (tile) => tile.byteLength);

  constructor(bucket: R2Bucket) {
    this.bucket = bucket;
  }

  /** Undefined if the pointer has to be read. */
  get current(): Current | undefined {
    const { pointer } = this;
    return pointer && Date.now() - pointer.readAt < POINTER_LIFETIME_MS ? pointer : undefined;
  }

  async readCurrent(): Promise<Current> {
    const known = this.current;
    if (known) return known;
    const readAt = Date.now();
    const text = await fromBucket(async () => (await this.bucket.get(POINTER_KEY))?.text());
    const pointer = { run: text === undefined ? undefined : readPointer(text), readAt };
    // A slow read must not undo a later one.
    if (!this.pointer || this.pointer.readAt <= readAt) this.pointer = pointer;
    return pointer;
  }

  /** Undefined if the bucket has no such run. */
  async readHeader(id: string): Promise<ForecastHeader | undefined> {
    const known = this.headers.get(id);
    if (known) return known;
    const bytes = await this.readRange(id, { offset: 0, length: MAX_HEADER_BYTES });
    if (!bytes) return undefined;
    const header = readHeader(bytes);
    if (header.id !== id) throw new ForecastError("The stored forecast is not the one that its name says.");
    this.headers.set(id, header);
    return header;
  }

  cachedTile(id: string, index: number): Tile | undefined {
    return this.tiles.get(`${id}/${index}`);
  }

  /** Reads and verifies a tile. Undefined if the run has been removed. */
  async readTile(
    header: ForecastHeader,
    index: number,
  ): Promise<{ tile: Tile; bytes: Uint8Array<ArrayBuffer> } | undefined> {
    const bytes = await this.readRange(header.id, header.rangeOf(index));
    return bytes && { tile: openTileOf(header, index, bytes), bytes };
  }

  /** For the run that the pointer names, which must be there. */
  async currentHeader(id: string): Promise<ForecastHeader> {
    return (await this.readHeader(id)) ?? missingRun();
  }

  /** Likewise. The tile is kept for other requests. */
  async currentTile(header: ForecastHeader, index: number): Promise<Tile> {
    const { tile } = (await this.readTile(header, index)) ?? missingRun();
    this.tiles.set(`${header.id}/${index}`, tile);
    return tile;
  }

  private readRange(id: string, range: ByteRange): Promise<Uint8Array<ArrayBuffer> | undefined> {
    return fromBucket(async () => {
      const object = await this.bucket.get(runKey(id), { range });
      return object ? new Uint8Array(await object.arrayBuffer()) : undefined;
    });
  }
}

const STORES = new WeakMap<R2Bucket, ForecastStore>();

/** Undefined for a deployment without the bucket. */
export function storeOf(bucket: R2Bucket | undefined): ForecastStore | undefined {
  if (!bucket) return undefined;
  let store = STORES.get(bucket);
  if (!store) {
    store = new ForecastStore(bucket);
    STORES.set(bucket, store);
  }
  return store;
}
