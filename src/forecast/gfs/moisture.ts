import { type Hectopascals, ZERO_CELSIUS } from "../../atmosphere/units.ts";
import type { Kelvin } from "../../atmosphere/zenith.ts";

/** The molar mass of water over that of dry air. */
export const MASS_RATIO = 18.0152 / 28.9644;
/** Celsius. */
const ALL_ICE = -20;

/**
 * What a relative humidity is relative to. Up to v16, GFS's is `mixed`: over water above 0 °C, over ice below −20 °C, and
 * a linear blend between. v17's is over `water` at every temperature.
 */
export type Saturation = "mixed" | "water";

/** Buck's (1981) forms for pure vapour, which ITU-R P.453 also gives. GFS applies no enhancement factor. */
export function saturationPressure(temperature: Kelvin, saturation: Saturation): Hectopascals {
  const t = temperature - ZERO_CELSIUS;
  const liquid = saturation === "water" ? 1 : Math.min(Math.max(1 - t / ALL_ICE, 0), 1);
  const overWater = liquid > 0 ? 6.1121 * Math.exp(((18.678 - t / 234.5) * t) / (t + 257.14)) : 0;
  const overIce = liquid < 1 ? 6.1115 * Math.exp(((23.036 - t / 333.7) * t) / (t + 279.82)) : 0;
  return liquid * overWater + (1 - liquid) * overIce;
}

/** In kg/kg, from a relative humidity in per cent. */
export function specificHumidity(
  relative: number,
  temperature: Kelvin,
  pressure: Hectopascals,
  saturation: Saturation,
): number {
  const vapour = 0.01 * relative * saturationPressure(temperature, saturation);
  return (MASS_RATIO * vapour) / (pressure - (1 - MASS_RATIO) * vapour);
}

/** The inverse of `specificHumidity`. */
export function relativeHumidity(
  specific: number,
  temperature: Kelvin,
  pressure: Hectopascals,
  saturation: Saturation,
): number {
  const vapour = (specific * pressure) / (MASS_RATIO + (1 - MASS_RATIO) * specific);
  return (100 * vapour) / saturationPressure(temperature, saturation);
}

/** The temperature at which dry air would be as dense. */
export function virtualTemperature(temperature: Kelvin, specific: number): Kelvin {
  return temperature * (1 + (1 / MASS_RATIO - 1) * specific);
}
