import type { BaseUse, Details, ForecastOrigin, Gradient, Warning } from "../models/model.ts";
import type { ModelName } from "../models/registry.ts";
import type { Echo } from "../query/echo.ts";
import type { Fault } from "../query/errors.ts";
import type { Method, Units } from "../query/query.ts";

/** What went into a result beside the model itself. Lengths are in the result's units. */
export interface Sources {
  /** Only with an azimuth, from a model that has gradients. */
  readonly gradient?: Gradient;
  /** Only with a base station. */
  readonly base?: BaseUse;
  /** Only in an answer from a forecast. */
  readonly forecast?: ForecastOrigin;
}

export interface Answer extends Details, Sources {
  /** The one-way excess path, in `units`. Subtract it from a measured range, unless your engine has a model of its own. */
  readonly rangeError: number;
  /** The standard error of `rangeError`, in `units`. */
  readonly sigma: number;
  /** `rangeError` as time, in nanoseconds. */
  readonly delayNs: number;
  readonly units: Units;
  readonly model: ModelName;
  readonly method: Method;
  /** Where ECEF coordinates or an ellipsoidal height put the observer. The height is above sea level, in `units`. */
  readonly position?: { readonly latitude: number; readonly longitude: number; readonly height: number };
  readonly input: Echo;
  readonly warnings: readonly Warning[];
}

/** A place and time with the model's work for it done, ready for any number of satellites. */
export interface Site {
  /** What is doubtful about the site's inputs. Read it once: the methods return bare numbers. */
  readonly warnings: readonly Warning[];
  /** @throws QueryError if the elevation is out of the model's range. */
  rangeError(elevation: number): number;
  /**
   * The range error in one direction. The azimuth is in degrees from north through east, and only `forecast` uses it.
   * @throws QueryError if either angle is out of range.
   */
  rangeErrorAt(elevation: number, azimuth: number): number;
  /**
   * Fills `out` (or a new array) with the range error at each elevation, and returns it.
   * @throws QueryError naming the first elevation that is out of range.
   */
  rangeErrors(elevations: ArrayLike<number>, out?: Float64Array): Float64Array;
  /** The standard error of `rangeError(elevation)`. */
  sigma(elevation: number): number;
}

/** `zenith` and `mapping` are there only in a batch that asks for details. */
export interface RowAnswer extends Pick<Details, "zenith" | "mapping">, Sources {
  readonly rangeError: number;
  readonly sigma: number;
  readonly model: ModelName;
  readonly method: Method;
  /** Only where the row's own units differ from the batch's. */
  readonly units?: Units;
  readonly warnings?: readonly Warning[];
}

export interface RowFailure {
  readonly errors: readonly Fault[];
}

export type RowResult = RowAnswer | RowFailure;

export interface BatchReply {
  readonly units: Units;
  /** How many of `results` are failures. */
  readonly failed: number;
  /** One for each query, in order. */
  readonly results: readonly RowResult[];
}

export interface Table {
  readonly elevations: readonly number[];
  readonly heights: readonly number[];
  /** Indexed [height][elevation]. */
  readonly rangeError: readonly (readonly number[])[];
  readonly sigma: readonly (readonly number[])[];
  readonly units: Units;
  /** The model that answered. `auto` stays only where it chose different models at different heights. */
  readonly model: ModelName;
  /** `mixed` where the grid covers only some of the cells. */
  readonly method: Method | "mixed";
  /** Only if a forecast gave any of the cells. */
  readonly forecast?: ForecastOrigin;
  readonly input: Echo;
  readonly warnings: readonly Warning[];
}
