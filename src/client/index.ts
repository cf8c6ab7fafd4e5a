import { TILE_COUNT } from "../forecast/file/tile-index.ts";
import { DEFAULT_MODEL, type ModelName } from "../models/registry.ts";
import { type Fault, QueryError } from "../query/errors.ts";
import type { Query, TableQuery } from "../query/query.ts";
import type { ModelDescription } from "../service/model-listing.ts";
import type { Answer, BatchReply, Table } from "../service/results.ts";
import type { Series, SeriesEpoch, SeriesQuery } from "../service/series/types.ts";
import { show } from "../support/wording.ts";
import { ForecastKeeper, type OfflineForecast } from "./offline-forecasts.ts";
import { GridKeeper, type OfflineGrid } from "./offline-grids.ts";
import type { Coordinates, ForecastPlace } from "./places.ts";
import { batchQueryString, jsonBody, queryString } from "./serialise.ts";
import type { GridStorage } from "./storage.ts";
import { DEFAULT_MAX_TILES } from "./tile-store.ts";
import { type Fetch, jsonWith, send, type Transport } from "./transport.ts";

export { GridError } from "../grid/format.ts";
export { ForecastError } from "../models/forecast/tiles.ts";
export { ServiceError } from "./service-error.ts";
export type {
  BatchReply,
  GridStorage,
  ModelDescription,
  OfflineForecast,
  OfflineGrid,
  Series,
  SeriesEpoch,
  SeriesQuery,
  Table,
  TableQuery,
};
export { QueryError };

export interface ClientOptions {
  /** Where the worker is deployed, like `https://tropo.example.com`. */
  baseUrl: string;
  /** Default: the global `fetch`. */
  fetch?: Fetch | undefined;
  /** Where grids and forecast tiles are kept between runs. Without it they last as long as the client. */
  storage?: GridStorage | undefined;
  /** For each try, the reply's body included. Default 10,000. */
  timeoutMs?: number | undefined;
  /** Further tries after a network failure, a time-out, a damaged reply, a 429 or a passing 5xx. Default 2. */
  retries?: number | undefined;
  /** How many tiles of the forecast are kept, each of up to 41 KB from a default run. Default 16. */
  maxTiles?: number | undefined;
}

export interface CallOptions {
  signal?: AbortSignal | undefined;
}

interface BatchOptions extends CallOptions {
  /** They fill in what a row leaves out. */
  defaults?: Partial<Query> | undefined;
  /** Adds `zenith` and `mapping` to each answer whose model has them. */
  details?: boolean | undefined;
  /** Values that mean "absent", such as -999. */
  missing?: readonly (string | number)[] | undefined;
  /** Keys of the rows that are not read. */
  ignore?: readonly string[] | undefined;
}

/**
 * Each call rejects with a `QueryError` for bad input, a `ServiceError` for a failure, or the signal's reason.
 * Data too new for this release is a `GridError` or a `ForecastError`.
 */
export interface Client {
  rangeError(query: Query, options?: CallOptions): Promise<Answer>;
  /** A bad row fails alone, in place. */
  batch(rows: readonly Partial<Query>[], options?: BatchOptions): Promise<BatchReply>;
  table(query: TableQuery, options?: CallOptions): Promise<Table>;
  /** One place's delays over a span of time. With no network, a stored forecast's own `series` gives the same. */
  series(query: SeriesQuery, options?: CallOptions): Promise<Series>;
  models(options?: CallOptions): Promise<ModelDescription[]>;
  /** The grid from memory or storage, with no network. Only if neither has a good one is it downloaded. */
  grid(model?: ModelName, options?: CallOptions): Promise<OfflineGrid>;
  /** Downloads the service's grid if it differs. If this rejects, `grid` still gives the old one. */
  updateGrid(model?: ModelName, options?: CallOptions): Promise<OfflineGrid>;
  /**
   * The forecast about a place, from memory or storage whatever its age, with no network. Only if neither has the
   * place's tile is it downloaded. The service learns the tile's number, and never the position.
   *
   * With a `date` that this tile does not cover, it asks the service for that date's run. If none can be had, it
   * gives the stored tile all the same.
   */
  forecast(place: ForecastPlace, options?: CallOptions): Promise<OfflineForecast>;
  /** Downloads the place's tile if the service's run differs. If this rejects, `forecast` still gives the old one. */
  updateForecast(place: Omit<ForecastPlace, "date">, options?: CallOptions): Promise<OfflineForecast>;
  /**
   * The same for every tile on the great circles from each place to the next, all of one run. The result answers along
   * the whole route. A route of more than `maxTiles` is refused before anything is downloaded.
   */
  updateRoute(places: readonly Coordinates[], options?: CallOptions): Promise<OfflineForecast>;
}

