import type { LoadedGrid } from "../grid/loaded-grid.ts";
import type { ModelData, PlaceAndDate } from "../models/model.ts";
import type { ModelName } from "../models/registry.ts";
import type { Fields } from "../query/fields.ts";
import { eastOfMinus180, whereabouts } from "../query/resolve/position.ts";
import { modelInputsOf } from "../query/resolve/site.ts";

/** The data that is loaded. The code under the entry points answers from this alone, and never waits. */
export interface Data extends ModelData {
  /** By model. Absent at an entry point that only computes. */
  readonly grids?: ReadonlyMap<string, LoadedGrid>;
}

export const NO_DATA: Data = {};

export type { PlaceAndDate };

/** What a query would use, if it were loaded. */
export interface Need {
  /** The model whose grid. */
  readonly grid?: ModelName | undefined;
  /** The forecast's tiles for these, where it covers them: the receiver's place, then those of base stations. */
  readonly places?: readonly PlaceAndDate[] | undefined;
}

/**
 * How an entry point gets its data. It asks `needOf` a query, loads that unless it `has` it, and only then answers.
 *
 * @example
 * const need = needOf(fields);
 * if (!source.has(need)) await source.load([need]);
 * answerAt(fields, prepareSite(fields, source));
 */
export interface DataSource extends Data {
  /** Whether there is nothing left to load for a need, because it is loaded or does not exist. */
  has(need: Need): boolean;
  load(needs: readonly Need[]): Promise<void>;
}

function forecastPlaces(fields: Fields, { stations }: Data): PlaceAndDate[] | undefined {
  const { latitude, longitude } = whereabouts(fields);
  const { date, baseLatitude, baseLongitude } = fields;
  if (latitude === undefined || longitude === undefined || date === undefined) return undefined;
  const site = { latitude, longitude, date };
  if (baseLatitude === undefined || baseLongitude === undefined)
    return stations ? [site, ...stations.placesNear(site)] : [site];
  return [site, { latitude: baseLatitude, longitude: eastOfMinus180(baseLongitude), date: fields.baseDate ?? date }];
}

/** Whether data that arrives at run time could change the answer, now or after the next update. */
export function dependsOnData(fields: Fields): boolean {
  return modelInputsOf(fields)?.model.data !== undefined;
}

/** It adds no fault to the query: answering it does that. */
export function needOf(fields: Fields, data: Data = NO_DATA): Need {
  const inputs = modelInputsOf(fields, data);
  return {
    grid: fields.method === "exact" ? undefined : inputs?.gridModel,
    places: inputs?.model.data === "forecast" ? forecastPlaces(fields, data) : undefined,
  };
}
