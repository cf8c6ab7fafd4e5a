/** Scores every model, and GPT3, against the measurements. */
import { dayOfYear } from "../../src/atmosphere/calendar.ts";
import { geoidHeight } from "../../src/atmosphere/geoid.ts";
import { COARSE, RayTracer } from "../../src/atmosphere/ray-tracer.ts";
import { airRefractivity } from "../../src/atmosphere/refractivity.ts";
import type { Degrees, Metres } from "../../src/atmosphere/units.ts";
import { climate } from "../../src/models/climate/climate.ts";
import { forecast } from "../../src/models/forecast/forecast.ts";
import { coversDate, type ForecastTiles } from "../../src/models/forecast/tiles.ts";
import type { Place } from "../../src/models/inputs.ts";
import { DataGap, type Model } from "../../src/models/model.ts";
import { STANDALONE_MODELS } from "../../src/models/registry.ts";
import { mean, rms } from "../fit/statistics.ts";
import { type Gpt3Node, gpt3Zenith } from "./gpt3.ts";
import { ASCENT_LEVELS, type AscentDelay, type Measurement, type StationDelay } from "./measurements.ts";
import { COLUMN_LEVELS, type ColumnDelay, SLANT_ELEVATION } from "./vectors.ts";

export const GPT3 = "GPT3";
const SLANT_ELEVATIONS: readonly Degrees[] = [3, 5, 10];
const STATION_BANDS: readonly (readonly [name: string, from: Metres, to: Metres])[] = [
  ["below 500 m", -Infinity, 500],
  ["500 to 1,500 m", 500, 1500],
  ["above 1,500 m", 1500, Infinity],
];

/** What the model was told, beside the place and the time. */
export type Given = "nothing" | "pressure" | "weather";

export interface Score {
  /** A GNSS source, a band of station heights, or a level of the ascents or of a weather model's own delays. */
  readonly set: string;
  readonly kind: "source" | "band" | "level" | "column" | "slant";
  readonly model: string;
  readonly given: Given;
  readonly elevation: Degrees;
  readonly count: number;
  /** Model less measurement. */
  readonly bias: Metres;
  readonly rms: Metres;
  /** The share of errors within sigma; GPT3 has no sigma. */
  readonly within: number | undefined;
}

type Statistic = "count" | "bias" | "rms" | "within";

interface Miss {
  readonly error: Metres;
  readonly sigma?: Metres;
}

function modelMiss(model: Model, place: Place, truth: Measurement, tiles?: ForecastTiles): Miss {
  const data = model.dataAt?.(place, { forecast: tiles });
  if (data instanceof DataGap) throw new Error(data.detail);
  const site = model.prepare(place, data);
  const elevation = model.elevationType === "apparent" ? truth.apparentElevation : truth.elevation;
  return { error: site.rangeError(elevation) - truth.delay, sigma: site.sigma(elevation, site) };
}

function gpt3Miss(nodes: readonly Gpt3Node[], { position, delay }: Measurement): Miss {
  const { latitude, longitude, ellipsoidalHeight } = position;
  const zenith = gpt3Zenith(nodes, latitude, longitude, ellipsoidalHeight, dayOfYear(position, latitude) as number);
  return { error: zenith.hydrostatic + zenith.wet - delay };
}

function summarise(misses: readonly Miss[]): Pick<Score, Statistic> {
  return {
    count: misses.length,
    bias: mean(misses, (miss) => miss.error),
    rms: rms(misses, (miss) => miss.error),
    within:
      misses[0].sigma === undefined
        ? undefined
        : mean(misses, ({ error, sigma = 0 }) => Number(Math.abs(error) <= sigma)),
  };
}

/** Through the compact geoid, as a user's ellipsoidal height would go. */
function placeOf({ position }: Measurement): Place {
  return { ...position, height: position.ellipsoidalHeight - geoidHeight(position.latitude, position.longitude) };
}

/** Undefined at a date that the forecast does not cover. */
function forecastMiss(tiles: ForecastTiles | undefined, place: Place, truth: Measurement): Miss | undefined {
  return tiles && coversDate(tiles, truth.position.date) ? modelMiss(forecast, place, truth, tiles) : undefined;
}

/** A model is scored on the whole of a set or not at all, so that a column's figures can be compared. */
function scoreIfWhole(subject: Omit<Score, Statistic | "given">, misses: readonly (Miss | undefined)[]): Score[] {
  const whole = misses.length > 0 && misses.every((miss) => miss !== undefined);
  return whole ? [{ ...subject, given: "nothing", ...summarise(misses) }] : [];
}

