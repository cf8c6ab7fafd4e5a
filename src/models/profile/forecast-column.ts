// A forecast stores delays at some 30 heights. The refractivity is their fall with height.
import type { DelayColumn, DelayProfile } from "../../atmosphere/delay-column.ts";
import { intervalOf, LevelProfile, TOP_OF_AIR } from "../../atmosphere/level-profile.ts";
import type { Metres, NUnits } from "../../atmosphere/units.ts";

/** The scale height of the air above a forecast's top at 30 km, in the US Standard Atmosphere 1976. */
const UPPER_SCALE_HEIGHT: Metres = 7000;
/** The last digit of a stored delay. It is added before the logarithm is taken, since a wet delay falls to 0. */
const WET_OFFSET: Metres = 1e-4;
/** The steps between the levels of the profile, and the heights up to which they hold. */
const STEPS: readonly (readonly [step: Metres, upTo: Metres])[] = [
  [100, 3000],
  [250, 12_000],
  [1000, 30_000],
];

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

/** From a height up. Above the column's top the air is dry, and has the delay that is stored there. */
export function profileAbove({ hydrostatic, wet }: DelayColumn, height: Metres): LevelProfile {
  const top = hydrostatic.heights[hydrostatic.heights.length - 1];
  const remaining =
    hydrostatic.delays[hydrostatic.delays.length - 1] * Math.exp((top - TOP_OF_AIR) / UPPER_SCALE_HEIGHT);
  const continued = { heights: [...hydrostatic.heights, TOP_OF_AIR], delays: [...hydrostatic.delays, remaining] };
  const [dry, moist] = [refractivityOf(continued, 0), refractivityOf(wet, WET_OFFSET)];

  const heights = [height];
  for (const [step, upTo] of STEPS) {
    const from = heights[heights.length - 1];
    for (let level = step * (Math.floor(from / step) + 1); level <= upTo; level += step) heights.push(level);
  }
  const wetTop = wet.heights[wet.heights.length - 1];
  return new LevelProfile([
    ...heights.map((level) => ({ height: level, hydrostatic: dry(level), wet: level < wetTop ? moist(level) : 0 })),
    { height: TOP_OF_AIR, hydrostatic: (1e6 * remaining) / UPPER_SCALE_HEIGHT, wet: 0 },
  ]);
}
