import type { Profile } from "./profiles.ts";
import type { Metres, NUnits } from "./units.ts";

/** Where a profile that is continued upwards ends. Under a micrometre of delay lies above. */
export const TOP_OF_AIR: Metres = 120_000;

/** The air at one height above sea level. */
export interface RefractivityLevel {
  readonly height: Metres;
  /** Above 0. A profile that is not split into parts has all of its refractivity here. */
  readonly hydrostatic: NUnits;
  readonly wet: NUnits;
}

export interface ProfilePoint extends RefractivityLevel {
  /** The zenith delays of all the air above. */
  readonly hydrostaticDelay: Metres;
  readonly wetDelay: Metres;
}

/** The index of the last value that is not above `value`, kept between the first and the last but one. */
export function intervalOf(ascending: readonly number[], value: number): number {
  let low = 0;
  let high = ascending.length - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** The mean of an exponential that runs from one value to another. */
function exponentialMean(from: number, to: number): number {
  const change = (to - from) / from;
  return change === 0 ? from : (from * change) / Math.log1p(change);
}

function pointUnder(above: ProfilePoint, { height, hydrostatic, wet }: RefractivityLevel): ProfilePoint {
  const depth = 1e-6 * (above.height - height);
  return {
    height,
    hydrostatic,
    wet,
    hydrostaticDelay: above.hydrostaticDelay + depth * exponentialMean(hydrostatic, above.hydrostatic),
    wetDelay: above.wetDelay + (depth * (wet + above.wet)) / 2,
  };
}

/**
 * Refractivity that is known at levels. Between two, the hydrostatic part is exponential. The wet part is linear,
 * since it can be 0.
 */
export class LevelProfile implements Profile {
  readonly top: Metres;
  readonly kinks: readonly Metres[];
  private readonly points: ProfilePoint[];

  /** At least two levels, with heights that rise. Vacuum lies above the last. */
  constructor(levels: readonly RefractivityLevel[]) {
    const { height, hydrostatic, wet } = levels[levels.length - 1];
    const downward: ProfilePoint[] = [{ height, hydrostatic, wet, hydrostaticDelay: 0, wetDelay: 0 }];
    for (let i = levels.length - 2; i >= 0; i--) downward.push(pointUnder(downward[downward.length - 1], levels[i]));
    this.points = downward.reverse();
    this.top = height;
    this.kinks = levels.map((level) => level.height);
  }

  /** For a height from the first level to the last. */
  at(height: Metres): ProfilePoint {
    const layer = intervalOf(this.kinks, height);
    const below = this.points[layer];
    const above = this.points[layer + 1];
    const share = (height - below.height) / (above.height - below.height);
    return pointUnder(above, {
      height,
      hydrostatic: below.hydrostatic * Math.exp(share * Math.log(above.hydrostatic / below.hydrostatic)),
      wet: below.wet + share * (above.wet - below.wet),
    });
  }

  /** The highest level above `from` and not above `to`. If there is none, the point at `to`. */
  highestBetween(from: Metres, to: Metres): ProfilePoint {
    const level = this.points[to < this.top ? intervalOf(this.kinks, to) : this.points.length - 1];
    return level.height > from ? level : this.at(to);
  }

  refractivity(height: Metres): NUnits {
    const { hydrostatic, wet } = this.at(height);
    return hydrostatic + wet;
  }

  gradient(height: Metres): number {
    const layer = intervalOf(this.kinks, height);
    const below = this.points[layer];
    const above = this.points[layer + 1];
    const hydrostatic = this.at(height).hydrostatic * Math.log(above.hydrostatic / below.hydrostatic);
    return (hydrostatic + above.wet - below.wet) / (above.height - below.height);
  }
}