/** Timers count in 32 bits, and a longer one fires at once. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

function readOptions(options: ClientOptions): { transport: Transport; maxTiles: number } {
  const { baseUrl, fetch: own, timeoutMs = 10_000, retries = 2, maxTiles = DEFAULT_MAX_TILES } = options;
  const faults: Fault[] = [];
  const check = (parameter: string, value: unknown, valid: boolean, allowed: string): void => {
    if (!valid) faults.push({ parameter, detail: `${parameter} is ${show(value)}, but must be ${allowed}.` });
  };
  check(
    "baseUrl",
    baseUrl,
    /^(https?:\/\/[^?#\s]+|\/[^?#\s]*)$/i.test(baseUrl),
    "an http(s) URL or a path, with no query",
  );
  check("timeoutMs", timeoutMs, timeoutMs > 0 && timeoutMs <= MAX_TIMEOUT_MS, "a positive number of milliseconds");
  check("retries", retries, Number.isInteger(retries) && retries >= 0, "a whole number from 0");
  check("maxTiles", maxTiles, Number.isInteger(maxTiles) && maxTiles >= 1, "a whole number from 1");
  if (faults.length > 0) throw new QueryError(faults);
  // Called as a plain function: a browser's fetch refuses any other `this`.
  const call: Fetch = async (url, init) => (own ?? fetch)(url, init);
  const transport = { baseUrl: String(baseUrl).replace(/\/+$/, ""), fetch: call, timeoutMs, retries };
  // Every tile of the globe, and a key to spare for updates.
  return { transport, maxTiles: Math.min(maxTiles, TILE_COUNT + 1) };
}

/**
 * A typed client for the service, with grids and the forecast for offline use.
 *
 * @example
 * const client = createClient({ baseUrl: "https://tropo.example.com", storage: localStorage });
 * const grid = await client.grid("crpl"); // downloaded once, then read from storage
 * grid.createSite({ latitude: 48.2, date: new Date(), elevationType: "geometric" }).rangeError(12.5);
 */
export function createClient(options: ClientOptions): Client {
  const { transport, maxTiles } = readOptions(options);
  const keepers = new Map<string, GridKeeper>();
  const forecasts = new ForecastKeeper(transport, options.storage, maxTiles);

  function keeperOf(model: string = DEFAULT_MODEL.name): GridKeeper {
    const keeper = keepers.get(model) ?? new GridKeeper(transport, options.storage, model);
    keepers.set(model, keeper);
    return keeper;
  }

  function get<T>(path: string, key: keyof T & string, call: CallOptions | undefined): Promise<T> {
    return send(transport, { path, signal: call?.signal, read: jsonWith<T>(key) });
  }

  return {
    rangeError: async (query, call) => get<Answer>(`/v1/range-error${queryString(query)}`, "rangeError", call),
    table: async (query, call) => get<Table>(`/v1/table${queryString(query)}`, "rangeError", call),
    series: async (query, call) => get<Series>(`/v1/series${queryString(query)}`, "epochs", call),
    models: async (call) => (await get<{ models: ModelDescription[] }>("/v1/models", "models", call)).models,
    batch: async (rows, call) =>
      send(transport, {
        path: `/v1/batch${batchQueryString(call ?? {})}`,
        body: jsonBody(rows),
        signal: call?.signal,
        read: jsonWith<BatchReply>("results"),
      }),
    grid: (model, call) => keeperOf(model).get(call?.signal),
    updateGrid: (model, call) => keeperOf(model).update(call?.signal),
    forecast: (place, call) => forecasts.get(place, call?.signal),
    updateForecast: (place, call) => forecasts.update(place, call?.signal),
    updateRoute: (places, call) => forecasts.updateRoute(places, call?.signal),
  };
}
