import type { Degrees } from "../../atmosphere/units.ts";
import type { StoredRun } from "../../forecast/bucket/layout.ts";
import type { Tile } from "../../forecast/file/tile.ts";
import { TILE_COUNT, TILE_SIZE, tileIndexAt } from "../../forecast/file/tile-index.ts";
import { limitError } from "../../formats/rows.ts";
import { coversDate, ForecastError, type ForecastSource, type ForecastTiles } from "../../models/forecast/tiles.ts";
import type { PlaceAndDate } from "../../service/data.ts";
import { MAX_TILE_BYTES_A_REQUEST, MAX_TILES } from "../../service/limits.ts";
import { inParallel } from "../../support/in-parallel.ts";
import type { ForecastStore } from "./store.ts";

/** The numbers of the places' tiles, each once. */
export function tilesAt(places: readonly PlaceAndDate[]): number[] {
  return [...new Set(places.map(({ latitude, longitude }) => tileIndexAt(latitude, longitude)))];
}

/** One run, and the tiles of it that one request has asked for. Each is read at most once, and held to the end. */
export class RequestTiles implements ForecastTiles {
  readonly id: string;
  readonly source: ForecastSource;
  readonly run: number;
  readonly times: readonly number[];
  /** The first thing that could not be read. */
  failure: ForecastError | undefined = undefined;
  private readonly store: ForecastStore;
  private readonly maxTiles: number;
  private readonly held = new Map<number, Tile | ForecastError>();

  constructor(store: ForecastStore, { id, source, run, times, byteLength }: StoredRun) {
    this.id = id;
    this.source = source;
    this.run = run;
    this.times = times;
    this.store = store;
    this.maxTiles = Math.min(MAX_TILES, Math.ceil(MAX_TILE_BYTES_A_REQUEST / (byteLength / TILE_COUNT)));
  }

  get count(): number {
    return this.held.size;
  }

  tileAt(latitude: Degrees, longitude: Degrees): Tile | undefined {
    const tile = this.held.get(tileIndexAt(latitude, longitude));
    if (tile instanceof ForecastError) throw tile;
    return tile;
  }

  /** A tile that the isolate has is taken at once. A date that the run does not cover needs none. */
  has({ latitude, longitude, date }: PlaceAndDate): boolean {
    const index = tileIndexAt(latitude, longitude);
    if (this.held.get(index) || !coversDate(this, date)) return true;
    const tile = this.held.size < this.maxTiles ? this.store.cachedTile(this.id, index) : undefined;
    if (tile) this.held.set(index, tile);
    return tile !== undefined;
  }

  /** @throws LimitError. Cached tiles count too, so that a request is not refused by one isolate and served by another. */
  async load(places: readonly PlaceAndDate[]): Promise<void> {
    const wanted = tilesAt(places.filter((place) => !this.has(place)));
    if (wanted.length === 0) return;
    if (this.held.size + wanted.length > this.maxTiles) {
      throw limitError(
        `The batch needs more than ${this.maxTiles} tiles of the forecast, each ${TILE_SIZE}° by ${TILE_SIZE}°. ` +
          "Split it by region, or use the tropo command with --forecast, which has no limit.",
      );
    }
    const header = await this.orFailure(this.store.currentHeader(this.id));
    await inParallel(wanted, async (index) => {
      const tile =
        header instanceof ForecastError ? header : await this.orFailure(this.store.currentTile(header, index));
      this.held.set(index, tile);
    });
  }

  /** A failure is kept for the model, which either falls back or fails with it. */
  private async orFailure<T>(reading: Promise<T>): Promise<T | ForecastError> {
    try {
      return await reading;
    } catch (error) {
      if (!(error instanceof ForecastError)) throw error;
      this.failure ??= error;
      return error;
    }
  }
}
