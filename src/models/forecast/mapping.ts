// The day's mapping functions, from a weather model's delays at every height. docs/forecast.md has the method.
import { MEAN_RADIUS } from "../../atmosphere/air-column.ts";
import { type DelayColumn, momentsAbove, topScaleHeight } from "../../atmosphere/delay-column.ts";
import type { Metres } from "../../atmosphere/units.ts";
import type { Shape } from "../climate/mapping.ts";
import type { Components } from "../model.ts";

/** The usual scale height of water vapour. It matters only where there is next to none. */
const VAPOUR_SCALE: Metres = 2000;
/** Keeps a ratio finite where a delay is 0. */
const LEAST_DELAY: Metres = 1e-3;

/**
 * For each part: its mean heights, in Earth radii, and how much the bending changes its path. The extra length of
 * a bent ray counts as hydrostatic. `zenith` has the column's delays at `height`.
 */
export function columnShapes(
  column: DelayColumn,
  height: Metres,
  zenith: Components,
): { readonly hydrostatic: Shape; readonly wet: Shape } {
  const dry = momentsAbove(column.hydrostatic, height, zenith.hydrostatic, topScaleHeight(column.hydrostatic));
  const wet = momentsAbove(column.wet, height, zenith.wet, VAPOUR_SCALE);
  const radius = MEAN_RADIUS + height;
  const twiceDry = 2 * (zenith.hydrostatic + LEAST_DELAY);
  // The vapour is crossed by a ray that both it and the dry air around it have bent.
  const wetBending = zenith.hydrostatic / (dry.mean + wet.mean) + wet.squared / (zenith.wet + LEAST_DELAY);
  return {
    hydrostatic: [
      dry.mean / radius,
      dry.steep / radius,
      dry.low / radius,
      dry.squared / twiceDry,
      wet.squared / twiceDry,
    ],
    wet: [wet.mean / radius, wet.low / radius, wetBending],
  };
}
