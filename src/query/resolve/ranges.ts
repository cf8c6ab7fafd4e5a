import { type Degrees, type ElevationType, type Metres, RADIANS_PER_DEGREE } from "../../atmosphere/units.ts";
import type { ModelListing, Warning } from "../../models/model.ts";
import { STANDALONE_MODELS } from "../../models/registry.ts";
import { listed, show } from "../../support/wording.ts";
import type { Fault } from "../errors.ts";
import { inUnits } from "../quantities.ts";
import type { Units } from "../query.ts";
import { within } from "../unit-hints.ts";

/** Refraction lifts a satellite by less than this everywhere. */
const MAX_REFRACTION: Degrees = 3;
const RIGHT_ANGLE_IN_RADIANS = 1.571;

const PROFILE_COVERS = " Model profile covers it too, and is more accurate, given a forecast or a sounding.";

function coveredBy(value: number, range: "elevation" | "height"): string {
  const names = STANDALONE_MODELS.filter((model) => within(value, model[range])).map((model) => model.name);
  return names.length > 0 ? ` Use model ${listed(names, "or")} for it.` : " No model covers it.";
}

function asRadians(elevation: number): string {
  return `If it is in radians, give ${(elevation / RADIANS_PER_DEGREE).toFixed(2)} (degrees).`;
}

/** Whether an elevation is out of a model's range whatever the site, and so needs no converting to be refused. */
export function beyondReach(model: ModelListing, type: ElevationType | undefined, elevation: Degrees): boolean {
  const lift = type === "geometric" && model.elevationType === "apparent" ? MAX_REFRACTION : 0;
  return elevation < model.elevation[0] - lift || elevation > model.elevation[1];
}

/** `own` is the elevation after conversion to the model's own type, where it was converted. */
export function elevationFault(model: ModelListing, elevation: Degrees, own: Degrees = elevation): Fault {
  const [min, max] = model.elevation;
  let converted = "";
  if (own !== elevation)
    converted = own < 0 && min === 0 ? " (below the horizon)" : ` (${own.toFixed(4)}° ${model.elevationType})`;
  let hint = "";
  if (elevation > 360) hint = " Elevation is the satellite's angle above the horizon; did you mean height?";
  else if (elevation > max) hint = " Elevation is measured up from the horizon; is this an azimuth, or a height?";
  else if (elevation <= RIGHT_ANGLE_IN_RADIANS && elevation / RADIANS_PER_DEGREE >= min)
    hint = ` ${asRadians(elevation)}`;
  const range = `${min} to ${max} degrees of ${model.elevationType} elevation`;
  const traceable = own >= 0 && own < min;
  const other = elevation > max ? "" : coveredBy(own, "elevation") + (traceable ? PROFILE_COVERS : "");
  return {
    parameter: "elevation",
    detail: `elevation is ${show(elevation)}${converted}, but ${model.name} covers ${range}.${hint}${other}`,
  };
}

/** An elevation that is valid in degrees but far likelier to be in radians. */
export function radiansWarning(elevation: Degrees): Warning | undefined {
  if (!(elevation > 0 && elevation <= RIGHT_ANGLE_IN_RADIANS)) return undefined;
  const detail = `elevation ${show(elevation)} is read as degrees. ${asRadians(elevation)}`;
  return { code: "elevation-low", detail, parameter: "elevation" };
}

export function showLength(length: Metres, units: Units): string {
  return `${show(Number(inUnits(length, units).toFixed(4)))} ${units}`;
}

export function heightDetail(model: ModelListing, subject: string, height: Metres, units: Units): string {
  const range = `${showLength(model.height[0], units)} to ${showLength(model.height[1], units)}`;
  return `${subject} ${showLength(height, units)} above sea level, but ${model.name} covers ${range}.${coveredBy(height, "height")}`;
}
