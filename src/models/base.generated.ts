// Written by `npm run fit`. Do not edit.
// Fitted to GNSS stations in Europe, and in height to radiosonde ascents.
import type { ErrorScales } from "./base.ts";

export const ERROR_SCALES: Record<"climate" | "forecast", ErrorScales> = {
  climate: {"distance":1200000,"height":17000,"age":77000000},
  forecast: {"distance":150000,"height":6800,"age":21000000},
};
