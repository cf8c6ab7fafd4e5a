import type { Metres } from "../../atmosphere/units.ts";

/** Pale and dry to deep and humid. Lightness falls at every step, so the order needs no colour vision. */
export const BAND_COLOURS: readonly (readonly [red: number, green: number, blue: number])[] = [
  [250, 243, 214],
  [233, 235, 190],
  [203, 226, 180],
  [166, 213, 180],
  [126, 197, 186],
  [90, 177, 193],
  [65, 152, 192],
  [55, 124, 180],
  [56, 96, 160],
  [55, 68, 130],
];

// One scale for every month, so that moving the slider shows the seasons. The two end bands are open.
const LOWEST: Metres = 2.25;
const BAND_WIDTH: Metres = 0.05;

export function bandOf(delay: Metres): number {
  return Math.min(Math.max(Math.floor((delay - LOWEST) / BAND_WIDTH), 0), BAND_COLOURS.length - 1);
}

export function bandFloor(band: number): Metres {
  return LOWEST + band * BAND_WIDTH;
}
