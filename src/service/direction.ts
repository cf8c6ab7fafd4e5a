import { type Degrees, type Metres, RADIANS_PER_DEGREE } from "../atmosphere/units.ts";
import type { Gradient } from "../models/model.ts";

/** Where a satellite is seen. Without an azimuth it stands for the mean over all directions at that elevation. */
export interface Direction {
  readonly elevation: Degrees;
  /** From north through east. */
  readonly azimuth?: Degrees | undefined;
}

/** Chen and Herring (1997), for the total delay. */
const GRADIENT_CONSTANT = 0.0032;

/** What a gradient adds to the range error in one direction. The elevation is geometric. */
export function gradientDelay({ north, east }: Gradient, elevation: Degrees, azimuth: Degrees): Metres {
  const sin = Math.sin(elevation * RADIANS_PER_DEGREE);
  const cos = Math.sqrt(1 - sin * sin);
  const bearing = azimuth * RADIANS_PER_DEGREE;
  // This is 1 / (sin e · tan e + C), in a form that is finite at the zenith.
  return ((north * Math.cos(bearing) + east * Math.sin(bearing)) * cos) / (sin * sin + GRADIENT_CONSTANT * cos);
}
