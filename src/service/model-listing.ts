import type { ElevationType } from "../atmosphere/units.ts";
import { DEFAULT_MODEL, MODELS, type ModelName, NAMED_MODELS } from "../models/registry.ts";
import type { ParameterName } from "../query/query.ts";
import { inputsOf } from "../query/resolve/inputs.ts";
import type { Data, Need } from "./data.ts";

interface Limits {
  readonly min: number;
  readonly max: number;
}

export interface ModelDescription {
  readonly name: ModelName;
  readonly title: string;
  readonly source: string;
  readonly default: boolean;
  /** The model's own type, to which `elevation` applies. */
  readonly elevationType: ElevationType;
  /** Degrees. */
  readonly elevation: Limits;
  /** Metres above sea level. */
  readonly height: Limits;
  /** Inputs that it must have, besides the elevation. */
  readonly needs: readonly ParameterName[];
  /** Inputs that it uses if they are given. */
  readonly optional: readonly ParameterName[];
  /** What its grid covers, if it has one, and the grid's largest error in metres. */
  readonly grid: { readonly elevation: Limits; readonly height: Limits; readonly maxError: number } | null;
}

function limits({ min, max }: Limits): Limits {
  return { min, max };
}

/** What `describeModels` needs. */
export const LISTING_NEEDS: readonly Need[] = MODELS.filter((model) => model.grid).map(({ name }) => ({
  grid: name,
}));

export function describeModels(data: Data): ModelDescription[] {
  return NAMED_MODELS.map((model): ModelDescription => {
    const grid = data.grids?.get(model.name);
    return {
      name: model.name,
      title: model.title,
      source: model.source,
      default: model === DEFAULT_MODEL,
      elevationType: model.elevationType,
      elevation: { min: model.elevation[0], max: model.elevation[1] },
      height: { min: model.height[0], max: model.height[1] },
      needs: model.needs,
      optional: inputsOf(model.name).optional,
      grid: grid
        ? {
            elevation: limits(grid.rangeError.elevation),
            height: limits(grid.rangeError.height),
            maxError: grid.maxError,
          }
        : null,
    };
  });
}
