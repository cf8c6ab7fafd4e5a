import { geoidHeight } from "../../atmosphere/geoid.ts";
import type { Base, Place } from "../../models/inputs.ts";
import { DataGap, type Model, type ModelData, type SiteData, type Warning } from "../../models/model.ts";
import { STANDALONE_MODELS } from "../../models/registry.ts";
import { listed } from "../../support/wording.ts";
import type { Fields } from "../fields.ts";
import { BASE, BASE_HEIGHT, maskOf, namesIn, ZENITH_DELAY } from "../masks.ts";
import { within } from "../unit-hints.ts";
import type { ModelInputs } from "./inputs.ts";
import { eastOfMinus180, inMetres } from "./position.ts";
import { showLength } from "./ranges.ts";
import { checkedDelay } from "./zenith-delay.ts";

/** A height has no default here: 100 m of it is 3 cm of delay, which is more than a base station corrects. */
const REQUIRED = BASE & ~maskOf("baseDate");

/** The place of the query's base station. Undefined if the query has none, or only a part of one. */
export function basePlace(fields: Fields): Place | undefined {
  const { baseLatitude: latitude, baseLongitude, baseHeight } = fields;
  if (latitude === undefined || baseLongitude === undefined || baseHeight === undefined) return undefined;
  const longitude = eastOfMinus180(baseLongitude);
  const geoid = fields.heightReference === "ellipsoid" ? geoidHeight(latitude, longitude) : 0;
  const height = inMetres(fields, baseHeight, BASE_HEIGHT) - geoid;
  const date = fields.baseDate ?? fields.date;
  if (date !== undefined) return { latitude, longitude, height, date };
  const { season, month } = fields;
  return month === undefined ? { latitude, longitude, height, season } : { latitude, longitude, height, month };
}

export function refuseBase(fields: Fields, { name }: Pick<Model, "name">): undefined {
  const standalone = STANDALONE_MODELS.filter(({ optional }) => optional.includes("baseDelay")).map(({ name }) => name);
  const remedy =
    fields.model === "auto"
      ? "Give auto a latitude and a longitude, and a height that climate covers"
      : `Use model ${listed(["auto", "forecast", ...standalone], "or")}`;
  return fields.fault("baseDelay", `${name} takes no base station. ${remedy}.`);
}

function checkComplete(fields: Fields): void {
  for (const name of namesIn(REQUIRED & ~fields.given)) {
    fields.fault(name, `${name} is missing: a base station needs ${listed(namesIn(REQUIRED), "and")}.`);
  }
  if (fields.has("baseDate") && !fields.has("date")) {
    fields.fault("date", "date is missing: baseDate needs it, to tell how old the base's delay is.");
  }
  if (fields.given & ZENITH_DELAY) {
    const reason = "a delay measured at this antenna needs no base station. Give one of them";
    fields.fault("baseDelay", `baseDelay and zenithDelay conflict: ${reason}.`);
  }
}

/** Checks the base station of a query that has any part of one. Returns undefined if it adds a fault. */
export function resolveBase(fields: Fields, inputs: ModelInputs): Base | undefined {
  const { model } = inputs;
  if (!inputs.uses("baseDelay")) return refuseBase(fields, model);
  checkComplete(fields);
  const place = basePlace(fields);
  if (!place) return undefined;
  if (!within(place.height, model.height)) {
    const [height, min, max] = [place.height, ...model.height].map((each) => showLength(each, fields.units ?? "m"));
    return fields.fault("baseHeight", `baseHeight is ${height} above sea level, but must be ${min} to ${max}.`);
  }
  const delay = checkedDelay(fields, "baseDelay", place.height);
  return delay === undefined ? undefined : { delay, place };
}

/** The model's data at a base station. A gap is worded as the station's, not the receiver's. */
export function dataAtBase(model: Model, place: Place, data: ModelData): SiteData | DataGap | undefined {
  const found = model.dataAt?.(place, data);
  if (!(found instanceof DataGap)) return found;
  return new DataGap(found.parameter === "date" ? "baseDate" : "baseLatitude", `At the base station, ${found.detail}`);
}

export function noBaseWarning({ name, optional }: Model, { date }: Place): Warning {
  let reason = "each is too far in place or time, or its delay is too far from the model's";
  if (date === undefined) reason = "choosing one needs a date";
  if (!optional.includes("baseDelay")) reason = "it takes none";
  return { code: "no-base", detail: `${name} answers without a base station: ${reason}.` };
}
