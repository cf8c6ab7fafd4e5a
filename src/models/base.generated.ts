// Written by `npm run fit`. Do not edit.
// Fitted to GNSS stations in Europe, and in height to radiosonde ascents.
import type { ErrorScales } from "./base.ts";

export const ERROR_SCALES: Record<"climate" | "forecast", ErrorScales> = {
  climate: {"distance":1300000,"height":24000,"age":110000000},
  forecast: {"distance":240000,"height":11000,"age":32000000},
};
