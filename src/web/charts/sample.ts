import type { Degrees } from "../../atmosphere/units.ts";
import { QueryError } from "../../index.ts";

export function steps(first: number, last: number, step: number): number[] {
  return Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, i) => first + i * step);
}

/** Closest where the curve bends most. */
export const ELEVATIONS: readonly Degrees[] = [...steps(0, 9.75, 0.25), ...steps(10, 29, 1), ...steps(30, 90, 2.5)];

export const LISTED_ELEVATIONS: readonly Degrees[] = [0, 1, 2, 3, 5, 10, 15, 20, 30, 45, 60, 90];

/** Null where the library refuses: a chart leaves a gap there. */
export function orGap<Value>(compute: () => Value): Value | null {
  try {
    return compute();
  } catch (error) {
    if (error instanceof QueryError) return null;
    throw error;
  }
}
