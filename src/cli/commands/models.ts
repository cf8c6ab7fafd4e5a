import { QueryError } from "../../query/errors.ts";
import { describeModels, LISTING_NEEDS, type ModelDescription } from "../../service/model-listing.ts";
import { CommandData } from "../data.ts";
import type { Flags } from "../flags.ts";

import { writeWhole } from "../io/output.ts";
import { labelled } from "../layout.ts";

function readable(model: ModelDescription): string {
  const { elevation, height, grid } = model;
  const details = labelled([
    ["  Elevation", `${elevation.min} to ${elevation.max}°, ${model.elevationType}`],
    ["  Height", `${height.min} to ${height.max} m`],
    ["  Needs", ["elevation", ...model.needs].join(", ")],
    ["  Can use", model.optional.join(", ")],
    ["  Grid", grid ? `from ${grid.elevation.min}°, up to ${grid.height.max} m, within ${grid.maxError} m` : undefined],
    ["  Source", model.source],
  ]);
  return `${model.name}${model.default ? " (default)" : ""}: ${model.title}\n${details}`;
}

export async function runModels(flags: Flags): Promise<void> {
  const { fields, format } = flags.read([]);
  if (!fields.isEmpty || (format && format !== "json")) fields.fault("query", "models takes no flag but --json.");
  if (fields.faults.length > 0) throw new QueryError(fields.faults);
  const data = await CommandData.open(flags);
  await data.load(LISTING_NEEDS);
  const models = describeModels(data);
  await writeWhole(undefined, format, format ? JSON.stringify({ models }) : models.map(readable).join("\n"));
}
