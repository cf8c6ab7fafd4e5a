import { sinDegrees } from "./sine.ts";
import type { Degrees, Hectopascals, Metres } from "./units.ts";

export type Kelvin = number;

/** m/s². */
export const STANDARD_GRAVITY = 9.80665;
/** m/s², at the centre of mass of the air above sea level at 45°. */
export const COLUMN_GRAVITY = 9.784;
/** Thayer's (1974) constants, in K/hPa and K²/hPa. `K2_PRIME` leaves out what the hydrostatic part counts. */
export const K1 = 77.604;
export const K2_PRIME = 64.79 - (K1 * 18.0152) / 28.9644;
export const K3 = 377_600;

export function cosTwiceLatitude(latitude: Degrees): number {
  const sin = sinDegrees(latitude);
  return 1 - 2 * sin * sin;
}

/** The mean gravity of the air above a height, over `COLUMN_GRAVITY` (Saastamoinen 1972). */
export function gravityFactor(cos2Latitude: number, height: Metres): number {
  return 1 - 0.00266 * cos2Latitude - 2.8e-7 * height;
}

/** Saastamoinen's, with the constant of Davis et al. (1985). */
export function hydrostaticDelay(pressure: Hectopascals, gravity: number): Metres {
  return (0.0022768 * pressure) / gravity;
}

/** Saastamoinen (1972). */
export function saastamoinenWetDelay(temperature: Kelvin, vapourPressure: Hectopascals): Metres {
  return 0.002277 * (1255 / temperature + 0.05) * vapourPressure;
}

/** Askne and Nordius (1987). `gasOverGravity` is the gas constant of dry air over gravity, in m/K. */
export function askneWetDelay(
  vapourPressure: Hectopascals,
  meanTemperature: Kelvin,
  vapourDecrease: number,
  gasOverGravity: number,
): Metres {
  return (1e-6 * (K2_PRIME + K3 / meanTemperature) * gasOverGravity * vapourPressure) / (vapourDecrease + 1);
}
