import type { Celsius, Hectopascals, Metres } from "./units.ts";

// The ICAO standard atmosphere, with its isothermal layer carried upwards. It is a yardstick for
// whether measured weather is plausible, and enters no range error.
const TROPOPAUSE: Metres = 11_000;

export function isaPressure(height: Metres): Hectopascals {
  if (height > TROPOPAUSE) return 226.32 * Math.exp((TROPOPAUSE - height) / 6341.6);
  return 1013.25 * (1 - 2.25577e-5 * height) ** 5.25588;
}

export function isaTemperature(height: Metres): Celsius {
  return 15 - 0.0065 * Math.min(height, TROPOPAUSE);
}
