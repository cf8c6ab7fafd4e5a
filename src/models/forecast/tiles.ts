import type { Degrees, Metres } from "../../atmosphere/units.ts";

// What the model asks of a forecast. src/forecast implements it, so the model carries no reader.

export const FORECAST_SOURCES = ["gfs", "vmf3", "vmf1"] as const;
export type ForecastSource = (typeof FORECAST_SOURCES)[number];

/** One run of a weather model. Instants are Unix milliseconds. */
export interface ForecastRun {
  readonly source: ForecastSource;
  /** When the run began. VMF grids are a series of analyses, and this is the first. */
  readonly run: number;
  /** The instants that it holds, ascending. It covers the first to the last, both included. */
  readonly times: readonly number[];
}

/** A run as users see it. Instants are ISO 8601, in UTC. */
export interface ForecastSpan {
  readonly source: ForecastSource;
  /** When the run began. */
  readonly run: string;
  /** The first and the last instant that it covers. */
  readonly from: string;
  readonly to: string;
}

export function spanOf({ source, run, times }: ForecastRun): ForecastSpan {
  const iso = (time: number): string => new Date(time).toISOString();
  return { source, run: iso(run), from: iso(times[0]), to: iso(times[times.length - 1]) };
}

export function coversDate({ times }: ForecastRun, date: number): boolean {
  return date >= times[0] && date <= times[times.length - 1];
}

export interface ZenithDelays {
  readonly hydrostatic: Metres;
  readonly wet: Metres;
  /** The weather model's own terrain at the place, above sea level. */
  readonly ground: Metres;
}

export interface ForecastTile extends ForecastRun {
  /** Between its nodes, from west to east. */
  readonly spacing: Degrees;
  /** For a place in the tile, a longitude from −180 to 360, a height from −500 to 30,000 m and a covered date. */
  zenithAt(latitude: Degrees, longitude: Degrees, height: Metres, date: number): ZenithDelays;
}

/** A run, and those of its tiles that are at hand. */
export interface ForecastTiles extends ForecastRun {
  /**
   * Undefined if no tile here holds the place, as when a single tile was opened.
   * @throws ForecastError if the place's tile is damaged or could not be read.
   */
  tileAt(latitude: Degrees, longitude: Degrees): ForecastTile | undefined;
}

/** A forecast, or what it is made from, that is cut short, damaged, out of reach, or written for a newer release. */
export class ForecastError extends Error {
  override readonly name = "ForecastError";
}
