import type { Degrees } from "../atmosphere/units.ts";
import { type AxisData, hasShortStretch, MAX_NODES } from "./format.ts";
import { GridTable } from "./table.ts";

/** Starting lower would need 50 % more nodes at every site, for satellites that most receivers mask. */
const LOWEST: Degrees = 5;
/** The cells widen in proportion to their height above `FOCUS`. So many follow the two tables within 0.4 mm. */
const CELLS = 26;
const FOCUS: Degrees = 3;

function elevationAxis(lowest: Degrees): AxisData {
  const ratio = (90 - FOCUS) / (lowest - FOCUS);
  const nodes = Array.from({ length: CELLS }, (_, i) => FOCUS + (lowest - FOCUS) * ratio ** (i / CELLS));
  return { nodes: [...nodes, 90], breaks: [] };
}

/** The first axis, broken also where the second is. Undefined if the format would not allow that axis. */
function withBreaksOf(axis: AxisData, other: AxisData): AxisData | undefined {
  const union = (a: readonly number[], b: readonly number[]): number[] =>
    [...new Set([...a, ...b])].sort((x, y) => x - y);
  const merged = { nodes: union(axis.nodes, other.breaks), breaks: union(axis.breaks, other.breaks) };
  return hasShortStretch(merged) || merged.nodes.length > MAX_NODES ? undefined : merged;
}

/**
 * The range error against the other type of elevation: a grid's two tables, looked up one after the other and sampled
 * again. It halves a receiver's work for each site and each satellite. Undefined if the tables do not lend themselves
 * to it, and they are then used as they are.
 */
export function composedTable(rangeError: GridTable, refraction: GridTable): GridTable | undefined {
  const { axes, elevationOffset } = rangeError;
  const latitude = withBreaksOf(axes.latitude, refraction.axes.latitude);
  const height = withBreaksOf(axes.height, refraction.axes.height);
  if (!latitude || !height) return undefined;
  const elevation = elevationAxis(Math.max(LOWEST, rangeError.elevation.min, refraction.elevation.min));

  return new GridTable({ axes: { latitude, height, elevation }, elevationOffset }, (time) => {
    const values = new Float64Array(latitude.nodes.length * height.nodes.length * elevation.nodes.length);
    let next = 0;
    for (const poleward of latitude.nodes) {
      for (const level of height.nodes) {
        const ranges = rangeError.sliceAt(time, poleward, level);
        const refractions = refraction.sliceAt(time, poleward, level);
        if (!ranges || !refractions) return undefined;
        for (const given of elevation.nodes) {
          const converted = Math.min(given + refractions.at(given), 90);
          if (!(converted >= rangeError.elevation.min)) return undefined;
          values[next++] = ranges.at(converted) * (given + elevationOffset);
        }
      }
    }
    return values;
  });
}
