import type { Degrees } from "../../atmosphere/units.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import type { GribGrid } from "../grib/field.ts";

const MIN_SPACING: Degrees = 1;
/** GRIB rounds its angles to millionths of a degree, and some encoders to thousandths. */
const TOLERANCE: Degrees = 2e-3;

/** The points of a grid at which delays are kept, in the order of `DelayLayout`. */
export interface Nodes {
  readonly latitudes: readonly Degrees[];
  readonly longitudes: readonly Degrees[];
  /** Each node's index among a field's values. */
  readonly points: Uint32Array;
}

export function describeGrid(grid: GribGrid): string {
  const { columns, rows, firstLatitude, lastLatitude, firstLongitude, lastLongitude } = grid;
  return `${columns} × ${rows} points, latitudes ${firstLatitude} to ${lastLatitude} and longitudes ${firstLongitude} to ${lastLongitude}`;
}

function eastOfGreenwich(longitude: Degrees): Degrees {
  return ((longitude % 360) + 360) % 360;
}

function isGlobal({ columns, rows, firstLatitude, lastLatitude, firstLongitude, lastLongitude }: GribGrid): boolean {
  const gap = eastOfGreenwich(firstLongitude - lastLongitude);
  return (
    columns > 2 &&
    rows > 2 &&
    Math.abs(Math.min(firstLatitude, lastLatitude) + 90) < TOLERANCE &&
    Math.abs(Math.max(firstLatitude, lastLatitude) - 90) < TOLERANCE &&
    Math.abs(gap - 360 / columns) < TOLERANCE
  );
}

/** The least stride that divides an axis evenly, into parts of `MIN_SPACING` or more. */
function strideOf(intervals: number, span: Degrees): number {
  const least = Math.ceil((intervals * MIN_SPACING) / span);
  for (let stride = least; stride <= 2 * least; stride++) if (intervals % stride === 0) return stride;
  throw new ForecastError(
    `A grid with ${intervals} intervals in ${span}° cannot be thinned evenly to ${MIN_SPACING}°.`,
  );
}

/** Thins by taking points and not means: a column's fields agree with one another only over its own ground. */
export function chooseNodes(grid: GribGrid): Nodes {
  if (!isGlobal(grid)) {
    throw new ForecastError(`The grid is not global: it has ${describeGrid(grid)}. A forecast needs the whole Earth.`);
  }
  const rowStride = strideOf(grid.rows - 1, 180);
  const columnStride = strideOf(grid.columns, 360);
  const rows = Array.from({ length: (grid.rows - 1) / rowStride + 1 }, (_, i) => i * rowStride);
  const columns = Array.from({ length: grid.columns / columnStride }, (_, i) => i * columnStride);
  const longitudeOf = (column: number): Degrees => eastOfGreenwich(grid.firstLongitude + (360 * column) / grid.columns);
  columns.sort((a, b) => longitudeOf(a) - longitudeOf(b));

  const points = new Uint32Array(rows.length * columns.length);
  let node = 0;
  for (const fromSouth of rows) {
    const row = grid.firstLatitude < 0 ? fromSouth : grid.rows - 1 - fromSouth;
    for (const column of columns) points[node++] = row * grid.columns + column;
  }
  return {
    latitudes: rows.map((fromSouth) => (180 * fromSouth) / (grid.rows - 1) - 90),
    longitudes: columns.map(longitudeOf),
    points,
  };
}

/** "45° N, 7.5° E". */
export function describeNode({ latitudes, longitudes }: Nodes, node: number): string {
  const latitude = latitudes[Math.floor(node / longitudes.length)];
  return `${Math.abs(latitude)}° ${latitude < 0 ? "S" : "N"}, ${longitudes[node % longitudes.length]}° E`;
}
