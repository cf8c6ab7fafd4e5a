import { ForecastError } from "../models/forecast/tiles.ts";
import type { Fields } from "../query/fields.ts";
import { type DataSource, dependsOnData, type Need, type PlaceAndDate } from "../service/data.ts";
import type { Bindings } from "./context.ts";
import { RequestTiles, tilesAt } from "./forecast/request-tiles.ts";
import { type Current, type ForecastStore, storeOf } from "./forecast/store.ts";
import { decodeGrid, GRIDS, hasGrid } from "./grids.ts";
import { logForecastError } from "./log.ts";
import { CACHE_A_DAY, CACHE_BRIEFLY, NO_STORE } from "./responses.ts";

function placesOf(needs: readonly Need[]): PlaceAndDate[] {
  return needs.flatMap(({ forecast }) => forecast ?? []);
}

/** The data of one request. It settles on a run when it first needs one, so no reply mixes two. */
export class RequestData implements DataSource {
  readonly grids = GRIDS;
  forecast: RequestTiles | ForecastError | undefined = undefined;
  private readonly env: Bindings;
  private readonly route: string;
  private settled = false;

  constructor(env: Bindings, route: string) {
    this.env = env;
    this.route = route;
  }

  has({ grid, forecast: place }: Need): boolean {
    if (!hasGrid(grid)) return false;
    if (!place) return true;
    if (!this.settled) {
      const store = storeOf(this.env.FORECAST);
      if (!store) return true;
      const { current } = store;
      if (!current) return false;
      this.settle(store, current);
    }
    return !(this.forecast instanceof RequestTiles) || this.forecast.has(place);
  }

  /** A forecast that cannot be read is not thrown here but kept, because `auto` answers without it. */
  async load(needs: readonly Need[]): Promise<void> {
    for (const { grid } of needs) if (grid && !hasGrid(grid)) decodeGrid(grid);
    const places = placesOf(needs);
    const store = places.length > 0 && storeOf(this.env.FORECAST);
    if (!store) return;
    const failedBefore = this.failure;
    try {
      if (!this.settled) this.settle(store, await store.readCurrent());
    } catch (error) {
      if (!(error instanceof ForecastError)) throw error;
      this.forecast = error;
      this.settled = true;
    }
    if (this.forecast instanceof RequestTiles) await this.forecast.load(places);
    if (this.failure && !failedBefore) logForecastError(this.route, this.failure);
  }

  /** How many tiles the request will hold once it has loaded these needs, which `has` denied. */
  tileCountWith(needs: readonly Need[]): number {
    const held = this.forecast instanceof RequestTiles ? this.forecast.count : 0;
    return needs.length === 0 ? held : held + tilesAt(placesOf(needs)).length;
  }

  /** Part of every cache key. */
  get runId(): string | undefined {
    return this.forecast instanceof RequestTiles ? this.forecast.id : undefined;
  }

  /** For the reply to a query whose data has been loaded. */
  cacheControl(fields: Fields): string {
    if (this.failure) return NO_STORE;
    return dependsOnData(fields) ? CACHE_BRIEFLY : CACHE_A_DAY;
  }

  private get failure(): ForecastError | undefined {
    return this.forecast instanceof RequestTiles ? this.forecast.failure : this.forecast;
  }

  private settle(store: ForecastStore, { run }: Current): void {
    this.forecast = run && new RequestTiles(store, run);
    this.settled = true;
  }
}
