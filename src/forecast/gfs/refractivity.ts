import { MEAN_RADIUS, relativeGravity, SCALE_PER_KELVIN } from "../../atmosphere/air-column.ts";
import type { Metres } from "../../atmosphere/units.ts";
import { COLUMN_GRAVITY, gravityFactor, type Kelvin, STANDARD_GRAVITY } from "../../atmosphere/zenith.ts";
import { MASS_RATIO } from "./moisture.ts";

/**
 * Rüeger's (2002) "best average" constants for radio waves, in K/hPa and K²/hPa. Thayer's k1, which the published
 * models carry, was extrapolated from light and is 0.11 % smaller.
 */
export const K1 = 77.689;
const K2_PRIME = 71.2952 - K1 * MASS_RATIO;
const K3 = 375_463;

/** The vapour's mean height over an antenna. An error of 1 km in it is one of 0.03 % in the wet delay. */
const VAPOUR_HEIGHT: Metres = 2000;

/** The hydrostatic delay for each hectopascal at a height: 1e-6 · k1 · Rd / g, with the mean gravity of the air above. */
export function hydrostaticPerHectopascal(cos2Latitude: number, height: Metres): Metres {
  return (1e-6 * K1 * SCALE_PER_KELVIN * STANDARD_GRAVITY) / (COLUMN_GRAVITY * gravityFactor(cos2Latitude, height));
}

/** The wet delay that a hectopascal of air adds under standard gravity: 1e-6 · (k2′ + k3 / T) · Rv · q / g. */
export function wetPerHectopascal(temperature: Kelvin, humidity: number): Metres {
  return 1e-6 * (K2_PRIME + K3 / temperature) * (SCALE_PER_KELVIN / MASS_RATIO) * humidity;
}

/** Standard gravity, which GFS assumes everywhere, over the true gravity on the vapour above a height. */
export function wetGravityRatio(cos2Latitude: number, height: Metres): number {
  return (1 + (height + VAPOUR_HEIGHT) / MEAN_RADIUS) ** 2 / relativeGravity(cos2Latitude);
}
