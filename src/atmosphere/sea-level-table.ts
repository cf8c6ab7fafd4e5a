/** The sea-level climate that the SBAS MOPS (RTCA DO-229, appendix A) and UNB3m share. */
import type { SeasonalRow } from "./latitude-table.ts";

/** hPa. */
export const PRESSURE: SeasonalRow = {
  mean: [1013.25, 1017.25, 1015.75, 1011.75, 1013],
  amplitude: [0, -3.75, -2.25, -1.75, -0.5],
};
/** K. */
export const TEMPERATURE: SeasonalRow = {
  mean: [299.65, 294.15, 283.15, 272.15, 263.65],
  amplitude: [0, 7, 11, 15, 14.5],
};
/** hPa; the MOPS only. */
export const VAPOUR_PRESSURE: SeasonalRow = {
  mean: [26.31, 21.79, 11.66, 6.78, 4.11],
  amplitude: [0, 8.85, 7.24, 5.36, 3.39],
};
/** Percent; UNB3m only. */
export const HUMIDITY: SeasonalRow = {
  mean: [75, 80, 76, 77.5, 82.5],
  amplitude: [0, 0, -1, -2.5, 2.5],
};
/** β, in K/m: positive when the air cools upwards. */
export const LAPSE_RATE: SeasonalRow = {
  mean: [0.0063, 0.00605, 0.00558, 0.00539, 0.00453],
  amplitude: [0, 0.00025, 0.00032, 0.00081, 0.00062],
};
/** λ: vapour pressure falls as pressure to the power λ + 1. */
export const VAPOUR_DECREASE: SeasonalRow = {
  mean: [2.77, 3.15, 2.57, 1.81, 1.55],
  amplitude: [0, 0.33, 0.46, 0.74, 0.3],
};
