import type { Degrees } from "../../atmosphere/units.ts";
import { type ForecastAt, ForecastError, type ForecastTiles } from "../../models/forecast/tiles.ts";
import type { PlaceAndDate } from "../../models/model.ts";
import { inParallel } from "../../support/in-parallel.ts";
import type { Tile } from "../file/tile.ts";
import { tileIndexAt } from "../file/tile-index.ts";
import type { Catalogue } from "./catalogue.ts";
import type { RunSource } from "./run-source.ts";

export interface TileOfRun<Run> {
  readonly run: Run;
  readonly index: number;
}

type LoadTile<Run> = (run: Run, index: number) => Promise<Tile>;

interface Held {
  readonly tile: Tile | ForecastError;
  /** Since the last `release`. */
  used: boolean;
}

/**
 * The tiles that one request or job answers from. A tile that had to be waited for is held here, so that no cache can
 * drop it between its loading and the answer.
 *
 * @example
 * const tiles = new CatalogueTiles(new Catalogue(runs));
 * if (!tiles.has(place)) await tiles.load([place]);
 * tiles.forecastAt(place.latitude, place.longitude, place.date);
 */
export class CatalogueTiles<Run extends RunSource = RunSource> implements ForecastTiles {
  readonly catalogue: Catalogue<Run>;
  /** The first tile that could not be loaded. */
  failure: ForecastError | undefined = undefined;
  /** How many tiles are held. */
  count = 0;
  private readonly loadTile: LoadTile<Run> | undefined;
  private readonly heldByRun = new Map<Run, Map<number, Held>>();

  /** `loadTile` takes the place of the runs' own, for an entry point whose reads belong to one request. */
  constructor(catalogue: Catalogue<Run>, loadTile?: LoadTile<Run>) {
    this.catalogue = catalogue;
    this.loadTile = loadTile;
  }

  get held(): TileOfRun<Run>[] {
    return [...this.heldByRun].flatMap(([run, tiles]) => Array.from(tiles.keys(), (index) => ({ run, index })));
  }

  forecastAt(latitude: Degrees, longitude: Degrees, date: number): ForecastAt | undefined {
    const choice = this.catalogue.choose(latitude, longitude, date);
    if (!choice) return undefined;
    const index = tileIndexAt(latitude, longitude);
    const tile = this.tileOf(choice.run, index, choice.from ?? date);
    if (!choice.next) return tile && { tile };
    const next = this.tileOf(choice.next, index, choice.next.times[0]);
    return tile && next && { tile, next, from: choice.from };
  }

  /** Whether nothing is left to load for a place. A tile in its source's cache is held from now on. */
  has({ latitude, longitude, date }: PlaceAndDate): boolean {
    const choice = this.catalogue.choose(latitude, longitude, date);
    if (!choice) return true;
    const index = tileIndexAt(latitude, longitude);
    const hasNext = !choice.next || this.hasTile(choice.next, index, date);
    return this.hasTile(choice.run, index, date) && hasNext;
  }

  /** The tiles that `load` would wait for, each once. */
  missing(places: readonly PlaceAndDate[]): TileOfRun<Run>[] {
    const wanted = new Map<Run, Set<number>>();
    for (const { latitude, longitude, date } of places) {
      const choice = this.catalogue.choose(latitude, longitude, date);
      const index = tileIndexAt(latitude, longitude);
      for (const run of [choice?.run, choice?.next]) {
        if (run && !this.hasTile(run, index, date)) wanted.set(run, (wanted.get(run) ?? new Set<number>()).add(index));
      }
    }
    return [...wanted].flatMap(([run, indices]) => Array.from(indices, (index) => ({ run, index })));
  }

  /** A tile that cannot be loaded is not an error here. The model meets it later, and either falls back or fails. */
  async load(places: readonly PlaceAndDate[]): Promise<void> {
    await inParallel(this.missing(places), async ({ run, index }) => {
      try {
        const tile = await (this.loadTile?.(run, index) ?? run.loadTile?.(index));
        if (tile) this.hold(run, index, tile);
      } catch (error) {
        if (!(error instanceof ForecastError)) throw error;
        this.failure ??= error;
        this.hold(run, index, error);
      }
    });
  }

  /** Drops the tiles that were not asked for since the last call. A long job calls it after each `load`. */
  release(): void {
    for (const tiles of this.heldByRun.values()) {
      for (const [index, held] of tiles) {
        if (!held.used) {
          tiles.delete(index);
          this.count--;
        }
        held.used = false;
      }
    }
  }

  private hasTile(run: Run, index: number, date: number): boolean {
    if (!run.loadTile && !this.loadTile) return true;
    const held = this.heldByRun.get(run)?.get(index);
    if (held) {
      held.used = true;
      return true;
    }
    const tile = run.loadedTile(index, date);
    if (tile) this.hold(run, index, tile);
    return tile !== undefined;
  }

  private hold(run: Run, index: number, tile: Tile | ForecastError): void {
    const tiles = this.heldByRun.get(run) ?? new Map<number, Held>();
    if (!tiles.has(index)) this.count++;
    this.heldByRun.set(run, tiles.set(index, { tile, used: true }));
  }

  private tileOf(run: Run, index: number, date: number): Tile | undefined {
    const tile = this.heldByRun.get(run)?.get(index)?.tile ?? run.loadedTile(index, date);
    if (tile instanceof ForecastError) throw tile;
    return tile;
  }
}
