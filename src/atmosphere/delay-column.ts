import type { Metres } from "./units.ts";

/** One part of the zenith delay against height. Between two heights it falls exponentially. */
export interface DelayProfile {
  /** Above sea level, ascending. */
  readonly heights: readonly Metres[];
  /** Of all the air above each height, so the last need not be 0. */
  readonly delays: readonly Metres[];
}

/** The zenith delays above one place at one instant. Under the ground they continue the air above it. */
export interface DelayColumn {
  /** The weather model's own terrain, above sea level. */
  readonly ground: Metres;
  readonly hydrostatic: DelayProfile;
  readonly wet: DelayProfile;
}

/** Added before an exponential is fitted, and taken off after it, so that a delay can reach 0 continuously. */
const OFFSET: Metres = 1e-4;

/** The index of the height at the bottom of the layer that holds `height`. */
function layerOf(heights: readonly Metres[], height: Metres): number {
  let layer = 0;
  while (layer < heights.length - 2 && heights[layer + 1] <= height) layer++;
  return layer;
}

/** The delay `fraction` of the way up a layer. */
export function fallingBetween(lower: Metres, upper: Metres, fraction: number, offset: Metres = OFFSET): Metres {
  // Rounding alone can take the result under 0.
  return Math.max(0, (lower + offset) * Math.exp(fraction * Math.log((upper + offset) / (lower + offset))) - offset);
}

/** For a height within the profile. */
export function delayAt({ heights, delays }: DelayProfile, height: Metres): Metres {
  const layer = layerOf(heights, height);
  const fraction = (height - heights[layer]) / (heights[layer + 1] - heights[layer]);
  return fallingBetween(delays[layer], delays[layer + 1], fraction);
}

/** Scale heights of air at 135 K and at 340 K. They only keep a result finite for a file of impossible delays. */
const COLDEST_SCALE: Metres = 4000;
const WARMEST_SCALE: Metres = 10_000;

/** The scale height of a hydrostatic profile's highest layer. The air above its top is taken to continue with it. */
export function topScaleHeight({ heights, delays }: DelayProfile): Metres {
  const top = heights.length - 1;
  const scale = (heights[top] - heights[top - 1]) / Math.log(delays[top - 1] / delays[top]);
  return scale > COLDEST_SCALE ? Math.min(scale, WARMEST_SCALE) : COLDEST_SCALE;
}

function blendProfiles(from: DelayProfile, to: DelayProfile, share: number): DelayProfile {
  const bottom = Math.max(from.heights[0], to.heights[0]);
  const top = Math.min(from.heights[from.heights.length - 1], to.heights[to.heights.length - 1]);
  const heights = [...new Set([...from.heights, ...to.heights])]
    .filter((height) => height >= bottom && height <= top)
    .sort((a, b) => a - b);
  return {
    heights,
    delays: heights.map((height) => (1 - share) * delayAt(from, height) + share * delayAt(to, height)),
  };
}

/** `share` of the way from one column to another, at the heights of both. */
export function blendColumns(from: DelayColumn, to: DelayColumn, share: number): DelayColumn {
  return {
    ground: from.ground + share * (to.ground - from.ground),
    hydrostatic: blendProfiles(from.hydrostatic, to.hydrostatic, share),
    wet: blendProfiles(from.wet, to.wet, share),
  };
}

/** How one part's refractivity lies above an antenna. A mapping function depends on little else. */
export interface Moments {
  /** Its mean height above the antenna. */
  readonly mean: Metres;
  /** The same, as it counts for a ray at 7° and for one at 3°. */
  readonly steep: Metres;
  readonly low: Metres;
  /** ∫ (10⁻⁶ N)² dh, in metres. The bending of a ray is in proportion to it. */
  readonly squared: Metres;
}

/**
 * The mean height is ∫ delay dh / delay. The Earth curves away under a ray, so air at a height h counts
 * (1 + 2h / (R sin² e))^(−3/2) as much. These scales give nearly that at 7° and at 3°, without the root.
 */
const STEEP_REACH: Metres = 60_000;
const LOW_REACH: Metres = 12_000;
/** A delay that is added at the antenna, so that the moments stay smooth where the real one reaches 0. */
const TRACE: Metres = 1e-3;

function weight(rise: Metres, reach: Metres): number {
  const share = reach / (reach + rise);
  return share * share;
}

/** `delay` is the profile's at `height`. Above its top, the profile falls with `topScale` as its scale height. */
export function momentsAbove(
  { heights, delays }: DelayProfile,
  height: Metres,
  delay: Metres,
  topScale: Metres,
): Moments {
  let mean = 0;
  let steep = 0;
  let low = 0;
  let squared = 0;
  let bottom = 0;
  let lower = delay;
  for (let i = 0; i < heights.length; i++) {
    const top = heights[i] - height;
    if (top <= 0) continue;
    const upper = delays[i];
    const middle = Math.sqrt((lower + OFFSET) * (upper + OFFSET)) - OFFSET;
    const depth = top - bottom;
    // Simpson's rule gives the layer's area and its centroid.
    const sum = lower + 4 * middle + upper;
    const area = (depth * sum) / 6;
    const centroid = bottom + (depth * (2 * middle + upper + OFFSET)) / (sum + 2 * OFFSET);
    mean += area;
    steep += area * weight(centroid, STEEP_REACH);
    low += area * weight(centroid, LOW_REACH);
    squared += ((lower - upper) * (lower - upper)) / depth;
    bottom = top;
    lower = upper;
  }
  // The air above the top, and the trace, each have their centroid one scale height up.
  const rest = lower * topScale;
  const trace = TRACE * topScale;
  const total = delay + TRACE;
  return {
    mean: (mean + rest + trace) / total,
    steep: (steep + rest * weight(bottom + topScale, STEEP_REACH) + trace * weight(topScale, STEEP_REACH)) / total,
    low: (low + rest * weight(bottom + topScale, LOW_REACH) + trace * weight(topScale, LOW_REACH)) / total,
    squared: squared + (lower * lower) / (2 * topScale),
  };
}
