import type { Degrees } from "../../atmosphere/units.ts";
import type { Area } from "./area.ts";
import type { WeatherField } from "./weather-field.ts";

// What the model asks of a forecast. src/forecast implements it, so the model carries no reader.

/** The sources of format 1. A file of format 2 describes its own, which may have any name. */
export const FORECAST_SOURCES: readonly ForecastSource[] = ["gfs", "vmf3", "vmf1"];
export type ForecastSource = string;

export interface SourceTraits {
  /** Whether it knows the air above its ground. If not, the file holds the ground's delays carried up. */
  readonly upperAir: boolean;
  /** Whether its steps look ahead from the run's start, or are each an analysis of their own. */
  readonly looksAhead: boolean;
  /** To show wherever the delays are shown. */
  readonly credit: string;
}

/** One run of a weather model. Instants are Unix milliseconds. */
export interface ForecastRun {
  readonly source: ForecastSource;
  /** When the run began. VMF grids are a series of analyses, and this is the first. */
  readonly run: number;
  /** The instants that it holds, ascending. It covers the first to the last, both included. */
  readonly times: readonly number[];
  /** Absent if it covers the globe. */
  readonly area?: Area | undefined;
  /** May be absent for one of `FORECAST_SOURCES`. Read it with `traitsOf`. */
  readonly traits?: SourceTraits | undefined;
}

/** A time that is covered without a break, both ends included. */
export interface Period<Instant = number> {
  readonly from: Instant;
  readonly to: Instant;
}

/** A run as users see it. Instants are ISO 8601, in UTC. */
export interface ForecastSpan extends Period<string> {
  readonly source: ForecastSource;
  /** When the run began. */
  readonly run: string;
}

export function iso(time: number): string {
  return new Date(time).toISOString();
}

export function spanOf({ source, run, times }: ForecastRun): ForecastSpan {
  return { source, run: iso(run), from: iso(times[0]), to: iso(times[times.length - 1]) };
}

/** Its `times` may be only those of its run that lie around the date for which it was asked. */
export interface ForecastTile extends ForecastRun, WeatherField {
  /** Between its nodes, from west to east. */
  readonly spacing: Degrees;
}

/** The tile that answers at a place and date, or the two between which the date lies. */
export interface ForecastAt {
  /** Of the run that had started by the date. */
  readonly tile: ForecastTile;
  /** Of the next run. It is set only for a date after `from` and before that run's first step. */
  readonly next?: ForecastTile | undefined;
  /** With `next`: the last step of `tile` before the next run. */
  readonly from?: number | undefined;
}

export interface Position {
  readonly latitude: Degrees;
  readonly longitude: Degrees;
}

/** What a set of runs covers, for telling a user why a place or a date is not answered. */
export interface Coverage {
  /** In order of their starts. A run's `box` is set if only one tile of it was opened. */
  readonly runs: readonly (ForecastRun & { readonly box?: Area | undefined })[];
  /** In order of time: at one place, or else anywhere. */
  covers(place?: Position): readonly Period[];
}

/** Runs, and those of their tiles that are loaded. */
export interface ForecastTiles {
  readonly catalogue: Coverage;
  /**
   * Undefined if no run covers the place and date, or its tile is not loaded.
   * @throws ForecastError if the tile is damaged or could not be read.
   */
  forecastAt(latitude: Degrees, longitude: Degrees, date: number): ForecastAt | undefined;
}

/** A forecast, or what it is made from, that is cut short, damaged, out of reach, or written for a newer release. */
export class ForecastError extends Error {
  override readonly name = "ForecastError";
}
