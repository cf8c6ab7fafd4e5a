import { Catalogue } from "../forecast/catalogue/catalogue.ts";
import { CatalogueTiles } from "../forecast/catalogue/catalogue-tiles.ts";
import { type RunSource, tileRun } from "../forecast/catalogue/run-source.ts";
import type { Tile } from "../forecast/file/tile.ts";
import { QueryError } from "../query/errors.ts";
import { type Forecast, forecastOf } from "../service/open-forecast.ts";
import { BoundedCache } from "../support/bounded-cache.ts";
import { unlessAborted } from "./abort.ts";
import { PastForecasts } from "./past-forecasts.ts";
import { type Coordinates, type ForecastPlace, readPlace, tilesAlong, type Wanted } from "./places.ts";
import { SharedAttempts } from "./shared-attempts.ts";
import type { GridStorage } from "./storage.ts";
import { currentTiles, type OpenedTile } from "./tile-download.ts";
import { TileStore } from "./tile-store.ts";
import type { Transport } from "./transport.ts";

/** It answers in the tiles that it was asked for, and in any other of the same run that the client has. */
export interface OfflineForecast extends Forecast {
  /**
   * Whether storage took all its tiles when they were downloaded. If not, it works only until the app closes.
   * A past run is never stored.
   */
  readonly stored: boolean;
}

interface Held extends OpenedTile {
  readonly forecast: OfflineForecast;
}

const UPDATE_ADVICE = "Call the client's updateForecast for the service's current run.";

function coversDate({ times }: Tile, date: number): boolean {
  return date >= times[0] && date <= times[times.length - 1];
}

/** The forecast's tiles: in memory, else from storage, else from the service. */
export class ForecastKeeper {
  private readonly transport: Transport;
  private readonly store: TileStore | undefined;
  private readonly maxTiles: number;
  /** By tile number. */
  private readonly held: BoundedCache<number, Held>;
  private readonly past: PastForecasts;
  /** By the numbers of their tiles. */
  private readonly attempts = new SharedAttempts<OfflineForecast>();

  constructor(transport: Transport, storage: GridStorage | undefined, maxTiles: number) {
    this.transport = transport;
    this.store = storage && new TileStore(storage, maxTiles);
    this.maxTiles = maxTiles;
    this.held = new BoundedCache(maxTiles);
    this.past = new PastForecasts(transport);
  }

  async get(place: ForecastPlace, signal: AbortSignal | undefined): Promise<OfflineForecast> {
    const wanted = readPlace(place);
    const inMemory = wanted.indices.every((index) => this.held.has(index));
    await unlessAborted(Promise.resolve(inMemory || this.store?.load()), signal);
    const own = this.recall(wanted.indices[0]);
    try {
      return await this.best(wanted, own, signal);
    } catch (error) {
      // The place's own tile lacks the date or the base station, and says so when it is asked for them.
      if (own && !signal?.aborted) return own.forecast;
      throw error;
    }
  }

  async update(place: ForecastPlace, signal: AbortSignal | undefined): Promise<OfflineForecast> {
    return this.updateTiles(readPlace(place).indices, signal);
  }

  async updateRoute(places: readonly Coordinates[], signal: AbortSignal | undefined): Promise<OfflineForecast> {
    const indices = tilesAlong(places);
    if (indices.length > this.maxTiles) {
      const size = `The route passes through ${indices.length} tiles of the forecast, but maxTiles is ${this.maxTiles}`;
      const detail = `${size}. Give createClient a maxTiles of at least ${indices.length}, or shorten the route.`;
      throw new QueryError([{ parameter: "maxTiles", detail }]);
    }
    return this.updateTiles(indices, signal);
  }

  private updateTiles(indices: readonly number[], signal: AbortSignal | undefined): Promise<OfflineForecast> {
    return this.attempts.run(indices.join(), (shared) => this.refresh(indices, shared), signal);
  }

  /** Turns to the service only for what the place's own tile, and those of the same run, cannot answer. */
  private async best(
    { positions, indices, date }: Wanted,
    own: Held | undefined,
    signal: AbortSignal | undefined,
  ): Promise<OfflineForecast> {
    const lacksDate = date !== undefined && !(own && coversDate(own.tile, date));
    const dated = lacksDate ? await this.past.at(positions, date, signal) : undefined;
    if (dated && dated !== "current") return { ...dated, stored: false };
    if (own && !dated && indices.every((index) => this.recall(index)?.runId === own.runId)) return own.forecast;
    return this.attempts.runUnlessJustFailed(indices.join(), (shared) => this.refresh(indices, shared), signal);
  }

  /** From memory, or from storage as it was last loaded. It counts as a use. */
  private recall(index: number): Held | undefined {
    const held = this.held.get(index);
    if (held) return held;
    const stored = this.store?.find(index);
    return stored && this.hold(stored, true);
  }

  /** Nothing is replaced, in memory or in storage, before every new tile has been verified and opened. */
  private async refresh(indices: readonly number[], signal: AbortSignal): Promise<OfflineForecast> {
    await this.store?.load();
    const copies = indices.flatMap((index) => [this.held.peek(index), this.store?.find(index)]);
    const tiles = await currentTiles(
      this.transport,
      indices,
      copies.filter((copy) => copy !== undefined),
      signal,
    );
    const stored = (await this.store?.write(tiles, this.held.keys())) ?? tiles.map(() => false);
    // A tile that has given up its place in storage must not go on saying that it is stored.
    for (const { tile, forecast } of this.held.values()) {
      if (forecast.stored && !this.store?.lists(tile.index)) this.held.delete(tile.index);
    }
    const [first] = tiles.map((opened, i) => this.hold(opened, stored[i]));
    return tiles.length === 1 ? first.forecast : this.forecastFrom(tiles, stored.every(Boolean));
  }

  private hold(opened: OpenedTile, stored: boolean): Held {
    const { runId, tile, bytes } = opened;
    const known = this.held.get(tile.index);
    if (known?.runId === runId && known.forecast.stored === stored) return known;
    const held = { runId, tile, bytes, forecast: this.forecastFrom([opened], stored) };
    this.held.set(tile.index, held);
    return held;
  }

  /** @param own Tiles of one run. The forecast keeps them, whatever the client drops. */
  private forecastFrom(own: readonly OpenedTile[], stored: boolean): OfflineForecast {
    const [{ runId, tile }] = own;
    const loadedTile = (index: number): Tile | undefined => {
      const other = this.recall(index);
      return other?.runId === runId ? other.tile : undefined;
    };
    // The later of two sources wins where both hold a place, so the other tiles are looked in last.
    const others: RunSource = { ...tileRun(tile), box: undefined, loadedTile };
    const catalogue = new Catalogue([others, ...own.map((opened) => tileRun(opened.tile))]);
    return { ...forecastOf(new CatalogueTiles(catalogue), UPDATE_ADVICE), stored };
  }
}
