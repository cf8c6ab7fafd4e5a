import { getRange, HEADER_RANGE, missingRun, openHeader } from "../../forecast/bucket/run-file.ts";
import { type ByteRange, type ForecastHeader, openTileOf } from "../../forecast/file/header.ts";
import type { Tile } from "../../forecast/file/tile.ts";
import { MAX_CONNECTIONS } from "../../support/in-parallel.ts";
import type { ImmutableCache } from "../edge-cache.ts";
import { type ForecastStore, fromBucket, StorageError, type StoredTile, tileKey } from "./store.ts";

/**
 * One request's reads of headers and tiles: from the isolate, else from the data centre's cache, else from the bucket.
 * Everything is verified wherever it comes from. Every read throws ForecastError.
 */
export class TileReader {
  private readonly store: ForecastStore;
  private readonly cache: ImmutableCache | undefined;
  private readonly outages: StorageError[] = [];

  constructor(store: ForecastStore, cache: ImmutableCache | undefined) {
    this.store = store;
    this.cache = cache;
  }

  /** For a run that the pointer lists, which must be there. The tile is kept for other requests. */
  async load(id: string, index: number): Promise<Tile> {
    const key = tileKey(id, index);
    const tile = this.store.tiles.get(key) ?? ((await this.read(id, index)) ?? missingRun()).tile;
    this.store.tiles.set(key, tile);
    return tile;
  }

  /** Undefined if the bucket has no such run, or the run no such tile. */
  async read(id: string, index: number): Promise<StoredTile | undefined> {
    const header = await this.header(id);
    if (!header?.has(index)) return undefined;
    return this.store.tileReads.read(tileKey(id, index), () =>
      this.readRange(id, header.rangeOf(index), (bytes) => ({ tile: openTileOf(header, index, bytes), bytes })),
    );
  }

  private async header(id: string): Promise<ForecastHeader | undefined> {
    const { headers, headerReads } = this.store;
    const header =
      headers.get(id) ??
      (await headerReads.read(id, () => this.readRange(id, HEADER_RANGE, (bytes) => openHeader(id, bytes))));
    if (header) headers.set(id, header);
    return header;
  }

  private async readRange<T>(
    id: string,
    range: ByteRange,
    open: (bytes: Uint8Array<ArrayBuffer>) => T,
  ): Promise<T | undefined> {
    const name = `forecast/${id}/${range.offset}-${range.length}`;
    const cached = await this.cache?.get(name, open);
    if (cached) return cached;
    const bytes = await this.fromBucket(id, range);
    if (!bytes) return undefined;
    const opened = open(bytes);
    this.cache?.put(name, bytes);
    return opened;
  }

  /** Once each connection has failed all its tries, the bucket is taken to be down, and a batch does not try on. */
  private async fromBucket(id: string, range: ByteRange): Promise<Uint8Array<ArrayBuffer> | undefined> {
    if (this.outages.length >= MAX_CONNECTIONS) throw this.outages[0];
    try {
      return await fromBucket(() => getRange(this.store.bucket, id, range));
    } catch (error) {
      if (error instanceof StorageError) this.outages.push(error);
      throw error;
    }
  }
}
