import type { Degrees } from "../atmosphere/units.ts";
import type { Tile } from "../forecast/file/tile.ts";
import { tileIndexAt } from "../forecast/file/tile-index.ts";
import { QueryError } from "../query/errors.ts";
import type { Query } from "../query/query.ts";
import { readObject } from "../query/text/read.ts";
import { type Forecast, forecastOf } from "../service/open-forecast.ts";
import { unlessAborted } from "./abort.ts";
import { Queue } from "./queue.ts";
import type { GridStorage } from "./storage.ts";
import { currentTile, type OpenedTile } from "./tile-download.ts";
import { TILE_SLOTS, TileStore } from "./tile-store.ts";
import type { Transport } from "./transport.ts";

/** It answers in the tile that it was asked for, and in any other of the same run that the client has. */
export interface OfflineForecast extends Forecast {
  /** False if there is no storage or it refused the tile. It then works only until the app closes. */
  readonly stored: boolean;
}

/** Any other property is ignored, so a device's fix will do. */
export interface Coordinates {
  readonly latitude: NonNullable<Query["latitude"]>;
  readonly longitude: NonNullable<Query["longitude"]>;
}

interface Held extends OpenedTile {
  readonly forecast: OfflineForecast;
}

const UPDATE_ADVICE = "Call the client's updateForecast for the service's current run.";

/** @throws QueryError */
function tileIndexOf(place: Coordinates | undefined): number {
  const fields = readObject({ latitude: place?.latitude, longitude: place?.longitude });
  for (const name of ["latitude", "longitude"] as const) {
    if (!fields.has(name)) fields.fault(name, `${name} is missing, and a forecast's tile is chosen by it.`);
  }
  const { latitude, longitude, faults } = fields;
  if (latitude === undefined || longitude === undefined) throw new QueryError(faults);
  return tileIndexAt(latitude, longitude);
}

/** The forecast's tiles: in memory, else from storage, else from the service. */
export class ForecastKeeper {
  private readonly transport: Transport;
  private readonly store: TileStore | undefined;
  /** By tile number, in order of use. */
  private readonly held = new Map<number, Held>();
  /** A tile's downloads take turns, so that callers who ask together share one. */
  private readonly queues = new Map<number, Queue>();

  constructor(transport: Transport, storage: GridStorage | undefined) {
    this.transport = transport;
    this.store = storage && new TileStore(storage);
  }

  async get(place: Coordinates, signal: AbortSignal | undefined): Promise<OfflineForecast> {
    const index = tileIndexOf(place);
    await unlessAborted(Promise.resolve(this.held.has(index) || this.store?.load()), signal);
    const refreshOnce = async (): Promise<Held> => this.recall(index) ?? this.refresh(index, signal);
    return (this.recall(index) ?? (await this.queueOf(index).run(refreshOnce, signal))).forecast;
  }

  async update(place: Coordinates, signal: AbortSignal | undefined): Promise<OfflineForecast> {
    const index = tileIndexOf(place);
    return (await this.queueOf(index).run(() => this.refresh(index, signal), signal)).forecast;
  }

  private queueOf(index: number): Queue {
    const queue = this.queues.get(index) ?? new Queue();
    this.queues.set(index, queue);
    return queue;
  }

  /** From memory, or from storage as it was last loaded. It counts as a use. */
  private recall(index: number): Held | undefined {
    const held = this.held.get(index);
    if (held) return this.keep(held);
    const stored = this.store?.find(index);
    return stored && this.keep(this.withForecast(stored, true));
  }

  /** Nothing is replaced, in memory or in storage, before the new tile has been verified and opened. */
  private async refresh(index: number, signal: AbortSignal | undefined): Promise<Held> {
    await this.store?.load();
    const [held, inStorage] = [this.held.get(index), this.store?.find(index)];
    const atHand = [held, inStorage].filter((copy) => copy !== undefined);
    const next = await currentTile(this.transport, index, atHand, signal);
    const stored = next.runId === inStorage?.runId || (await this.save(next));
    return this.keep(next === held && held.forecast.stored === stored ? held : this.withForecast(next, stored));
  }

  private async save(opened: OpenedTile): Promise<boolean> {
    if (!this.store) return false;
    const { stored, dropped } = await this.store.write(opened, [...this.held.keys()]);
    // Or memory would go on saying that it is stored.
    if (dropped !== undefined) this.held.delete(dropped);
    return stored;
  }

  private keep(held: Held): Held {
    this.held.delete(held.tile.index);
    this.held.set(held.tile.index, held);
    for (const leastUsed of this.held.keys()) {
      if (this.held.size <= TILE_SLOTS) break;
      this.held.delete(leastUsed);
    }
    return held;
  }

  private withForecast({ runId, tile, bytes }: OpenedTile, stored: boolean): Held {
    const tileAt = (latitude: Degrees, longitude: Degrees): Tile | undefined => {
      if (tile.holds(latitude, longitude)) return tile;
      const other = this.recall(tileIndexAt(latitude, longitude));
      return other?.runId === runId ? other.tile : undefined;
    };
    const { source, run, times } = tile;
    return { runId, tile, bytes, forecast: { ...forecastOf({ source, run, times, tileAt }, UPDATE_ADVICE), stored } };
  }
}
