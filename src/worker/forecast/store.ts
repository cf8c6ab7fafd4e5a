import { POINTER_COPY_KEY, POINTER_KEY, readPointer, runsOf, type StoredRun } from "../../forecast/bucket/layout.ts";
import { retried, WHILE_SERVING } from "../../forecast/bucket/retry.ts";
import { Catalogue } from "../../forecast/catalogue/catalogue.ts";
import type { RunSource } from "../../forecast/catalogue/run-source.ts";
import type { ForecastHeader } from "../../forecast/file/header.ts";
import type { Tile } from "../../forecast/file/tile.ts";
import { TILE_COUNT, tilesOver } from "../../forecast/file/tile-index.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import { BoundedCache } from "../../support/bounded-cache.ts";
import { logForecastError } from "../log.ts";
import { SharedReads } from "./shared-reads.ts";

/** How often the pointer is read, and so how soon a new run is served. It costs a busy isolate 17,280 reads a day. */
const POINTER_LIFETIME_MS = 5000;
/** How long the last pointer is used while it cannot be read again. The files that it names stay for hours. */
const POINTER_GRACE_MS = 15 * 60_000;
/** About 500 tiles of a default run, which is a fifth of the globe. */
const MAX_CACHED_TILE_BYTES = 16 * 1024 * 1024;
/** A month of runs, at about 40 KB each. */
const MAX_CACHED_HEADERS = 128;

export interface BucketRun extends StoredRun, RunSource {
  readonly meanTileBytes: number;
}

/** What the pointer lists. */
export interface Served {
  readonly current: BucketRun;
  readonly catalogue: Catalogue<BucketRun>;
}

export interface PointerState {
  /** Undefined if nothing has been published. */
  readonly served: Served | undefined;
  /** Why the last read failed, if `served` is from an earlier one. */
  readonly failure?: ForecastError;
}

interface KnownPointer extends PointerState {
  readonly text: string | undefined;
  readonly readAt: number;
  readonly triedAt: number;
}

export interface StoredTile {
  readonly tile: Tile;
  readonly bytes: Uint8Array<ArrayBuffer>;
}

/** R2 failed, as opposed to holding something damaged. The platform's own message is not passed on to a caller. */
export class StorageError extends ForecastError {}

/** @throws StorageError */
export async function fromBucket<T>(read: () => Promise<T>): Promise<T> {
  try {
    return await retried(read, WHILE_SERVING);
  } catch (cause) {
    throw new StorageError("The forecast's storage could not be read.", { cause });
  }
}

export const tileKey = (id: string, index: number): string => `${id}/${index}`;

/** What an isolate knows of the bucket, and the reads that its requests have under way. */
export class ForecastStore {
  readonly bucket: R2Bucket;
  /** By id. */
  readonly headers = new BoundedCache<string, ForecastHeader>(MAX_CACHED_HEADERS, () => 1);
  readonly headerReads = new SharedReads<ForecastHeader | undefined>();
  /** By `tileKey`. */
  readonly tiles = new BoundedCache<string, Tile>(MAX_CACHED_TILE_BYTES, (tile) => tile.byteLength);
  readonly tileReads = new SharedReads<StoredTile | undefined>();
  private known: KnownPointer | undefined = undefined;
  private readonly pointerReads = new SharedReads<KnownPointer>();

  constructor(bucket: R2Bucket) {
    this.bucket = bucket;
  }

  /** Undefined if it has to be read. */
  get pointer(): PointerState | undefined {
    const { known } = this;
    return known && Date.now() - known.triedAt < POINTER_LIFETIME_MS ? known : undefined;
  }

  /** @throws ForecastError if it cannot be read, and has not been read lately. */
  async readPointer(route: string): Promise<PointerState> {
    return this.pointer ?? this.pointerReads.read(POINTER_KEY, () => this.refresh(route));
  }

  private async refresh(route: string): Promise<KnownPointer> {
    const triedAt = Date.now();
    let next: KnownPointer;
    try {
      const text = await this.pointerText();
      const served = text === this.known?.text ? this.known?.served : this.servedBy(text);
      next = { served, text, readAt: triedAt, triedAt };
    } catch (failure) {
      const { known } = this;
      if (!(failure instanceof ForecastError) || !known || triedAt - known.readAt >= POINTER_GRACE_MS) throw failure;
      logForecastError(route, failure);
      next = { ...known, triedAt, failure };
    }
    // A slow read must not undo a later one.
    if (!this.known || this.known.triedAt <= triedAt) this.known = next;
    return next;
  }

  /** Undefined if nothing is published. A publisher that empties the bucket deletes the pointer's copy first. */
  private async pointerText(): Promise<string | undefined> {
    const read = (key: string): Promise<string | undefined> =>
      fromBucket(async () => (await this.bucket.get(key))?.text());
    const text = await read(POINTER_KEY);
    if (text !== undefined || (await read(POINTER_COPY_KEY)) === undefined) return text;
    throw new ForecastError("The forecast's storage has lost its pointer. The next publisher restores it.");
  }

  private servedBy(text: string | undefined): Served | undefined {
    if (text === undefined) return undefined;
    const runs = runsOf(readPointer(text)).map(
      (run): BucketRun => ({
        ...run,
        meanTileBytes: run.byteLength / (run.area ? tilesOver(run.area).length : TILE_COUNT),
        loadedTile: (index) => this.tiles.get(tileKey(run.id, index)),
      }),
    );
    return { current: runs[runs.length - 1], catalogue: new Catalogue(runs) };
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
