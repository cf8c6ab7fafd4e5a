// The day's mapping functions, from a weather model's delays at every height. docs/forecast.md has the method.
import { MEAN_RADIUS } from "../../atmosphere/air-column.ts";
import { type DelayColumn, type DelayProfile, momentsAbove } from "../../atmosphere/delay-column.ts";
import type { Metres } from "../../atmosphere/units.ts";
import type { Shape } from "../climate/mapping.ts";
import type { Components } from "../model.ts";

/** The usual scale height of water vapour. It matters only where there is next to none. */
const VAPOUR_SCALE: Metres = 2000;
/** Scale heights of air at 135 K and at 340 K. They only keep the mapping finite for a file of impossible delays. */
const COLDEST_SCALE: Metres = 4000;
const WARMEST_SCALE: Metres = 10_000;
/** Keeps a ratio finite where a delay is 0. */
const LEAST_DELAY: Metres = 1e-3;

/** The scale height of a profile's highest layer. */
function topScale({ heights, delays }: DelayProfile): Metres {
  const top = heights.length - 1;
  const scale = (heights[top] - heights[top - 1]) / Math.log(delays[top - 1] / delays[top]);
  return scale > COLDEST_SCALE ? Math.min(scale, WARMEST_SCALE) : COLDEST_SCALE;
}

/**
 * For each part: its two mean heights, in Earth radii, and how much the bending changes its path. The extra length of
 * a bent ray counts as hydrostatic. `zenith` has the column's delays at `height`.
 */
export function columnShapes(
  column: DelayColumn,
  height: Metres,
  zenith: Components,
): { readonly hydrostatic: Shape; readonly wet: Shape } {
  const dry = momentsAbove(column.hydrostatic, height, zenith.hydrostatic, topScale(column.hydrostatic));
  const wet = momentsAbove(column.wet, height, zenith.wet, VAPOUR_SCALE);
  const radius = MEAN_RADIUS + height;
  const dryBending = (dry.squared - wet.squared) / (2 * (zenith.hydrostatic + LEAST_DELAY));
  // The vapour is crossed by a ray that both it and the dry air around it have bent.
  const wetBending = zenith.hydrostatic / (dry.steep + wet.steep) + wet.squared / (zenith.wet + LEAST_DELAY);
  return {
    hydrostatic: [dry.steep / radius, dry.low / radius, dryBending],
    wet: [wet.steep / radius, wet.low / radius, wetBending],
  };
}
