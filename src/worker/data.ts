import { tileIndexAt } from "../forecast/file/tile-index.ts";
import { ForecastError, type ForecastTiles } from "../models/forecast/tiles.ts";
import type { Fields } from "../query/fields.ts";
import { type DataSource, dependsOnData, type Need, type PlaceAndDate } from "../service/data.ts";
import type { RequestContext } from "./context.ts";
import { ImmutableCache } from "./edge-cache.ts";
import { RequestTiles } from "./forecast/request-tiles.ts";
import { type ForecastStore, type PointerState, storeOf } from "./forecast/store.ts";
import { TileReader } from "./forecast/tile-reader.ts";
import { decodeGrid, GRIDS, hasGrid } from "./grids.ts";
import { logForecastError } from "./log.ts";
import { CACHE_A_DAY, CACHE_BRIEFLY, CACHE_THE_PAST, NO_STORE } from "./responses.ts";

function placesOf(needs: readonly Need[]): PlaceAndDate[] {
  return needs.flatMap(({ places }) => places ?? []);
}

/**
 * The data of one request. It settles on the bucket's runs when it first needs one, so a run that is published meanwhile
 * does not change the reply. A forecast that cannot be read is not thrown but kept, because `auto` answers without it.
 */
export class RequestData implements DataSource {
  readonly grids = GRIDS;
  forecast: ForecastTiles | ForecastError | undefined = undefined;
  private readonly c: RequestContext;
  private readonly route: string;
  /** Until it has settled. */
  private store: ForecastStore | undefined;
  private requested: RequestTiles | undefined = undefined;

  constructor(c: RequestContext, route: string) {
    this.c = c;
    this.route = route;
    this.store = storeOf(c.env.FORECAST);
  }

  has({ grid, places }: Need): boolean {
    if (!hasGrid(grid)) return false;
    if (!places) return true;
    const pointer = this.store?.pointer;
    if (pointer) this.settleOn(pointer);
    const { store, requested } = this;
    return !store && (!requested || places.every((place) => requested.has(place)));
  }

  /** @throws LimitError */
  async load(needs: readonly Need[]): Promise<void> {
    for (const { grid } of needs) if (grid && !hasGrid(grid)) decodeGrid(grid);
    const places = placesOf(needs);
    if (places.length === 0) return;
    await this.settle();
    const failedBefore = this.failure;
    await this.requested?.load(places);
    if (this.failure && !failedBefore) logForecastError(this.route, this.failure);
  }

  /** Whether a forecast is set up, be it readable or not. */
  async hasForecast(): Promise<boolean> {
    await this.settle();
    return this.forecast !== undefined;
  }

  /** How many tiles the request will hold once it has loaded these needs, which `has` denied. It reads nothing. */
  tileCountWith(needs: readonly Need[]): number {
    const places = placesOf(needs);
    const tiles = this.requested?.tiles;
    if (tiles) return tiles.missing(places).length + tiles.count;
    return new Set(places.map(({ latitude, longitude }) => tileIndexAt(latitude, longitude))).size;
  }

  /** Likewise their bytes, which takes the pointer. @throws LimitError */
  async tileBytesWith(needs: readonly Need[]): Promise<number> {
    const places = placesOf(needs);
    if (places.length > 0) await this.settle();
    return this.requested?.bytesWith(places) ?? 0;
  }

  /** Names the runs that the loaded data is from. It is part of every cache key. */
  get runId(): string | undefined {
    return this.requested?.runIds.join();
  }

  /** For the reply to a query whose data has been loaded. */
  cacheControl(fields: Fields): string {
    if (this.failure) return NO_STORE;
    if (!dependsOnData(fields)) return CACHE_A_DAY;
    return this.requested?.isPast ? CACHE_THE_PAST : CACHE_BRIEFLY;
  }

  private get failure(): ForecastError | undefined {
    return this.forecast instanceof ForecastError ? this.forecast : this.requested?.tiles.failure;
  }

  private async settle(): Promise<void> {
    try {
      if (this.store) this.settleOn(await this.store.readPointer(this.route));
    } catch (error) {
      if (!(error instanceof ForecastError)) throw error;
      logForecastError(this.route, error);
      this.forecast = error;
      this.store = undefined;
    }
  }

  private settleOn({ served }: PointerState): void {
    if (this.store && served) {
      this.requested = new RequestTiles(served, new TileReader(this.store, new ImmutableCache(this.c, this.route)));
      this.forecast = this.requested.tiles;
    }
    this.store = undefined;
  }
}