export function scoreStations(
  stations: readonly StationDelay[],
  nodes: readonly Gpt3Node[],
  tiles?: ForecastTiles,
): Score[] {
  const sets = [
    ...[...new Set(stations.map((row) => row.source))].map((set) => ({
      set,
      kind: "source" as const,
      has: (row: StationDelay) => row.source === set,
    })),
    ...STATION_BANDS.map(([set, from, to]) => ({
      set,
      kind: "band" as const,
      has: ({ position }: StationDelay) => position.height >= from && position.height < to,
    })),
  ];
  return [
    ...STANDALONE_MODELS.map((model) => ({
      model: model.name,
      misses: stations.map((row) => modelMiss(model, placeOf(row), row)),
    })),
    { model: GPT3, misses: stations.map((row) => gpt3Miss(nodes, row)) },
    { model: forecast.name, misses: stations.map((row) => forecastMiss(tiles, placeOf(row), row)) },
  ].flatMap(({ model, misses }) =>
    sets.flatMap(({ set, kind, has }) =>
      scoreIfWhole(
        { set, kind, model, elevation: 90 },
        misses.filter((_, i) => has(stations[i])),
      ),
    ),
  );
}

/** `forecast`, with `climate` beside it for scale. */
function scoreVectors(
  subject: Pick<Score, "set" | "kind" | "elevation">,
  rows: readonly Measurement[],
  place: (row: Measurement) => Place,
  tiles: ForecastTiles,
): Score[] {
  return [
    ...scoreIfWhole(
      { ...subject, model: climate.name },
      rows.map((row) => modelMiss(climate, place(row), row)),
    ),
    ...scoreIfWhole(
      { ...subject, model: forecast.name },
      rows.map((row) => forecastMiss(tiles, place(row), row)),
    ),
  ];
}

export function scoreColumns(columns: readonly ColumnDelay[], tiles: ForecastTiles): Score[] {
  return COLUMN_LEVELS.flatMap((set) => {
    const rows = columns.filter(({ level }) => level === set);
    return scoreVectors({ set, kind: "column", elevation: 90 }, rows, ({ position }) => position, tiles);
  });
}

export function scoreSlants(slants: readonly Measurement[], tiles: ForecastTiles): Score[] {
  return scoreVectors({ set: "surface", kind: "slant", elevation: SLANT_ELEVATION }, slants, placeOf, tiles);
}

/** Undefined if the model cannot use what is given: the 1974 models take the weather of the ground only. */
function ascentPlace(model: Model, given: Given, { position, weather, level }: AscentDelay): Place | undefined {
  if (given === "nothing") return position;
  if (given === "pressure") {
    return model.weather.some((parts) => parts.join() === "pressure")
      ? { ...position, pressure: weather.pressure }
      : undefined;
  }
  if (!model.weather.some((parts) => parts.includes("moisture"))) return undefined;
  if (!model.optional.includes("groundHeight")) return { ...position, ...weather };
  const refractivity = airRefractivity(weather.pressure, weather.temperature, weather.vapourPressure);
  return level === "surface" ? { ...position, refractivity } : undefined;
}

export function scoreAscents(ascents: readonly AscentDelay[], nodes: readonly Gpt3Node[]): Score[] {
  const scores: Score[] = [];
  for (const elevation of [90, ...SLANT_ELEVATIONS]) {
    for (const set of ASCENT_LEVELS) {
      const rows = ascents.filter((row) => row.level === set && row.elevation === elevation);
      const add = (model: string, given: Given, misses: readonly Miss[]): void => {
        if (misses.length > 0) scores.push({ set, kind: "level", model, given, elevation, ...summarise(misses) });
      };
      for (const given of ["nothing", "pressure", "weather"] as const) {
        for (const model of STANDALONE_MODELS.filter((candidate) => elevation >= candidate.elevation[0])) {
          const misses = rows.flatMap((row) => {
            const place = ascentPlace(model, given, row);
            return place === undefined ? [] : [modelMiss(model, place, row)];
          });
          add(model.name, given, misses);
        }
        // GPT3's own mapping function needs tables that its grid does not hold.
        if (given === "nothing" && elevation === 90)
          add(
            GPT3,
            given,
            rows.map((row) => gpt3Miss(nodes, row)),
          );
      }
    }
  }
  return scores;
}

export interface RefractionScore {
  readonly model: string;
  readonly given: Given;
  readonly elevation: Degrees;
  readonly rms: Degrees;
}

/** How well each model's profile turns a geometric elevation into the apparent one, over all levels. */
export function scoreRefraction(ascents: readonly AscentDelay[]): RefractionScore[] {
  return (["nothing", "weather"] as const).flatMap((given) =>
    STANDALONE_MODELS.filter((model) => model.elevationType === "geometric").flatMap((model) =>
      SLANT_ELEVATIONS.flatMap((elevation) => {
        const errors = ascents.flatMap((row) => {
          const place = row.elevation === elevation ? ascentPlace(model, given, row) : undefined;
          if (place === undefined) return [];
          const tracer = new RayTracer(model.prepare(place).profile(), place.height, COARSE);
          return [tracer.apparentElevation(elevation) - row.apparentElevation];
        });
        return errors.length === 0 ? [] : [{ model: model.name, given, elevation, rms: rms(errors, (error) => error) }];
      }),
    ),
  );
}
