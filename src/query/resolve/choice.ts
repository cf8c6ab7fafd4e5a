import { ForecastError } from "../../models/forecast/tiles.ts";
import { DataGap, type Model, type ModelData, type Warning } from "../../models/model.ts";
import type { ModelName } from "../../models/registry.ts";
import type { Fields } from "../fields.ts";
import { within } from "../unit-hints.ts";
import { inputsOf } from "./inputs.ts";
import type { Position } from "./position.ts";

/** Why a model that has its inputs cannot serve the site, as a sentence. */
function obstacle(model: Model, fields: Fields, position: Position, data: ModelData): string | undefined {
  const { latitude, longitude, height } = position;
  // A query with faults gets no answer, and is best described by the model that its inputs point to.
  if (height === undefined) return undefined;
  if (!within(height, model.height)) return `${model.name} covers heights of ${model.height.join(" to ")} m.`;
  if (fields.faults.length > 0) return model.data ? "The query has faults." : undefined;
  try {
    const found = model.dataAt?.({ latitude, longitude, height, date: fields.date }, data);
    return found instanceof DataGap ? found.detail : undefined;
  } catch (error) {
    if (error instanceof ForecastError) return error.message;
    throw error;
  }
}

/** The first candidate that has its inputs and data for the site; or else the last, to say what is wrong. */
export function chooseModel(
  candidates: readonly Model<ModelName>[],
  fields: Fields,
  position: Position,
  data: ModelData,
  warnings: Warning[],
): Model<ModelName> {
  let whyNoForecast: string | undefined;
  const found = candidates.find((model) => {
    if (!inputsOf(model.name).satisfiedBy(fields) || (model.data && !data[model.data])) return false;
    const reason = obstacle(model, fields, position, data);
    if (model.data === "forecast") whyNoForecast = reason;
    return reason === undefined;
  });
  const chosen = found ?? candidates[candidates.length - 1];
  if (whyNoForecast) {
    warnings.push({ code: "no-forecast", detail: `${chosen.name} answers in place of forecast: ${whyNoForecast}` });
  }
  return chosen;
}
