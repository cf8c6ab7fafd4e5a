import { Catalogue, type Choice } from "../forecast/catalogue/catalogue.ts";
import { CatalogueTiles } from "../forecast/catalogue/catalogue-tiles.ts";
import type { RunSource } from "../forecast/catalogue/run-source.ts";
import type { Tile } from "../forecast/file/tile.ts";
import { type ListedRun, openListedTile, tilePath } from "../forecast/listing.ts";
import { iso, type Period, type Position } from "../models/forecast/tiles.ts";
import { type Forecast, forecastOf } from "../service/open-forecast.ts";
import { BoundedCache } from "../support/bounded-cache.ts";
import { isWithin, SharedAttempts } from "./shared-attempts.ts";
import { fetchListing, fetchRuns, fetchTile, isNotFound } from "./tile-download.ts";
import type { Transport } from "./transport.ts";

const DAY_MS = 86_400_000;
/** As long as the service lets its listings be cached. */
const LISTING_LIFE_MS = 60_000;
const MAX_DAYS = 64;
/** Some months at one place. */
const MAX_TILE_BYTES = 4_000_000;
const ADVICE = "Call the client's forecast with that date.";

/** What the service said of one UTC day. */
interface Day {
  readonly listedAt: number;
  /** What its current run covered then. */
  readonly current: Period;
  /** The runs of the day. It is empty if the current run had started before the day. */
  readonly catalogue: Catalogue<ListedRun>;
}

function pastChoice({ current, catalogue }: Day, place: Position, date: number): Choice<ListedRun> | undefined {
  return date < current.from ? catalogue.choose(place.latitude, place.longitude, date) : undefined;
}

/** The chosen run, and the first step of any that it is joined to: together they answer until that one starts. */
function runsFor({ catalogue }: Day, { latitude, longitude }: Position, { run, next }: Choice<ListedRun>): ListedRun[] {
  const steps = catalogue.stepsNeeded(run);
  const atEnd = next ? { run, next } : catalogue.choose(latitude, longitude, steps[steps.length - 1] + 1);
  return atEnd?.run === run && atEnd.next ? [run, atEnd.next] : [run];
}

/** The runs before the service's current one. Their tiles stay in memory, so they never displace a stored tile. */
export class PastForecasts {
  private readonly transport: Transport;
  /** By the day's first instant. */
  private readonly days = new BoundedCache<number, Day>(MAX_DAYS);
  /** By path. */
  private readonly tiles = new BoundedCache<string, Tile>(MAX_TILE_BYTES, (tile) => tile.byteLength);
  private readonly listings = new SharedAttempts<Day>();
  private readonly downloads = new SharedAttempts<Tile>();

  constructor(transport: Transport) {
    this.transport = transport;
  }

  /**
   * The forecast for a past date; or "current" if the date is in the service's current run; or undefined if it is in
   * no run. The run is chosen for the first position.
   */
  async at(
    positions: readonly Position[],
    date: number,
    signal: AbortSignal | undefined,
  ): Promise<Forecast | "current" | undefined> {
    const start = Math.floor(date / DAY_MS) * DAY_MS;
    const known = this.days.get(start);
    const isGood = known && (pastChoice(known, positions[0], date) || isWithin(LISTING_LIFE_MS, known.listedAt));
    const day = isGood ? known : await this.list(start, false, signal);
    try {
      return await this.open(day, positions, date, signal);
    } catch (error) {
      if (!isNotFound(error)) throw error;
      // When a run is superseded, the service stores what is still needed of it under another id.
      return this.open(await this.list(start, true, signal), positions, date, signal);
    }
  }

  private list(start: number, fresh: boolean, signal: AbortSignal | undefined): Promise<Day> {
    const list = async (shared: AbortSignal): Promise<Day> => {
      const listing = await fetchListing(this.transport, fresh, shared);
      const current = { from: Date.parse(listing.from), to: Date.parse(listing.to) };
      const period = { from: start, to: start + DAY_MS };
      const runs = start < current.from ? await fetchRuns(this.transport, period, fresh, shared) : [];
      const day = { listedAt: Date.now(), current, catalogue: new Catalogue(runs) };
      this.days.set(start, day);
      return day;
    };
    return this.listings.runUnlessJustFailed(`${start} ${fresh}`, list, signal);
  }

  private async open(
    day: Day,
    positions: readonly Position[],
    date: number,
    signal: AbortSignal | undefined,
  ): Promise<Forecast | "current" | undefined> {
    const choice = pastChoice(day, positions[0], date);
    if (!choice) return date >= day.current.from && date <= day.current.to ? "current" : undefined;
    const sources = runsFor(day, positions[0], choice).map((run) => {
      const source = this.sourceOf(run, signal);
      return run === choice.run ? source : { ...source, times: run.times.slice(0, 1) };
    });
    const tiles = new CatalogueTiles(new Catalogue(sources));
    await tiles.load(positions.flatMap((position) => sources.map(({ times }) => ({ ...position, date: times[0] }))));
    return { ...forecastOf(tiles, ADVICE), source: choice.run.source, run: iso(choice.run.run) };
  }

  private sourceOf(run: ListedRun, signal: AbortSignal | undefined): RunSource {
    const loadTile = async (index: number): Promise<Tile> => {
      const path = tilePath(run, index);
      const download = (shared: AbortSignal): Promise<Tile> =>
        fetchTile(this.transport, path, (bytes) => openListedTile(run, index, bytes), shared);
      const tile = await this.downloads.runUnlessJustFailed(path, download, signal);
      this.tiles.set(path, tile);
      return tile;
    };
    return { ...run, loadedTile: (index) => this.tiles.get(tilePath(run, index)), loadTile };
  }
}
