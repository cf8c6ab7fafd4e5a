// Written by `npm run fit`. Do not edit.
// First values.
import type { ErrorScales } from "./base.ts";

export const ERROR_SCALES: Record<"climate" | "forecast", ErrorScales> = {climate:{distance:1200000,height:6000,age:100000000},forecast:{distance:140000,height:3000,age:21600000}};
