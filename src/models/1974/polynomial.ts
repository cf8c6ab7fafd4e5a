import { type Degrees, METRES_PER_FOOT, type Metres, type NUnits } from "../../atmosphere/units.ts";
import type { Range } from "../model.ts";

export const ELEVATION_RANGE: Range = [5, 90];
export const HEIGHT_RANGE: Range = [-500, 18_000];

/** Equation 2: G. */
export function elevationFactor(apparentElevation: Degrees): number {
  const inverse = 1 / apparentElevation;
  const fromThirty = apparentElevation - 30;
  return (
    (0.1556 + inverse * (138.8926 + inverse * (-105.0574 + inverse * 31.507))) * (1 + 1e-4 * fromThirty * fromThirty)
  );
}

/** Equations 3 and 4 with the report's errata: H·F, in metres. Times G it is the range error (equation 1). */
export function siteFactor(height: Metres, surfaceRefractivity: NUnits): Metres {
  const kilofeet = Math.max(height, 0) / (1000 * METRES_PER_FOOT);
  const inverse = 1 / (kilofeet + 8.6286);
  const h = 0.0097 + inverse * (-2.08809 + inverse * (122.73592 - inverse * 703.82166));
  const c0 = 3.28084;
  const fromCentre = surfaceRefractivity - 315;
  const f =
    c0 *
    (6.81758 / (kilofeet + c0) + 0.3048 * (kilofeet + c0) + 0.00423 * surfaceRefractivity - 1.33333) *
    (1 - 1.41723e-6 * fromCentre * fromCentre);
  // Below sea level H·F falls where the truth rises, so the extra air is added as a uniform layer.
  const belowSeaLevel = height < 0 ? (-1e-6 * surfaceRefractivity * height) / elevationFactor(90) : 0;
  return METRES_PER_FOOT * h * f + belowSeaLevel;
}
