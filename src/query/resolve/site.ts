import type { Model, Place, Warning } from "../../models/model.ts";
import { DEFAULT_MODEL, MODELS, type ModelName } from "../../models/registry.ts";
import { listed } from "../../support/wording.ts";
import type { Fields } from "../fields.ts";
import {
  ELEVATION,
  GROUND_HEIGHT,
  LATITUDE,
  LONGITUDE,
  MODEL,
  MOISTURE,
  moreThanOne,
  REFRACTIVITY,
  TIME,
  WEATHER,
} from "../masks.ts";
import { namesIn } from "../parameters.ts";
import { resolvePosition } from "./position.ts";
import { beyondReach, elevationFault } from "./ranges.ts";
import { resolveWeather } from "./weather.ts";

/** A query's site, with its values checked against each other and against the model. */
export interface ResolvedSite {
  readonly model: Model<ModelName>;
  readonly place: Place;
  readonly warnings: readonly Warning[];
}

export function findModel(name: string): Model<ModelName> | undefined {
  return MODELS.find((model) => model.name === name);
}

/** Undefined if the name could not be read: ranges and needs are then unknown. */
function modelOf(fields: Fields): Model<ModelName> | undefined {
  if (fields.model !== undefined) return findModel(fields.model);
  return fields.given & MODEL ? undefined : DEFAULT_MODEL;
}

/** Adds a fault for each pair of inputs that exclude each other. */
export function checkConflicts(fields: Fields): void {
  const { given } = fields;
  if (moreThanOne(given & TIME)) conflict(fields, given & TIME, "one of season, month and date");
  if (moreThanOne(given & MOISTURE)) conflict(fields, given & MOISTURE, "one of humidity, dewPoint and vapourPressure");
  if (given & REFRACTIVITY && given & WEATHER) {
    conflict(fields, given & (REFRACTIVITY | WEATHER), "either refractivity or the weather that it follows from");
  }
}

function conflict(fields: Fields, mask: number, allowed: string): void {
  const names = namesIn(mask);
  fields.fault(names[0], `${listed(names, "and")} conflict: give ${allowed}.`);
}

function unusedInputs(fields: Fields, model: Model, levelA: boolean): number {
  let unused = levelA ? TIME : 0;
  if (fields.heightReference !== "ellipsoid") {
    if (levelA) unused |= LATITUDE;
    if (!model.needs.includes("longitude")) unused |= LONGITUDE;
  }
  if (!model.surfaceBased) unused |= GROUND_HEIGHT | REFRACTIVITY;
  if (model.weather.length === 0) unused |= WEATHER;
  return unused & fields.given;
}

/** Returns undefined if there are faults, which are then in `fields.faults`. */
export function resolveSite(fields: Fields): ResolvedSite | undefined {
  if (fields.abandoned) return undefined;
  checkConflicts(fields);
  const model = modelOf(fields);
  if (!model) return undefined;

  const warnings: Warning[] = [];
  const { latitude, longitude, height, groundHeight } = resolvePosition(fields, model);
  const measuredAt = model.surfaceBased && height !== undefined ? (groundHeight ?? height) : height;
  const usesWeather = fields.given & WEATHER && model.weather.length > 0 && !(fields.given & REFRACTIVITY);
  const weather = usesWeather ? resolveWeather(fields, model, measuredAt, warnings) : undefined;
  if (height === undefined || fields.faults.length > 0) return undefined;

  const refractivity = weather?.refractivity ?? fields.refractivity;
  const levelA = model.surfaceBased && refractivity !== undefined;
  const unused = unusedInputs(fields, model, levelA);
  if (unused !== 0) {
    const detail = `${model.name} does not use ${listed(namesIn(unused), "or")}${levelA ? " when the refractivity is known" : ""}.`;
    warnings.push({ code: "unused-input", detail });
  }
  const { season, month, date, pressure, temperature, humidity } = fields;
  const vapourPressure = weather?.vapourPressure;
  return {
    model,
    warnings,
    place: {
      height,
      heightIsZero: !fields.height && fields.x === undefined,
      groundHeight,
      latitude,
      longitude,
      season,
      month,
      date,
      refractivity,
      pressure,
      temperature,
      vapourPressure,
      humidity,
    },
  };
}

/**
 * Adds the fault of an elevation that is missing, or out of range whatever the site. It lets a query with a
 * bad site report all its faults at once; with a good one, the site checks the elevation after conversion.
 */
export function checkElevationAlone(fields: Fields): void {
  const { elevation, elevationType } = fields;
  const model = modelOf(fields);
  if (!(fields.given & ELEVATION)) {
    fields.fault("elevation", "elevation is missing: give the satellite's angle above the horizon, in degrees.");
  } else if (model && elevation !== undefined && beyondReach(model, elevationType, elevation)) {
    fields.fault("elevation", elevationFault(model, elevation).detail);
  }
}
