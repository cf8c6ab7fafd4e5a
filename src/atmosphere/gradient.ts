import { sinDegrees } from "./sine.ts";
import type { Degrees, Metres } from "./units.ts";

/** How the delay changes with the azimuth: the two coefficients of Chen and Herring (1997). */
export interface Gradient {
  readonly north: Metres;
  readonly east: Metres;
}

/** Chen and Herring's C, for the total delay. */
const GRADIENT_CONSTANT = 0.0032;

/** Of an angle from −90° to 90°. */
function cosineFor(sin: number): number {
  return Math.sqrt(Math.abs(1 - sin * sin));
}

/** Their factor 1 / (sin e · tan e + C) for a geometric elevation, in a form that is finite at the zenith. */
export function gradientMapping(elevation: Degrees): number {
  const sin = sinDegrees(elevation);
  const cos = cosineFor(sin);
  return cos / (sin * sin + GRADIENT_CONSTANT * cos);
}

/** What a gradient adds to the range error in one direction. The elevation is geometric. */
export function gradientDelay({ north, east }: Gradient, elevation: Degrees, azimuth: Degrees): Metres {
  // Half a turn only changes the sign, and brings the azimuth within the range of the quick sine.
  const halfTurns = Math.floor(azimuth / 180 + 0.5);
  const angle = azimuth - 180 * halfTurns;
  const sin = sinDegrees(angle);
  const towards = north * cosineFor(sin) + east * sin;
  return (halfTurns & 1 ? -towards : towards) * gradientMapping(elevation);
}
