import { sinDegrees } from "./sine.ts";
import type { Degrees, Metres } from "./units.ts";

/** How the delay changes with the azimuth: the two coefficients of Chen and Herring (1997). */
export interface Gradient {
  readonly north: Metres;
  readonly east: Metres;
}

/** Chen and Herring's C, for the total delay. */
const GRADIENT_CONSTANT = 0.0032;

/** Their factor 1 / (sin e · tan e + C) for a geometric elevation, in a form that is finite at the zenith. */
export function gradientMapping(elevation: Degrees): number {
  const sin = sinDegrees(elevation);
  const cos = Math.sqrt(Math.max(1 - sin * sin, 0));
  return cos / (sin * sin + GRADIENT_CONSTANT * cos);
}
