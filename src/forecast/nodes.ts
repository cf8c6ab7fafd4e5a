import type { Degrees } from "../atmosphere/units.ts";
import { type Area, describeArea } from "../models/forecast/area.ts";
import { ForecastError } from "../models/forecast/tiles.ts";

// Which points of a weather model's grid become the nodes of a forecast.

/** A source's grid. Both axes ascend. */
export interface SourceGrid {
  readonly latitudes: readonly Degrees[];
  readonly longitudes: readonly Degrees[];
  /** Whether the first longitude follows the last around the globe. */
  readonly wraps: boolean;
  /** The index of a point among a field's values. */
  pointAt(row: number, column: number): number;
}

/** Some points of a grid, in the order of `DelayLayout`. */
export interface Nodes {
  readonly latitudes: readonly Degrees[];
  readonly longitudes: readonly Degrees[];
  /** Each node's index among a field's values. */
  readonly points: Uint32Array;
  /** What they answer for, unless that is the globe. */
  readonly area?: Area;
}

/** An index on one of a grid's axes, and its angle. */
type Line = readonly [index: number, angle: Degrees];

/** Enough to bring a grid to any longitude that an area can have. */
const TURNS: readonly Degrees[] = [-720, -360, 0, 360, 720];
/** A sample of the globe then has a point in about every 5°. */
const SAMPLE_ROWS = 37;
const SAMPLE_COLUMNS = 72;

function nodesAt(grid: SourceGrid, rows: readonly Line[], columns: readonly Line[]): Nodes {
  const points = new Uint32Array(rows.length * columns.length);
  let node = 0;
  for (const [row] of rows) for (const [column] of columns) points[node++] = grid.pointAt(row, column);
  return { latitudes: rows.map(([, angle]) => angle), longitudes: columns.map(([, angle]) => angle), points };
}

/** Takes points and not means, since a column's fields agree with one another only over its own ground. */
export function thinnedNodes(grid: SourceGrid, rowStride: number, columnStride: number): Nodes {
  const every = (stride: number, axis: readonly Degrees[]) => [...axis.entries()].filter(([i]) => i % stride === 0);
  return nodesAt(grid, every(rowStride, grid.latitudes), every(columnStride, grid.longitudes));
}

/** Up to about 2,600 points, spread over the whole grid. They are enough to judge its weather by. */
export function sampleNodes(grid: SourceGrid): Nodes {
  const { latitudes, longitudes } = grid;
  return thinnedNodes(grid, Math.ceil(latitudes.length / SAMPLE_ROWS), Math.ceil(longitudes.length / SAMPLE_COLUMNS));
}

export function extentOf({ latitudes, longitudes, wraps }: SourceGrid): Area {
  const [south, north, west] = [latitudes[0], latitudes[latitudes.length - 1], longitudes[0]];
  return { south, west, north, east: wraps ? west + 360 : longitudes[longitudes.length - 1] };
}

/** The part of `area` that a grid covers. If that is in two pieces, the wider. */
function overlap(grid: SourceGrid, area: Area): Area {
  const extent = extentOf(grid);
  const [south, north] = [Math.max(area.south, extent.south), Math.min(area.north, extent.north)];
  const pieces = TURNS.map((turn) => ({
    west: Math.max(area.west, extent.west + turn),
    east: Math.min(area.east, extent.east + turn),
  }));
  const [widest] = pieces.sort((a, b) => b.east - b.west - (a.east - a.west));
  const { west, east } = grid.wraps ? area : area.east - area.west >= 360 ? extent : widest;
  if (south >= north || west >= east) {
    throw new ForecastError(`The area, ${describeArea(area)}, lies outside the grid, ${describeArea(extent)}.`);
  }
  return west < 360 ? { south, west, north, east } : { south, west: west - 360, north, east: east - 360 };
}

/** The fewest lines that reach from `low` to `high`. */
function enclosing(lines: readonly Line[], low: Degrees, high: Degrees): Line[] {
  const after = lines.findIndex(([, angle]) => angle > low);
  return lines.slice(after - 1, lines.findIndex(([, angle]) => angle >= high) + 1);
}

/**
 * Every point of a grid that the places of an area lie between.
 * @throws ForecastError if the grid covers none of the area.
 */
export function nodesWithin(grid: SourceGrid, wanted: Area): Nodes {
  const area = overlap(grid, wanted);
  const meridians = TURNS.flatMap((turn) => grid.longitudes.map((angle, i): Line => [i, angle + turn]));
  const rows = enclosing([...grid.latitudes.entries()], area.south, area.north);
  return { ...nodesAt(grid, rows, enclosing(meridians, area.west, area.east)), area };
}

export function placeOf({ latitudes, longitudes }: Nodes, node: number): { latitude: Degrees; longitude: Degrees } {
  const longitude = longitudes[node % longitudes.length];
  return { latitude: latitudes[Math.floor(node / longitudes.length)], longitude: (longitude + 720) % 360 };
}

/** "45° N, 7.5° E". */
export function describeNode(nodes: Nodes, node: number): string {
  const { latitude, longitude } = placeOf(nodes, node);
  return `${Math.abs(latitude)}° ${latitude < 0 ? "S" : "N"}, ${Number(longitude.toFixed(6))}° E`;
}
