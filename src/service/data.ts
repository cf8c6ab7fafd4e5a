import type { Degrees } from "../atmosphere/units.ts";
import type { LoadedGrid } from "../grid/loaded-grid.ts";
import type { ModelData } from "../models/model.ts";
import type { ModelName } from "../models/registry.ts";
import type { Fields } from "../query/fields.ts";
import { whereabouts } from "../query/resolve/position.ts";
import { modelInputsOf } from "../query/resolve/site.ts";

/** What is at hand. Everything below the doors answers from this alone, and never waits. */
export interface Data extends ModelData {
  /** By model. Absent at an entry point that only computes. */
  readonly grids?: ReadonlyMap<string, LoadedGrid>;
}

export const NO_DATA: Data = {};

export interface PlaceAndDate {
  readonly latitude: Degrees;
  readonly longitude: Degrees;
  /** Unix milliseconds. */
  readonly date: number;
}

/** What a query would use, if it were at hand. */
export interface Need {
  /** The model whose grid. */
  readonly grid?: ModelName | undefined;
  /** The forecast's tile for a place, if it covers the date. */
  readonly forecast?: PlaceAndDate | undefined;
}

/**
 * A door's way to its data. The door asks `needOf` a query, loads that unless it `has` it, and only then answers.
 *
 * @example
 * const need = needOf(fields);
 * if (!source.has(need)) await source.load([need]);
 * answerAt(fields, prepareSite(fields, source));
 */
export interface DataSource extends Data {
  /** Whether there is nothing left to load for a need, be it at hand or not to be had. */
  has(need: Need): boolean;
  load(needs: readonly Need[]): Promise<void>;
}

function forecastNeed(fields: Fields): PlaceAndDate | undefined {
  const { latitude, longitude } = whereabouts(fields);
  const { date } = fields;
  return latitude === undefined || longitude === undefined || date === undefined
    ? undefined
    : { latitude, longitude, date };
}

/** Whether data that arrives at run time could change the answer, now or after the next update. */
export function dependsOnData(fields: Fields): boolean {
  return modelInputsOf(fields)?.model.data !== undefined;
}

/** It adds no fault to the query: answering it does that. */
export function needOf(fields: Fields): Need {
  const inputs = modelInputsOf(fields);
  return {
    grid: fields.method === "exact" ? undefined : inputs?.gridModel,
    forecast: inputs?.model.data === "forecast" ? forecastNeed(fields) : undefined,
  };
}
