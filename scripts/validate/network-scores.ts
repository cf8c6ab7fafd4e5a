/** Scores the gradients and the base station against networks of GNSS stations. */
import { groundDistance } from "../../src/atmosphere/geodesy.ts";
import type { Gradient } from "../../src/atmosphere/gradient.ts";
import type { Metres } from "../../src/atmosphere/units.ts";
import { climate } from "../../src/models/climate/climate.ts";
import { forecast } from "../../src/models/forecast/forecast.ts";
import { forecastSiteAt } from "../../src/models/forecast/site.ts";
import type { ForecastTiles } from "../../src/models/forecast/tiles.ts";
import { groupBy, mean, rms } from "../fit/statistics.ts";
import { forecastData } from "./forecasts.ts";
import { modelMiss, type Statistics, statisticsOf } from "./misses.ts";
import { HOUR, type Observation } from "./networks.ts";

const DAY = 24 * HOUR;
/** A day's mean needs this many of its hours. */
const LEAST_HOURS = 12;

interface GradientMiss {
  readonly measured: Gradient;
  /** Once the forecast's is taken off. */
  readonly left: Gradient;
}

export function componentRms(gradients: readonly Gradient[]): Metres {
  return rms(gradients, ({ north, east }) => Math.hypot(north, east) / Math.SQRT2);
}

export function gradientMisses(network: readonly Observation[], tiles: ForecastTiles): (Observation & GradientMiss)[] {
  return network.map((row) => {
    const { north, east } = forecastSiteAt(row.position, forecastData(tiles, row.position)).gradient();
    const measured = row.gradient;
    return { ...row, measured, left: { north: measured.north - north, east: measured.east - east } };
  });
}

function meanGradient(gradients: readonly Gradient[]): Gradient {
  return { north: mean(gradients, ({ north }) => north), east: mean(gradients, ({ east }) => east) };
}

export interface GradientScore {
  readonly set: string;
  readonly period: "hourly" | "daily means";
  readonly count: number;
  /** The RMS of a component, before and after the forecast's is taken off. */
  readonly measured: Metres;
  readonly left: Metres;
  /** The share of the mean square that the forecast removes. */
  readonly removed: number;
}

export function scoreGradients(set: string, network: readonly Observation[], tiles: ForecastTiles): GradientScore[] {
  const hourly = gradientMisses(network, tiles);
  const days = groupBy(hourly, ({ station, position }) => `${station} ${Math.floor(position.date / DAY)}`);
  const daily = [...days.values()]
    .filter((hours) => hours.length >= LEAST_HOURS)
    .map((hours) => ({
      measured: meanGradient(hours.map((hour) => hour.measured)),
      left: meanGradient(hours.map((hour) => hour.left)),
    }));
  const score = (period: GradientScore["period"], misses: readonly GradientMiss[]): GradientScore => {
    const measured = componentRms(misses.map((miss) => miss.measured));
    const left = componentRms(misses.map((miss) => miss.left));
    return { set, period, count: misses.length, measured, left, removed: 1 - (left / measured) ** 2 };
  };
  return [score("hourly", hourly), score("daily means", daily)];
}

/** By the distance to the nearest base. */
export const BASE_BANDS: readonly (readonly [name: string, upTo: Metres])[] = [
  ["to 50 km", 50_000],
  ["50 to 100 km", 100_000],
  ["100 to 200 km", 200_000],
  ["further", Infinity],
];

export interface BaseScore {
  readonly model: string;
  readonly band: string;
  readonly alone: Statistics;
  readonly corrected: Statistics;
}

interface Served {
  readonly rover: Observation;
  readonly base: Observation;
  readonly distance: Metres;
}

/** Every other station is a base, and each of the rest gets the nearest. Then the two halves change places. */
function withNearestBases(network: readonly Observation[]): Served[] {
  const names = [...new Set(network.map(({ station }) => station))].sort();
  const half = new Map(names.map((name, i) => [name, i % 2]));
  const epochs = groupBy(network, ({ position }) => position.date);
  return [...epochs.values()].flatMap((epoch) =>
    epoch.flatMap((rover) =>
      epoch
        .filter(({ station }) => half.get(station) !== half.get(rover.station))
        .map((base) => ({ rover, base, distance: groundDistance(rover.position, base.position) }))
        .sort((a, b) => a.distance - b.distance)
        .slice(0, 1),
    ),
  );
}

export function scoreBases(network: readonly Observation[], tiles: ForecastTiles): BaseScore[] {
  const bands = groupBy(withNearestBases(network), ({ distance }) =>
    BASE_BANDS.findIndex(([, upTo]) => distance <= upTo),
  );
  return [climate, forecast].flatMap((model) =>
    BASE_BANDS.flatMap(([band], i) => {
      const served = bands.get(i);
      if (!served) return [];
      const score = (corrected: boolean): Statistics =>
        statisticsOf(
          served.map(({ rover, base: { delay, position } }) => {
            const base = corrected ? { delay, place: position, data: forecastData(tiles, position) } : undefined;
            return modelMiss(model, { ...rover.position, base }, rover, forecastData(tiles, rover.position));
          }),
        );
      return [{ model: model.name, band, alone: score(false), corrected: score(true) }];
    }),
  );
}
