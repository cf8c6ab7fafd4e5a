import { type Celsius, type Hectopascals, type NUnits, ZERO_CELSIUS } from "./units.ts";

/**
 * Saturation vapour pressure over water, ITU-R P.453-13. Hygrometers and weather reports refer to water
 * below freezing too, so the form for ice is not used.
 */
export function saturationPressure(temperature: Celsius, pressure: Hectopascals): Hectopascals {
  const enhancement = 1 + 1e-4 * (7.2 + pressure * (0.032 + 5.9e-6 * temperature * temperature));
  return enhancement * 6.1121 * Math.exp(((18.678 - temperature / 234.5) * temperature) / (temperature + 257.14));
}

/** Radio refractivity of moist air, ITU-R P.453-13. */
export function airRefractivity(pressure: Hectopascals, temperature: Celsius, vapourPressure: Hectopascals): NUnits {
  const kelvin = temperature + ZERO_CELSIUS;
  return (77.6 * (pressure - vapourPressure) + (72 + 3.75e5 / kelvin) * vapourPressure) / kelvin;
}
