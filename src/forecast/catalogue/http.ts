import { ForecastError, iso } from "../../models/forecast/tiles.ts";
import { BoundedCache } from "../../support/bounded-cache.ts";
import { isMap } from "../../support/messagepack-map.ts";
import { openTile } from "../file/decode-tile.ts";
import type { Tile } from "../file/tile.ts";
import {
  CURRENT_RUN_PATH,
  type ListedRun,
  openListedTile,
  RUNS_PATH,
  readRunList,
  readRunListing,
  tilePath,
} from "../listing.ts";
import type { RunSource } from "./run-source.ts";

// A running service as a source of runs. It is asked only for its list and for tiles, and is never told a position.

const CACHE_BYTES = 100_000_000;
const TIMEOUT_MS = 30_000;
/** The waits before the second and the third try. */
const RETRY_WAITS_MS = [250, 1000];
/** The longest `Retry-After` that is waited for. The service's rate limits count by the minute. */
const MAX_WAIT_MS = 60_000;

export interface ServiceOptions {
  readonly fetch?: typeof fetch | undefined;
  /** Unix milliseconds. With either, only the runs that are needed from the one to the other are listed. */
  readonly from?: number | undefined;
  readonly to?: number | undefined;
}

export type ServiceRun = RunSource & ListedRun;

/** A failure that may pass. */
class Unavailable extends ForecastError {
  /** What the service asked for. */
  waitMs = 0;
}

/** Node's `fetch` says only "fetch failed", and gives the reason as the cause. */
function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (error.cause instanceof Error && error.cause.message) || error.message;
}

class Service {
  private readonly baseUrl: string;
  private readonly fetch: typeof fetch;
  private readonly tiles = new BoundedCache<string, Tile>(CACHE_BYTES, (tile) => tile.byteLength);
  /** Once a request has failed all its tries, others get one each until one succeeds. */
  private isDown = false;

  constructor(baseUrl: string, options: ServiceOptions) {
    this.baseUrl = baseUrl.replace(/\/+$/, "");
    this.fetch = options.fetch ?? fetch;
  }

  /** Undefined for a 404. */
  async json(path: string): Promise<unknown> {
    const bytes = await this.get(path);
    try {
      return bytes && JSON.parse(new TextDecoder().decode(bytes));
    } catch {
      throw new ForecastError(`${this.baseUrl}${path} did not give JSON. Is this a tropo-delay service?`);
    }
  }

  /** A service that keeps no past has no list of runs, and only its tiles give the steps of its one run. */
  async onlyRun(): Promise<ListedRun[]> {
    const listing = await this.json(CURRENT_RUN_PATH);
    if (listing === undefined) return [];
    const run = readRunListing(isMap(listing) && { ...listing, times: [listing.from] });
    const { times, spacing } = await this.download(run, 0, openTile);
    return [{ ...run, times, spacing }];
  }

  sourceOf(run: ListedRun): ServiceRun {
    const keyOf = (index: number): string => `${run.id} ${index}`;
    return {
      ...run,
      loadedTile: (index) => this.tiles.get(keyOf(index)),
      loadTile: async (index) => {
        const tile = await this.download(run, index, (bytes) => openListedTile(run, index, bytes));
        this.tiles.set(keyOf(index), tile);
        return tile;
      },
    };
  }

  private async download(run: ListedRun, index: number, open: (bytes: Uint8Array) => Tile): Promise<Tile> {
    const path = tilePath(run, index);
    const bytes = await this.get(path);
    const url = this.baseUrl + path;
    if (!bytes) throw new ForecastError(`${url} is gone: the service has replaced or removed that run. Try again.`);
    try {
      return open(bytes);
    } catch (cause) {
      throw cause instanceof ForecastError ? new ForecastError(`${url}: ${cause.message}`, { cause }) : cause;
    }
  }

  /** Undefined for a 404. */
  private async get(path: string): Promise<Uint8Array | undefined> {
    for (let tries = 0; ; tries++) {
      try {
        const bytes = await this.getOnce(this.baseUrl + path);
        this.isDown = false;
        return bytes;
      } catch (error) {
        if (!(error instanceof Unavailable)) throw error;
        this.isDown ||= tries === RETRY_WAITS_MS.length || error.waitMs > MAX_WAIT_MS;
        if (this.isDown) throw error;
        const waitMs = Math.max(RETRY_WAITS_MS[tries], error.waitMs);
        await new Promise((resolve) => setTimeout(resolve, waitMs));
      }
    }
  }

  private async getOnce(url: string): Promise<Uint8Array | undefined> {
    // A browser's `fetch` refuses to be called as a method of anything but the window.
    const { fetch } = this;
    let response: Response;
    let bytes: Uint8Array;
    try {
      response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
      bytes = new Uint8Array(await response.arrayBuffer());
    } catch (cause) {
      throw new Unavailable(`${url} could not be fetched: ${reasonOf(cause)}.`, { cause });
    }
    const { ok, status, headers } = response;
    if (ok) return bytes;
    if (status === 404) return undefined;
    const message = `${url} could not be fetched: the service answered with status ${status}.`;
    if (status !== 429 && status < 500) throw new ForecastError(message);
    const error = new Unavailable(message);
    if (status === 429) error.waitMs = 1000 * Number(headers.get("retry-after")) || 0;
    throw error;
  }
}

/**
 * The runs of a service, oldest first. There are none if it has no forecast.
 * @throws ForecastError if the service cannot be reached, or its list cannot be read.
 */
export async function openService(baseUrl: string, options: ServiceOptions = {}): Promise<ServiceRun[]> {
  const service = new Service(baseUrl, options);
  const query = (["from", "to"] as const).flatMap((name) => {
    const instant = options[name];
    return instant === undefined ? [] : `${name}=${iso(instant)}`;
  });
  const list = await service.json(query.length > 0 ? `${RUNS_PATH}?${query.join("&")}` : RUNS_PATH);
  const runs = list === undefined ? await service.onlyRun() : readRunList(list);
  return runs.map((run) => service.sourceOf(run));
}
