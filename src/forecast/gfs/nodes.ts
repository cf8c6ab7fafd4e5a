import type { Degrees } from "../../atmosphere/units.ts";
import type { Area } from "../../models/forecast/area.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import type { GribGrid } from "../grib/field.ts";
import { extentOf, type Nodes, nodesWithin, type SourceGrid, thinnedNodes } from "../nodes.ts";

/** A forecast of the whole globe is thinned to this. */
const GLOBAL_SPACING: Degrees = 1;
/** GRIB rounds its angles to millionths of a degree, and some encoders to thousandths. */
const TOLERANCE: Degrees = 2e-3;
/** As fine as GFS is published, with room to spare. */
const MIN_SPACING: Degrees = 0.05;

export function describeGrid(grid: GribGrid): string {
  const { columns, rows, firstLatitude, lastLatitude, firstLongitude, lastLongitude } = grid;
  return `${columns} × ${rows} points, latitudes ${firstLatitude} to ${lastLatitude} and longitudes ${firstLongitude} to ${lastLongitude}`;
}

function eastOfGreenwich(longitude: Degrees): Degrees {
  return ((longitude % 360) + 360) % 360;
}

function isNear(angle: Degrees, other: Degrees): boolean {
  return Math.abs(angle - other) < TOLERANCE;
}

function evenAxis(first: Degrees, span: Degrees, intervals: number): Degrees[] {
  return Array.from({ length: intervals + 1 }, (_, i) => first + (span * i) / intervals);
}

/** @throws ForecastError if there is nothing to interpolate between, or the grid is not on the Earth. */
export function sourceGridOf(grid: GribGrid): SourceGrid {
  const { columns, rows, firstLatitude, lastLatitude, firstLongitude } = grid;
  const [south, north] = [firstLatitude, lastLatitude]
    .map((latitude) => (isNear(Math.abs(latitude), 90) ? Math.sign(latitude) * 90 : latitude))
    .sort((a, b) => a - b);
  const width = eastOfGreenwich(grid.lastLongitude - firstLongitude);
  // Some programs repeat the first meridian as the last.
  const repeats = isNear(width, 0) || isNear(width, 360);
  const wraps = repeats || isNear(width, 360 - 360 / columns);
  const meridians = repeats ? columns - 1 : columns;
  const spacing = Math.min((north - south) / (rows - 1), wraps ? 360 / meridians : width / (columns - 1));
  if (rows < 2 || meridians < (wraps ? 3 : 2) || south < -90 || north > 90 || spacing < MIN_SPACING) {
    throw new ForecastError(
      `The grid has ${describeGrid(grid)}. A forecast needs two rows and two columns or more, at least ${MIN_SPACING}° apart.`,
    );
  }
  const west = eastOfGreenwich(firstLongitude);
  const listed = evenAxis(west, wraps ? 360 : width, wraps ? meridians : meridians - 1).slice(0, meridians);
  const longitudes = wraps ? listed.map(eastOfGreenwich) : listed;
  // Around the globe, the axis starts at Greenwich.
  const order = [...longitudes.keys()].sort((a, b) => longitudes[a] - longitudes[b]);
  return {
    latitudes: evenAxis(south, north - south, rows - 1),
    longitudes: order.map((column) => longitudes[column]),
    wraps,
    pointAt: (row, column) => (firstLatitude < lastLatitude ? row : rows - 1 - row) * columns + order[column],
  };
}

/** The least stride that divides an axis evenly, into parts of `GLOBAL_SPACING` or more. */
function strideOf(intervals: number, span: Degrees): number {
  const least = Math.ceil((intervals * GLOBAL_SPACING) / span);
  for (let stride = least; stride <= 2 * least; stride++) if (intervals % stride === 0) return stride;
  throw new ForecastError(
    `A grid with ${intervals} intervals in ${span}° cannot be thinned evenly to ${GLOBAL_SPACING}°.`,
  );
}

/** The points at which delays are kept. A region keeps the grid's own spacing, and the whole globe is thinned. */
export function chooseNodes(grid: SourceGrid, area?: Area): Nodes {
  const extent = extentOf(grid);
  if (area || !grid.wraps || extent.north - extent.south < 180) return nodesWithin(grid, area ?? extent);
  return thinnedNodes(grid, strideOf(grid.latitudes.length - 1, 180), strideOf(grid.longitudes.length, 360));
}
