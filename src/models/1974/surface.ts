import { localMonth, SEASONS } from "../../atmosphere/calendar.ts";
import { sinDegrees } from "../../atmosphere/sine.ts";
import { type Degrees, METRES_PER_FOOT, type Metres, type NUnits } from "../../atmosphere/units.ts";
import type { Place } from "../inputs.ts";
import { type Level, NO_WARNINGS, type Range, type Warning } from "../model.ts";

/** The ground under an observer, as Altshuler and Kalaghan's report describes it. */
export interface Surface {
  readonly level: Level;
  readonly refractivity: NUnits;
  readonly ground: Metres;
  readonly warnings: readonly Warning[];
}

/** 15,000 ft. Equation 5 is a fit to ground stations, and turns negative near 10 km. */
export const HIGHEST_GROUND: Metres = 4572;
export const REFRACTIVITY_RANGE: Range = [150, 500];
/** Section 3.2. */
export const GLOBAL_MEAN: NUnits = 324.8;
const MIDDLE_LATITUDE: Degrees = 45;

/** Equation 5, given sin²(πM/12) and cos(πM/12). */
function equation5(ground: Metres, latitude: Degrees, sinSquared: number, cos: number): NUnits {
  const feet = ground / METRES_PER_FOOT;
  return (
    369.03 +
    feet * (-0.01053 + 0.0016 * sinSquared + 0.00063 * cos) +
    Math.abs(latitude) * (-0.92442 + 0.19361 * sinSquared - 0.05958 * cos)
  );
}

/** The mean of cos(πM/12) over the seasons' M of 1.5, 4.5, 7.5 and 10.5 is 0, and that of sin² is 1/2. */
const ANNUAL_SIN_SQUARED = 0.5;

const GROUND_CAPPED: readonly Warning[] = [
  {
    code: "ground-capped",
    detail: "The ground is taken to be at 4572 m, the highest this model allows. For an aircraft, give groundHeight.",
    parameter: "height",
  },
];
const GROUND_UNUSED: readonly Warning[] = [
  {
    code: "unused-input",
    detail: "groundHeight is not used without a latitude, a time of year or a refractivity.",
    parameter: "groundHeight",
  },
];

/** Chooses the level from what is known. Measured weather arrives as `place.refractivity`. */
export function surfaceAt(place: Place): Surface {
  const { latitude, season } = place;
  const given = place.groundHeight ?? place.height;
  const ground = Math.min(given, HIGHEST_GROUND);
  const warnings = given > HIGHEST_GROUND ? GROUND_CAPPED : NO_WARNINGS;
  if (place.refractivity !== undefined) return { level: "A", refractivity: place.refractivity, ground, warnings };

  const month = season === undefined ? localMonth(place, latitude ?? 0) : 1.5 + 3 * SEASONS.indexOf(season);
  if (month !== undefined) {
    const cos = sinDegrees(90 - 15 * month);
    const refractivity = equation5(ground, latitude ?? MIDDLE_LATITUDE, 1 - cos * cos, cos);
    return { level: latitude === undefined ? "C" : "B", refractivity, ground, warnings };
  }
  if (latitude !== undefined) {
    return { level: "C", refractivity: equation5(ground, latitude, ANNUAL_SIN_SQUARED, 0), ground, warnings };
  }
  return {
    level: "D",
    refractivity: GLOBAL_MEAN,
    ground: Math.min(place.height, 0),
    warnings: place.groundHeight === undefined ? NO_WARNINGS : GROUND_UNUSED,
  };
}
