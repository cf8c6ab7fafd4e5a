import type { Metres } from "../atmosphere/units.ts";

/** The heights at which errors are measured: the ground, and the levels of the radiosonde ascents. */
export const LEVELS: readonly Metres[] = [0, 3000, 6000, 10_000];

/** A model's RMS errors at each of `LEVELS`. */
export interface ErrorByHeight {
  readonly zenith: readonly Metres[];
  /** The mapping function's share, to be multiplied by `mappingLeverage`. */
  readonly mapping: readonly Metres[];
}

/** Nothing is measured above the last level, so errors are taken to fall as the pressure does there. */
const STRATOSPHERIC_SCALE: Metres = 6400;

/** To first order, misjudging the atmosphere's thickness changes a mapping factor m in proportion to this. */
export function mappingLeverage(factor: number): number {
  return factor * (factor * factor - 1);
}

/** Linear in height between `LEVELS`. */
export function atHeight(values: readonly number[], height: Metres): number {
  const beyond = height - LEVELS[LEVELS.length - 1];
  if (beyond > 0) return values[LEVELS.length - 1] * Math.exp(-beyond / STRATOSPHERIC_SCALE);
  let above = 1;
  while (height > LEVELS[above]) above++;
  const share = Math.max((height - LEVELS[above - 1]) / (LEVELS[above] - LEVELS[above - 1]), 0);
  return values[above - 1] + share * (values[above] - values[above - 1]);
}

/** The standard error of a slant delay whose mapping factor is `factor`. */
export function measuredError(errors: ErrorByHeight, height: Metres, factor: number): Metres {
  const zenith = atHeight(errors.zenith, height) * factor;
  const mapping = atHeight(errors.mapping, height) * mappingLeverage(factor);
  return Math.sqrt(zenith * zenith + mapping * mapping);
}
