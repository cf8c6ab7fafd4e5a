import { type Degrees, RADIANS_PER_DEGREE } from "./units.ts";

/**
 * The sine of an angle from −90° to 90°, good to 1e-15. Every mapping function starts with it, and
 * this Taylor series inlines into their loops, where `Math.sin` is a call that costs more than the rest.
 */
export function sinDegrees(angle: Degrees): number {
  const x = angle * RADIANS_PER_DEGREE;
  const x2 = x * x;
  const x4 = x2 * x2;
  const x8 = x4 * x4;
  const low = 1 - x2 * (1 / 6) + x4 * (1 / 120 - x2 * (1 / 5040));
  const middle = 1 / 362880 - x2 * (1 / 39916800) + x4 * (1 / 6227020800 - x2 * (1 / 1307674368000));
  const high = 1 / 355687428096000 - x2 * (1 / 121645100408832000);
  return x * (low + x8 * (middle + x8 * high));
}
