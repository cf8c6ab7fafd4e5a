// The ascents of one file: which of them answers a query, and its air.
import { intervalOf } from "../atmosphere/level-profile.ts";
import type { Place } from "../models/inputs.ts";
import { DataGap } from "../models/model.ts";
import { QueryError } from "../query/errors.ts";
import { BoundedCache } from "../support/bounded-cache.ts";
import { counted, show, toMinute } from "../support/wording.ts";
import type { AscentAir } from "./ascent-air.ts";
import { refractivityAir } from "./refractivity-air.ts";
import { type Ascent, type SoundingFile, soundingError } from "./sounding.ts";
import { weatherAir } from "./weather-air.ts";

export const HOUR = 3_600_000;
/** How far a date may be from an ascent: no further for one of several to be picked, and with a warning for a single one. */
export const NEAR_IN_TIME = 6 * HOUR;
const KEPT_AIRS = 16;
/** So many ascents are described. A batch may use thousands. */
const NOTED_ASCENTS = 3;

export type Request = Pick<Place, "date" | "groundHeight" | "latitude">;

export interface Chosen {
  readonly ascent: Ascent;
  readonly air: AscentAir;
}

/** As "the ascent of 2015-01-23T12:00Z at AUM00011035". */
export function ascentName({ date, station }: Ascent): string {
  if (date === undefined) return "the sounding";
  return `the ascent of ${toMinute(date)}${station ? ` at ${station}` : ""}`;
}

/** @throws QueryError if the ascents cannot be told apart by their dates. */
function inOrder(ascents: readonly Ascent[]): Ascent[] {
  if (ascents.length === 1) return [...ascents];
  const other = ascents.find(({ station }) => station !== ascents[0].station);
  if (other) {
    const stations = `${show(ascents[0].station ?? "")} and ${show(other.station ?? "")}`;
    throw soundingError(`The file has ascents of several stations, such as ${stations}. Give one station's.`);
  }
  const dated = ascents.filter(({ date }) => date !== undefined);
  if (dated.length === 0) throw soundingError(`The file has ${ascents.length} ascents, but none has a time.`);
  return dated.sort((a, b) => (a.date as number) - (b.date as number));
}

export class SoundingSet {
  /** Whether any query has asked for an ascent. */
  wasAsked = false;
  private readonly fileNotes: readonly string[];
  private readonly ascents: readonly Ascent[];
  private readonly dates: readonly number[];
  /** Null for a pilot balloon, which measures only the wind. */
  private readonly airs = new BoundedCache<string, AscentAir | DataGap | null>(KEPT_AIRS, () => 1);
  /** The ascents that have answered, with the notes on each. */
  private readonly used = new Map<Ascent, readonly string[]>();

  /** @throws QueryError if the file's only ascent cannot be used. One of several is checked when it is picked. */
  constructor({ ascents, notes }: SoundingFile) {
    this.fileNotes = notes;
    this.ascents = inOrder(ascents);
    this.dates = this.ascents.map(({ date }) => date ?? 0);
    const air = this.ascents.length === 1 ? this.airOf(0, {}) : undefined;
    if (air instanceof DataGap && air.parameter === "model") throw soundingError(air.detail);
    if (air && !(air instanceof DataGap)) this.used.set(this.ascents[0], air.notes);
  }

  choose(request: Request): Chosen | DataGap {
    this.wasAsked = true;
    const candidates = this.ascents.length === 1 ? [0] : this.near(request.date);
    for (const index of candidates) {
      const air = this.airOf(index, request);
      if (air === null) continue;
      if (air instanceof DataGap) return air;
      const ascent = this.ascents[index];
      this.used.set(ascent, air.notes);
      return { ascent, air };
    }
    return this.dateGap(request.date, candidates.length > 0);
  }

  /** How the file was read, and the ascents that have been chosen so far. */
  notes(): string[] {
    const ofAscents = [...this.used].slice(0, NOTED_ASCENTS).flatMap(([ascent, notes]) => this.titled(ascent, notes));
    const more = this.used.size - NOTED_ASCENTS;
    return [...this.fileNotes, ...ofAscents, ...(more > 0 ? [`Used ${counted(more, "other ascent")} too.`] : [])];
  }

  private titled(ascent: Ascent, notes: readonly string[]): string[] {
    const { latitude, longitude, date } = ascent;
    const place = latitude === undefined ? "" : `, launched at latitude ${show(latitude)}`;
    const position = place && longitude !== undefined ? `${place} and longitude ${show(longitude)}` : place;
    return date === undefined && !place ? [...notes] : [`Took ${ascentName(ascent)}${position}.`, ...notes];
  }

  /** The indexes of the ascents that are near enough, nearest first. Of two that are as near, the earlier is first. */
  private near(date: number | undefined): number[] {
    if (date === undefined) return [];
    const { dates } = this;
    const indexes: number[] = [];
    for (let i = intervalOf(dates, date - NEAR_IN_TIME - 1); i < dates.length && dates[i] <= date + NEAR_IN_TIME; i++) {
      if (dates[i] >= date - NEAR_IN_TIME) indexes.push(i);
    }
    return indexes.sort((a, b) => Math.abs(dates[a] - date) - Math.abs(dates[b] - date));
  }

  private dateGap(date: number | undefined, windOnly: boolean): DataGap {
    const { dates } = this;
    const span = `${dates.length} ascents, from ${toMinute(dates[0])} to ${toMinute(dates[dates.length - 1])}`;
    if (date === undefined) return new DataGap("date", `date is missing, and is needed to pick one of the ${span}.`);
    const before = intervalOf(dates, date);
    const nearest = dates[date - dates[before] <= dates[before + 1] - date ? before : before + 1];
    const within = `within ${NEAR_IN_TIME / HOUR} hours`;
    const reason = windOnly
      ? `the ascents ${within} have no temperatures`
      : `no ascent is ${within}. The nearest is that of ${toMinute(nearest)}`;
    return new DataGap("date", `date is ${toMinute(date)}, but ${reason}. The file has ${span}.`);
  }

  private airOf(index: number, request: Request): AscentAir | DataGap | null {
    const ascent = this.ascents[index];
    // Gravity changes little in a tenth of a degree, so a receiver that moves keeps its air.
    const latitude = ascent.latitude ?? (request.latitude && Math.round(request.latitude * 10) / 10);
    const key = ascent.kind === "weather" ? `${index} ${latitude} ${request.groundHeight}` : String(index);
    let air = this.airs.get(key);
    if (air === undefined) {
      air = this.prepare(ascent, latitude, request.groundHeight);
      this.airs.set(key, air);
    }
    return air;
  }

  private prepare(ascent: Ascent, latitude?: number, groundHeight?: number): AscentAir | DataGap | null {
    const several = this.ascents.length > 1;
    try {
      if (ascent.kind === "refractivity") return refractivityAir(ascent);
      if (several && ascent.levels().every(({ temperature }) => temperature === undefined)) return null;
      return weatherAir(ascent, latitude, groundHeight);
    } catch (error) {
      if (!(error instanceof QueryError)) throw error;
      return several
        ? new DataGap("date", `date picks ${ascentName(ascent)}, which cannot be used. ${error.message}`)
        : new DataGap("model", error.message);
    }
  }
}
