import { HIGHEST_GROUND } from "../../models/1974/surface.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import { DataGap, type Model, type ModelData, type Warning } from "../../models/model.ts";
import type { ModelName } from "../../models/registry.ts";
import { listed } from "../../support/wording.ts";
import type { Fields } from "../fields.ts";
import { namesIn, WEATHER } from "../masks.ts";
import { within } from "../unit-hints.ts";
import { basePlace, dataAtBase } from "./base.ts";
import { inputsOf, type ModelInputs } from "./inputs.ts";
import type { Position } from "./position.ts";
import { describeWeatherPart, missingWeather } from "./weather.ts";

/** Why a model that has its inputs cannot serve the site. */
function obstacle(model: Model, fields: Fields, position: Position, data: ModelData): DataGap | undefined {
  const { latitude, longitude, height } = position;
  // A query with faults gets no answer, and is best described by the model that its inputs point to.
  if (height === undefined) return undefined;
  if (!within(height, model.height)) {
    return new DataGap("height", `${model.name} covers heights of ${model.height.join(" to ")} m.`);
  }
  if (fields.faults.length > 0) return model.data ? new DataGap("model", "The query has faults.") : undefined;
  try {
    const found = model.dataAt?.({ latitude, longitude, height, date: fields.date }, data);
    if (found instanceof DataGap) return found;
    const base = basePlace(fields);
    const atBase = base && dataAtBase(model, base, data);
    return atBase instanceof DataGap ? atBase : undefined;
  } catch (error) {
    if (error instanceof ForecastError) return new DataGap("model", error.message);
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
  let whyNoForecast: DataGap | undefined;
  const found = candidates.find((model) => {
    if (!inputsOf(model.name).satisfiedBy(fields) || (model.data && !data[model.data])) return false;
    const reason = obstacle(model, fields, position, data);
    if (model.data === "forecast") whyNoForecast = reason;
    return reason === undefined;
  });
  const chosen = found ?? candidates[candidates.length - 1];
  if (whyNoForecast) {
    const detail = `${chosen.name} answers in place of forecast: ${whyNoForecast.detail}`;
    warnings.push({ code: "no-forecast", detail, parameter: whyNoForecast.parameter });
  }
  return chosen;
}

/** Why weather might not be from the level at which this model would take it, as words to follow the weather's names. */
function wrongLevel(inputs: ModelInputs, { height = 0, groundHeight }: Position): string | undefined {
  if (inputs.uses("groundHeight")) {
    return groundHeight === undefined && height > HIGHEST_GROUND ? "from aloft" : undefined;
  }
  const aloft = groundHeight !== undefined && groundHeight < height;
  return aloft ? "that may be the ground's. Leave groundHeight out if it is the antenna's" : undefined;
}

/**
 * The query without the weather that the chosen model cannot use. Whoever asks for a choice cannot know which model
 * will answer, so what that model would refuse or misread is left out with a warning.
 */
export function withUsableWeather(
  fields: Fields,
  inputs: ModelInputs,
  position: Position,
  warnings: Warning[],
): Fields {
  if (!inputs.takesWeather(fields)) return fields;
  const level = wrongLevel(inputs, position);
  const unusable = namesIn(fields.given & WEATHER & (level ? WEATHER : ~inputs.completeWeather(fields)));
  if (unusable.length === 0) return fields;
  const missing = missingWeather(fields, inputs.model).map(describeWeatherPart);
  const reason = level ?? (missing.length > 0 ? `without ${listed(missing, "and")}` : "as given");
  const detail = `${inputs.model.name} does not use ${listed(unusable, "or")} ${reason}.`;
  warnings.push({ code: "unused-input", detail, parameter: unusable[0] });
  return fields.without(unusable);
}
