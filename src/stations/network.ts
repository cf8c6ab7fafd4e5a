import { MEAN_RADIUS } from "../atmosphere/air-column.ts";
import { type Degrees, type Metres, RADIANS_PER_DEGREE } from "../atmosphere/units.ts";
import { countUpTo } from "../forecast/catalogue/catalogue.ts";
import { ForecastError } from "../models/forecast/tiles.ts";
import type { Base, Place } from "../models/inputs.ts";
import {
  type BaseStations,
  DataGap,
  type Model,
  type ModelData,
  type PlaceAndDate,
  type SiteData,
} from "../models/model.ts";
import { dataAtBase } from "../query/resolve/base.ts";
import { toMinute } from "../support/wording.ts";
import type { Station } from "./sinex-tro.ts";

const HOUR = 3_600_000;
/** Across a longer gap, the nearer measurement is used with its age, so that the sigma grows. */
const LONGEST_GAP = 3 * HOUR;
/** The model weighs this many stations for a site. They are the nearest, with an hour of age counted as this distance. */
const CANDIDATES = 12;
const AN_HOUR_AWAY: Metres = 25_000;
/** A station of less weight would change the error by under half a percent. */
const LEAST_WEIGHT = 0.05;
/** Two files' stations of one name are the same if they are this close. */
const SAME_STATION: Metres = 50;

type Vector = readonly [x: number, y: number, z: number];

interface Measured extends Base {
  readonly name: string;
  readonly place: Place & PlaceAndDate;
}

function unitVector({ latitude, longitude }: { latitude: Degrees; longitude: Degrees }): Vector {
  const [north, east] = [latitude * RADIANS_PER_DEGREE, longitude * RADIANS_PER_DEGREE];
  return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
}

function chord(a: Vector, b: Vector): Metres {
  return MEAN_RADIUS * Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
}

/** One station's delays in order of time. */
class Track {
  readonly station: Station;
  readonly direction: Vector;
  readonly times: readonly number[];
  private readonly delays: readonly Metres[];

  constructor(station: Station) {
    const epochs = [...station.delays].sort(([a], [b]) => a - b);
    this.station = station;
    this.direction = unitVector(station);
    this.times = epochs.map(([time]) => time);
    this.delays = epochs.map(([, delay]) => delay);
  }

  /** Interpolated to the date; or else the nearest measurement, at its own date. */
  at(date: number): Measured {
    const { times, delays } = this;
    const started = countUpTo(times, date);
    const [before, after] = [Math.max(started - 1, 0), Math.min(started, times.length - 1)];
    const { name, latitude, longitude, height } = this.station;
    const gap = times[after] - times[before];
    if (date > times[before] && date < times[after] && gap <= LONGEST_GAP) {
      const delay = delays[before] + ((delays[after] - delays[before]) * (date - times[before])) / gap;
      return { name, delay, place: { latitude, longitude, height, date } };
    }
    const nearest = date - times[before] <= times[after] - date ? before : after;
    return { name, delay: delays[nearest], place: { latitude, longitude, height, date: times[nearest] } };
  }
}

/** Joins the days of each station. Where two files have the same epoch, the later file wins. */
function joined(stations: readonly Station[]): Station[] {
  const byName = new Map<string, Station[]>();
  for (const station of stations) {
    const namesakes = byName.get(station.name) ?? [];
    const same = namesakes.find((other) => chord(unitVector(other), unitVector(station)) < SAME_STATION);
    if (same) for (const [time, delay] of station.delays) same.delays.set(time, delay);
    else byName.set(station.name, [...namesakes, { ...station, delays: new Map(station.delays) }]);
  }
  return [...byName.values()].flat();
}

/** Stations with measured zenith delays. It gives each site the one that helps it most, and remembers which it gave. */
export class StationNetwork implements BaseStations {
  readonly used = new Set<string>();
  /** By name, the model's first reason to doubt a station's delay. */
  readonly leftOut = new Map<string, string>();
  private readonly tracks: readonly Track[];
  /** The satellites of one epoch share their site. */
  private last: { readonly site: PlaceAndDate; readonly candidates: readonly Measured[] } | undefined = undefined;

  constructor(stations: readonly Station[]) {
    this.tracks = joined(stations).map((station) => new Track(station));
  }

  placesNear(site: PlaceAndDate): PlaceAndDate[] {
    return this.candidatesFor(site).map(({ place }) => place);
  }

  bestFor(model: Model, place: Place, siteData: SiteData | undefined, data: ModelData): Base | undefined {
    const { latitude, longitude, date } = place;
    if (latitude === undefined || longitude === undefined || date === undefined) return undefined;
    let best: { base: Measured; weight: number } | undefined;
    for (const candidate of this.candidatesFor({ latitude, longitude, date })) {
      const base = withData(candidate, model, data);
      const site = base && model.prepare({ ...place, base }, siteData);
      const weight = site?.base?.weight ?? 0;
      if (!base || !site || weight < LEAST_WEIGHT) continue;
      const doubt = site.warnings.find(({ parameter }) => parameter === "baseDelay");
      if (doubt) this.leftOut.set(base.name, this.leftOut.get(base.name) ?? describeDoubt(base, model));
      else if (!best || weight > best.weight) best = { base, weight };
    }
    if (best) this.used.add(best.base.name);
    return best?.base;
  }

  private candidatesFor(site: PlaceAndDate): readonly Measured[] {
    const { last } = this;
    if (
      last?.site.date === site.date &&
      last.site.latitude === site.latitude &&
      last.site.longitude === site.longitude
    ) {
      return last.candidates;
    }
    const direction = unitVector(site);
    const nearest: { measured: Measured; remoteness: Metres }[] = [];
    for (const track of this.tracks) {
      const distance = chord(direction, track.direction);
      if (nearest.length === CANDIDATES && distance >= nearest[CANDIDATES - 1].remoteness) continue;
      const measured = track.at(site.date);
      nearest.push({
        measured,
        remoteness: distance + (AN_HOUR_AWAY * Math.abs(measured.place.date - site.date)) / HOUR,
      });
      nearest.sort((a, b) => a.remoteness - b.remoteness).splice(CANDIDATES);
    }
    this.last = { site, candidates: nearest.map(({ measured }) => measured) };
    return this.last.candidates;
  }
}

/** Undefined where the model's data does not reach the station. */
function withData(station: Measured, model: Model, data: ModelData): Measured | undefined {
  try {
    const found = dataAtBase(model, station.place, data);
    return found instanceof DataGap ? undefined : { ...station, data: found };
  } catch (error) {
    if (error instanceof ForecastError) return undefined;
    throw error;
  }
}

function describeDoubt({ delay, place, data }: Measured, model: Model): string {
  const expected = model.prepare(place, data).rangeError(90);
  return `at ${toMinute(place.date)} it has ${delay.toFixed(3)} m, where ${model.name} has ${expected.toFixed(3)} m`;
}
