/** Scores every model, and GPT3, against the GNSS stations, and `forecast` against the ascents and its own sources. */

import { geoidHeight } from "../../src/atmosphere/geoid.ts";
import type { Metres } from "../../src/atmosphere/units.ts";
import { climate, climateAt } from "../../src/models/climate/climate.ts";
import { dataAt } from "../../src/models/forecast/data-at.ts";
import { forecast } from "../../src/models/forecast/forecast.ts";
import { forecastSiteAt } from "../../src/models/forecast/site.ts";
import type { ForecastAt, ForecastTiles } from "../../src/models/forecast/tiles.ts";
import type { Place } from "../../src/models/inputs.ts";
import { DataGap } from "../../src/models/model.ts";
import { STANDALONE_MODELS } from "../../src/models/registry.ts";
import { groupBy } from "../fit/statistics.ts";
import { forecastData } from "./forecasts.ts";
import type { AscentBesideGfs } from "./gfs-ascents.ts";
import type { Gpt3Node } from "./gpt3.ts";
import { ASCENT_LEVELS, type Measurement, type StationDelay } from "./measurements.ts";
import { GPT3, gpt3Miss, type Miss, modelMiss, type Score, type Subject, scoreIfWhole } from "./misses.ts";
import { type ColumnDelay, SLANT_ELEVATION, type TracedMapping } from "./vectors.ts";

const STATION_BANDS: readonly (readonly [name: string, from: Metres, to: Metres])[] = [
  ["below 500 m", -Infinity, 500],
  ["500 to 1,500 m", 500, 1500],
  ["above 1,500 m", 1500, Infinity],
];

/** Through the compact geoid, as a user's ellipsoidal height would go. */
function placeOf({ position }: Measurement): Place {
  return { ...position, height: position.ellipsoidalHeight - geoidHeight(position.latitude, position.longitude) };
}

/** Undefined at a date that the forecast does not cover. */
function forecastMiss(tiles: ForecastTiles | undefined, place: Place, truth: Measurement): Miss | undefined {
  const data = dataAt(truth.position, { forecast: tiles });
  return data instanceof DataGap ? undefined : modelMiss(forecast, place, truth, data);
}

export function scoreStations(
  stations: readonly StationDelay[],
  nodes: readonly Gpt3Node[],
  tiles?: ForecastTiles,
): Score[] {
  const sets = [
    ...[...new Set(stations.map((row) => row.source))].map((set) => ({
      set,
      kind: "stations" as const,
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
        { kind, set, level: "surface", elevation: 90, model, given: "nothing" },
        misses.filter((_, i) => has(stations[i])),
      ),
    ),
  );
}

/** `forecast`, with `climate` beside it for scale. */
function scoreVectors(
  subject: Omit<Subject, "model" | "given">,
  rows: readonly Measurement[],
  place: (row: Measurement) => Place,
  tiles: ForecastTiles,
): Score[] {
  return [
    ...scoreIfWhole(
      { ...subject, model: climate.name, given: "nothing" },
      rows.map((row) => modelMiss(climate, place(row), row)),
    ),
    ...scoreIfWhole(
      { ...subject, model: forecast.name, given: "nothing" },
      rows.map((row) => forecastMiss(tiles, place(row), row)),
    ),
  ];
}

export function scoreColumns(columns: readonly ColumnDelay[], tiles: ForecastTiles): Score[] {
  return ASCENT_LEVELS.flatMap((level) => {
    const rows = columns.filter((row) => row.level === level);
    return scoreVectors({ kind: "column", set: "GFS", level, elevation: 90 }, rows, ({ position }) => position, tiles);
  });
}

export function scoreSlants(slants: readonly Measurement[], tiles: ForecastTiles): Score[] {
  return scoreVectors(
    { kind: "slant", set: "VMF3", level: "surface", elevation: SLANT_ELEVATION },
    slants,
    placeOf,
    tiles,
  );
}

/** The error of a slant delay that comes from its mapping alone. */
export function scoreMappings(rays: readonly TracedMapping[], tiles: ForecastTiles): Score[] {
  const groups = groupBy(rays, ({ level, elevation }) => `${level} ${elevation}`);
  return [climate.name, forecast.name].flatMap((model) =>
    [...groups.values()].flatMap((rows) => {
      const [{ level, elevation }] = rows;
      const misses = rows.map(({ position, factors }) => {
        const site = forecastSiteAt(position, forecastData(tiles, position));
        const { hydrostatic, wet } = (model === forecast.name ? site : climateAt(position)).mapping(elevation);
        return {
          error: site.zenith.hydrostatic * (hydrostatic - factors.hydrostatic) + site.zenith.wet * (wet - factors.wet),
        };
      });
      return scoreIfWhole({ kind: "mapping", set: "GFS", level, elevation, model, given: "nothing" }, misses);
    }),
  );
}

/** `forecast` against zenith delays that were measured, with `climate` beside it. */
export function scoreMeasured<Row extends Measurement>(
  set: string,
  level: Subject["level"],
  rows: readonly Row[],
  dataOf: (row: Row) => ForecastAt,
): Score[] {
  return [climate, forecast].flatMap((model) =>
    scoreIfWhole(
      { kind: "measured", set, level, elevation: 90, model: model.name, given: "nothing" },
      rows.map((row) => modelMiss(model, row.position, row, dataOf(row))),
    ),
  );
}

export const GFS_AT_ASCENTS = "GFS, ascents";

export function scoreGfsAtAscents(ascents: readonly AscentBesideGfs[]): Score[] {
  const score = (set: string, level: Subject["level"], has: (latitude: number) => boolean = () => true): Score[] => {
    const rows = ascents.filter((row) => row.level === level && has(Math.abs(row.position.latitude)));
    return scoreMeasured(set, level, rows, ({ gfs }) => gfs);
  };
  return [
    ...score(`${GFS_AT_ASCENTS} within 23.5°`, "surface", (latitude) => latitude < 23.5),
    ...score(`${GFS_AT_ASCENTS} beyond 50°`, "surface", (latitude) => latitude > 50),
    ...ASCENT_LEVELS.flatMap((level) => score(GFS_AT_ASCENTS, level)),
  ];
}
