import type { ForecastOrigin, Warning } from "../../models/model.ts";
import type { ModelName } from "../../models/registry.ts";
import type { Echo } from "../../query/echo.ts";
import type { SiteQuery, Units } from "../../query/query.ts";

/** The parameters of a query that a series does not take: they give one time, or were measured at one. */
export const INSTANT_PARAMETERS = [
  "season",
  "month",
  "date",
  "refractivity",
  "pressure",
  "temperature",
  "humidity",
  "dewPoint",
  "vapourPressure",
  "zenithDelay",
] as const;

/** A place and a span of time. `model` defaults to `auto`. */
export interface SeriesQuery extends Omit<SiteQuery, (typeof INSTANT_PARAMETERS)[number]> {
  /** The first epoch: a `Date`, ISO 8601 text, or Unix seconds or milliseconds. */
  from: Date | string | number;
  /** The last epoch, in the same forms. */
  to: Date | string | number;
  /** The time between epochs, such as `"30min"`. Default `"1h"`. */
  step?: string | undefined;
}

/** What gives every satellite's delay at one time, by the formula in docs/series.md. Lengths are in the series' units. */
export interface SeriesEpoch {
  /** ISO 8601, in UTC. */
  readonly date: string;
  /** The model that answered at this epoch. */
  readonly model: ModelName;
  /** The zenith delays. */
  readonly hydrostatic: number;
  readonly wet: number;
  /** The standard error of their sum. */
  readonly sigma: number;
  /** The coefficients of the hydrostatic mapping function. */
  readonly ah: number;
  readonly bh: number;
  readonly ch: number;
  /** The coefficients of the wet mapping function. */
  readonly aw: number;
  readonly bw: number;
  readonly cw: number;
  /** The gradients. They are 0 from a model that has none. */
  readonly north: number;
  readonly east: number;
  /** The climb over which each zenith delay would fall to 1/e, at the rate at which it falls just above the place. */
  readonly hydrostaticScale: number;
  readonly wetScale: number;
}

export interface Series {
  readonly units: Units;
  /** In order of time, from `from` to `to`. */
  readonly epochs: readonly SeriesEpoch[];
  /** The runs that gave any of the epochs, in order of time. */
  readonly forecasts: readonly ForecastOrigin[];
  readonly input: Echo & { readonly from: string; readonly to: string; readonly step: string };
  /** One of each code, from the first epoch that has it. */
  readonly warnings: readonly Warning[];
}
