import { airAt, type Column, wetShare } from "../../atmosphere/air-column.ts";
import type { Metres } from "../../atmosphere/units.ts";
import type { DelayLevels } from "../delays.ts";

// A VMF grid gives delays at the ground alone. They are carried to other heights in proportion to those of the
// place's usual atmosphere, which docs/forecast-files.md compares with TU Wien's own rule.

/** Close enough that interpolating between them errs by under a millimetre. */
export const HYDROSTATIC_LEVELS: DelayLevels = {
  heights: [
    -500, 0, 500, 1000, 1500, 2000, 3000, 4000, 5000, 6000, 7500, 9000, 10_500, 12_000, 14_000, 16_000, 19_000, 24_000,
    30_000,
  ],
  scale: 1e-4,
};
export const WET_LEVELS: DelayLevels = {
  heights: [-500, 0, 250, 500, 1000, 1500, 2000, 2500, 3000, 4000, 5000, 6500, 8000, 10_000, 14_000, 30_000],
  scale: 5e-5,
};

/**
 * The wet delay in a metre of air saturated at 30 °C (42 hPa). Scaling a humid plateau's delay down by kilometres
 * would otherwise put more vapour under it than air can hold.
 */
const MAX_WET_PER_METRE = 175e-6;

/** At each of `HYDROSTATIC_LEVELS`, for a delay that is `ratio` times the usual one. */
export function hydrostaticColumn(usual: Column, ratio: number): Metres[] {
  return HYDROSTATIC_LEVELS.heights.map((height) => ratio * airAt(usual, height).hydrostatic);
}

/** At each of `WET_LEVELS`, from the delay at the ground. */
export function wetColumn(usual: Column, ground: Metres, delay: Metres): Metres[] {
  const atSeaLevel = delay / wetShare(usual.wetDecay, ground);
  return WET_LEVELS.heights.map((height) =>
    Math.min(atSeaLevel * wetShare(usual.wetDecay, height), delay + MAX_WET_PER_METRE * Math.max(ground - height, 0)),
  );
}
