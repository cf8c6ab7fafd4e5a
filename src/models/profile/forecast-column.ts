// A forecast stores delays at some 30 heights. The refractivity is their fall with height.
import { type DelayColumn, type DelayProfile, delayAt } from "../../atmosphere/delay-column.ts";
import { intervalOf, LevelProfile, TOP_OF_AIR } from "../../atmosphere/level-profile.ts";
import type { Metres, NUnits } from "../../atmosphere/units.ts";

/** Added before the logarithm is taken, since a wet delay falls to 0. It is within the rounding of a stored delay. */
const WET_OFFSET: Metres = 2e-5;
/** These only keep the rays finite for a file of impossible delays. The second is the scale height of air at 340 K. */
const LEAST = 1e-9;
const MAX_SCALE_HEIGHT: Metres = 10_000;
/** Every forecast's column reaches this high. */
const TOP: Metres = 30_000;
/** The profile's levels are this far apart, plus a share of their height above the antenna. */
const FIRST_STEP: Metres = 3;
const STEP_GROWTH = 0.06;

/**
 * Refractivity against height, from a monotone cubic through the logarithm of the delays (Fritsch and Butland 1984).
 * Straight lines would make it jump at each stored height, and a jump would trap low rays in a duct that is not there.
 */
function refractivityOf({ heights, delays }: DelayProfile, offset: Metres): (height: Metres) => NUnits {
  const logs = delays.map((delay) => Math.log(delay + offset));
  const depths = heights.slice(1).map((height, i) => height - heights[i]);
  const decays = depths.map((depth, i) => Math.max(logs[i] - logs[i + 1], 0) / depth);
  const atHeights = heights.map((_, i) => {
    const [under, over] = [decays[i - 1] ?? decays[i], decays[i] ?? decays[i - 1]];
    if (under === over || under * over === 0) return Math.min(under, over);
    const weight = (depths[i - 1] + 2 * depths[i]) / (3 * (depths[i - 1] + depths[i]));
    return 1 / (weight / under + (1 - weight) / over);
  });
  return (height) => {
    const i = intervalOf(heights, height);
    const t = (height - heights[i]) / depths[i];
    const [first, mean, last] = [atHeights[i], decays[i], atHeights[i + 1]];
    const square = 3 * mean - 2 * first - last;
    const cube = first + last - 2 * mean;
    const decay = first + t * (2 * square + 3 * t * cube);
    return 1e6 * Math.max(decay, 0) * Math.exp(logs[i] - depths[i] * t * (first + t * (square + t * cube)));
  };
}

/** From a height up. Above the column's top the air is dry, and thins at the rate of the highest layer. */
export function profileAbove({ hydrostatic, wet }: DelayColumn, height: Metres): LevelProfile {
  const [dry, moist] = [refractivityOf(hydrostatic, LEAST), refractivityOf(wet, WET_OFFSET)];
  const heights: Metres[] = [];
  for (let level = height; level < TOP; level += FIRST_STEP + STEP_GROWTH * (level - height)) heights.push(level);
  heights.push(TOP);
  const levels = heights.map((level) => ({
    height: level,
    hydrostatic: dry(level) + LEAST,
    wet: level < TOP ? moist(level) : 0,
  }));
  const atTop = levels[levels.length - 1].hydrostatic;
  const scaleHeight = Math.min((1e6 * delayAt(hydrostatic, TOP)) / atTop, MAX_SCALE_HEIGHT);
  const thinnest = Math.max(atTop * Math.exp((TOP - TOP_OF_AIR) / scaleHeight), LEAST);
  return new LevelProfile([...levels, { height: TOP_OF_AIR, hydrostatic: thinnest, wet: 0 }]);
}
