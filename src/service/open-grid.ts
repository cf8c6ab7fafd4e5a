import { GridError } from "../grid/format.ts";
import { loadGrid } from "../grid/loaded-grid.ts";
import { MODELS, type ModelName } from "../models/registry.ts";
import type { Fields } from "../query/fields.ts";
import type { Query, SiteQuery } from "../query/query.ts";
import { readObject } from "../query/text/read.ts";
import { show } from "../support/wording.ts";
import { answerAt, siteFor } from "./answer.ts";
import type { Answer, Site } from "./results.ts";
import { prepareSite } from "./site.ts";

/** One model's precomputed range errors. A query that it does not cover is refused, unless it says `method: "exact"`. */
export interface Grid {
  readonly model: ModelName;
  /** The largest difference from the exact model that the build measured, in metres. */
  readonly maxError: number;
  /** @throws QueryError */
  rangeError(query: Query): Answer;
  /** @throws QueryError */
  createSite(place: SiteQuery): Site;
}

/**
 * Opens a grid file, as served under `/v1/grids` or shipped in this package's `grids` folder.
 *
 * @example
 * const grid = openGrid(bytes);
 * grid.rangeError({ elevation: 5, latitude: 45, season: "summer" }).rangeError; // 25.849
 *
 * @throws GridError if the file is truncated, damaged, or of a newer format.
 */
export function openGrid(bytes: Uint8Array | ArrayBuffer): Grid {
  const loaded = loadGrid(bytes);
  const model = MODELS.find(({ name, grid }) => grid && name === loaded.model)?.name;
  if (!model)
    throw new GridError(
      `The grid is for the model ${show(loaded.model)}, which this release does not have a grid for.`,
    );
  const data = { grids: new Map([[model, loaded]]) };

  function read(query: unknown): Fields {
    const fields = readObject(query);
    if (!fields.has("model")) fields.model = model;
    else if (fields.model !== undefined && fields.model !== model) {
      fields.fault("model", `model is ${fields.model}, but this grid is for ${model}.`);
    }
    fields.method ??= "grid";
    return fields;
  }

  return {
    model,
    maxError: loaded.maxError,
    rangeError(query: Query): Answer {
      const fields = read(query);
      return answerAt(fields, prepareSite(fields, data));
    },
    createSite: (place: SiteQuery): Site => siteFor(read(place), data),
  };
}
