import { maskOf } from "./parameters.ts";

// Sets of parameters, to test against `Fields.given`.
export const ELEVATION = maskOf("elevation");
export const HEIGHT = maskOf("height");
export const HEIGHT_REFERENCE = maskOf("heightReference");
export const GROUND_HEIGHT = maskOf("groundHeight");
export const LATITUDE = maskOf("latitude");
export const LONGITUDE = maskOf("longitude");
export const GEODETIC = LATITUDE | LONGITUDE | HEIGHT;
export const ECEF = maskOf("x", "y", "z");
export const TIME = maskOf("season", "month", "date");
export const REFRACTIVITY = maskOf("refractivity");
export const PRESSURE = maskOf("pressure");
export const TEMPERATURE = maskOf("temperature");
export const HUMIDITY = maskOf("humidity");
export const MOISTURE = maskOf("humidity", "dewPoint", "vapourPressure");
export const WEATHER = PRESSURE | TEMPERATURE | MOISTURE;
export const MODEL = maskOf("model");
export const UNITS = maskOf("units");

export function moreThanOne(mask: number): boolean {
  return (mask & (mask - 1)) !== 0;
}
