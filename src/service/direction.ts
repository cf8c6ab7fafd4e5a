import { type Gradient, gradientMapping } from "../atmosphere/gradient.ts";
import { type Degrees, type Metres, RADIANS_PER_DEGREE } from "../atmosphere/units.ts";

/** Where a satellite is seen. Without an azimuth it stands for the mean over all directions at that elevation. */
export interface Direction {
  readonly elevation: Degrees;
  /** From north through east. */
  readonly azimuth?: Degrees | undefined;
}

/** What a gradient adds to the range error in one direction. The elevation is geometric. */
export function gradientDelay({ north, east }: Gradient, elevation: Degrees, azimuth: Degrees): Metres {
  const bearing = azimuth * RADIANS_PER_DEGREE;
  return (north * Math.cos(bearing) + east * Math.sin(bearing)) * gradientMapping(elevation);
}
