import type { LoadedGrid } from "../grid/loaded-grid.ts";
import type { ModelName } from "../models/registry.ts";
import type { Fields } from "../query/fields.ts";
import { modelInputsOf } from "../query/resolve/site.ts";

/** What is at hand. Everything below the doors answers from this alone, and never waits. */
export interface Data {
  /** By model. Absent at an entry point that only computes. */
  readonly grids?: ReadonlyMap<string, LoadedGrid>;
}

export const NO_DATA: Data = {};

/** What a query would use, if it were at hand. */
export interface Need {
  /** The model whose grid. */
  readonly grid?: ModelName | undefined;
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

/** It adds no fault to the query: answering it does that. */
export function needOf(fields: Fields): Need {
  const model = modelInputsOf(fields)?.model;
  return { grid: model?.grid && fields.method !== "exact" ? model.name : undefined };
}
