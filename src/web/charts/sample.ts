import type { Degrees } from "../../atmosphere/units.ts";
import { QueryError } from "../../query/errors.ts";
import type { Direction } from "../../service/direction.ts";
import type { Evaluation, PreparedSite } from "../../service/site.ts";
import type { Line } from "./figure.ts";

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

/** Null if there is no site, or it does not cover the direction. */
export function pointAt(site: PreparedSite | null, direction: Direction): Evaluation | null {
  const result = site?.evaluate(direction);
  return result && "rangeError" in result ? result : null;
}

export function lineThrough(points: readonly (Evaluation | null)[], label: string, style = 0): Line {
  const values = points.map((point) => point?.rangeError ?? null);
  return { label, style, values, sigma: points.map((point) => point?.sigma ?? null) };
}
