// An ascent through the invented atmosphere, written as the University of Wyoming writes its CSV.
import { saturationPressure } from "../../src/atmosphere/refractivity.ts";
import { ZERO_CELSIUS } from "../../src/atmosphere/units.ts";
import { airAtHeight, inventedColumn } from "./invented-atmosphere.ts";

export const LAUNCH = { latitude: -12.5, longitude: -77.25, date: Date.UTC(2026, 11, 20, 12), height: 200 };

const HEADER =
  "time,longitude,latitude,pressure_hPa,geopotential height_m,temperature_C,dew point temperature_C," +
  "ice point temperature_C,relative humidity_%,humidity wrt ice_%,mixing ratio_g/kg,wind direction_degree,wind speed_m/s";
/** Metres a second. */
const CLIMB = 5;

/** The inverse of `saturationPressure`, by bisection. */
function dewPointOf(vapourPressure: number, pressure: number): number {
  let [low, high] = [-130, 50];
  while (high - low > 1e-4) {
    const middle = (low + high) / 2;
    if (saturationPressure(middle, pressure) < vapourPressure) low = middle;
    else high = middle;
  }
  return low;
}

/** Levels at even steps of height, rounded as a real file's are. */
export function wyomingCsv(levels: number, top = 30_200): string {
  const { latitude, longitude, date } = LAUNCH;
  const column = inventedColumn(latitude, longitude, date);
  const rows = Array.from({ length: levels }, (_, i) => {
    const height = Math.round(LAUNCH.height + ((top - LAUNCH.height) * i) / (levels - 1));
    const { pressure, temperature, vapourPressure } = airAtHeight(column, height);
    const celsius = temperature - ZERO_CELSIUS;
    const time = new Date(date + (1000 * (height - LAUNCH.height)) / CLIMB)
      .toISOString()
      .slice(0, 19)
      .replace("T", " ");
    const humidity = (100 * vapourPressure) / saturationPressure(celsius, pressure);
    const weather = [pressure.toFixed(1), height, celsius.toFixed(1), dewPointOf(vapourPressure, pressure).toFixed(1)];
    return [
      time,
      longitude.toFixed(4),
      latitude.toFixed(4),
      ...weather,
      "",
      humidity.toFixed(0),
      "",
      "",
      270,
      5.5,
    ].join();
  });
  return `${[HEADER, ...rows].join("\n")}\n`;
}
