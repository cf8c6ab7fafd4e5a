import { airAt, type Column } from "../../atmosphere/air-column.ts";
import type { Degrees, Metres } from "../../atmosphere/units.ts";
import { seasonalDay } from "../../models/climate/climatology.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import { toMinute } from "../../support/wording.ts";
import type { DelayLevels, DelayStep, Delays } from "../delays.ts";
import { extentOf, type Nodes, nodesWithin, placeOf, type SourceGrid, sampleNodes, thinnedNodes } from "../nodes.ts";
import { type ImportOptions, Sample, usualClimate } from "../plausibility.ts";
import { HYDROSTATIC_LEVELS, hydrostaticColumn, WET_LEVELS, wetColumn } from "./continuation.ts";
import type { VmfGrid, VmfNodes } from "./grid.ts";
import { groundOf, type Orography, orographyName } from "./orography.ts";

/** Delays a day apart are already little better than the climate's, so after a longer gap a new run starts. */
const MAX_GAP_MS = 24 * 3_600_000;
const MAX_STORED = 0xffff;

/** What all the grids of an import share. */
interface Layout {
  readonly description: string;
  /** Above sea level, in the grid's order. */
  readonly ground: Float64Array;
  readonly nodes: Nodes;
}

function describe({ source, latitudes, longitudes }: VmfGrid): string {
  const nodes = `${latitudes.length} × ${longitudes.length} nodes from ${latitudes[0]}, ${longitudes[0]}`;
  return `${source.toUpperCase()} with ${nodes}`;
}

/** A grid's own points. */
function sourceGridOf({ latitudes, longitudes }: VmfNodes): SourceGrid {
  const pointAt = (row: number, column: number): number => (latitudes.length - 1 - row) * longitudes.length + column;
  return { latitudes: [...latitudes].reverse(), longitudes, wraps: true, pointAt };
}

/** With a row at each pole, whether or not the grid has one. Its points are those of the nearest row that it has. */
function withPoles(grid: SourceGrid): SourceGrid {
  const between = [...grid.latitudes.keys()].filter((row) => Math.abs(grid.latitudes[row]) < 90);
  const rows = [0, ...between, grid.latitudes.length - 1];
  const latitudes = [-90, ...between.map((row) => grid.latitudes[row]), 90];
  return { ...grid, latitudes, pointAt: (row, column) => grid.pointAt(rows[row], column) };
}

/** `depth` values for each node, from those of a grid's point. A pole is one place, so it gets the mean of its row. */
function atNodes<Values extends Uint16Array | Int16Array>(
  { latitudes, longitudes }: VmfNodes,
  nodes: Nodes,
  values: Values,
  valuesAt: (point: number) => readonly number[],
): Values {
  const meanOfRow = (row: number): number[] => {
    const columns = longitudes.map((_, column) => valuesAt(row * longitudes.length + column));
    return columns[0].map((_, i) => columns.reduce((sum, column) => sum + column[i] / columns.length, 0));
  };
  const poles = new Map<Degrees, number[]>([
    [90, meanOfRow(0)],
    [-90, meanOfRow(latitudes.length - 1)],
  ]);
  let at = 0;
  for (const [node, point] of nodes.points.entries()) {
    for (const value of poles.get(placeOf(nodes, node).latitude) ?? valuesAt(point)) values[at++] = Math.round(value);
  }
  return values;
}

/** Carries a grid's delays from the ground to every height, in the units in which they are stored. */
function expand(grid: VmfGrid, { ground, nodes }: Layout): DelayStep {
  const { time, latitudes, longitudes } = grid;
  const stored = ({ heights, scale }: DelayLevels, delaysAt: (usual: Column, point: number) => Metres[]): Uint16Array =>
    atNodes(grid, nodes, new Uint16Array(nodes.points.length * heights.length), (point) => {
      const latitude = latitudes[Math.floor(point / longitudes.length)];
      const day = seasonalDay({ date: time }, latitude);
      const delays = delaysAt(usualClimate().column(latitude, longitudes[point % longitudes.length], day), point);
      if (delays[0] > MAX_STORED * scale) {
        throw new ForecastError(
          `The orography's heights do not fit the grid's pressures. It needs ${orographyName(grid)}.`,
        );
      }
      return delays.map((delay) => delay / scale);
    });
  return {
    time,
    hydrostatic: stored(HYDROSTATIC_LEVELS, (usual, point) =>
      hydrostaticColumn(usual, grid.hydrostatic[point] / airAt(usual, ground[point]).hydrostatic),
    ),
    wet: stored(WET_LEVELS, (usual, point) => wetColumn(usual, ground[point], grid.wet[point])),
  };
}

function checkPlausible(grid: VmfGrid, ground: Float64Array): void {
  const whole = sourceGridOf(grid);
  const sample = new Sample(sampleNodes(whole), extentOf(withPoles(whole)), grid.time);
  sample.checkAgainstClimate(
    Array.from(sample.nodes.points, (point) => ({
      ground: ground[point],
      hydrostatic: grid.hydrostatic[point],
      wet: grid.wet[point],
    })),
  );
}

/** Turns VMF grids of one kind into delays, an epoch at a time. It keeps none, so a long period takes no more memory. */
export class VmfImport {
  private readonly orography: Orography;
  private readonly options: ImportOptions;
  private layout: Layout | undefined;
  private last: { readonly run: number; readonly time: number } | undefined;

  constructor(orography: Orography, options: ImportOptions = {}) {
    this.orography = orography;
    this.options = options;
  }

  /**
   * The delays of the next epoch, in order of time. Their `run` is the first epoch since a gap of more than a day.
   * @throws ForecastError if the grid does not go with the orography, or with the grids before it.
   * @throws ImplausibleError if no real weather could be like it.
   */
  add(grid: VmfGrid): Delays {
    const { last, options } = this;
    const { source, time } = grid;
    const layout = this.layoutOf(grid);
    if (last && time <= last.time) {
      throw new ForecastError(`The epoch ${toMinute(time)} is ${time < last.time ? "out of order" : "given twice"}.`);
    }
    if (!options.force) checkPlausible(grid, layout.ground);
    const run = last && time - last.time <= MAX_GAP_MS ? last.run : time;
    this.last = { run, time };
    const { area, latitudes, longitudes, points } = layout.nodes;
    const ground = atNodes(grid, layout.nodes, new Int16Array(points.length), (point) => [layout.ground[point]]);
    const levels = { hydrostatic: HYDROSTATIC_LEVELS, wet: WET_LEVELS };
    return { source, run, area, latitudes, longitudes, ground, ...levels, steps: [expand(grid, layout)] };
  }

  private layoutOf(grid: VmfGrid): Layout {
    const description = describe(grid);
    if (this.layout && description !== this.layout.description) {
      throw new ForecastError(
        `The grids are mixed: this is ${description}, and the first is ${this.layout.description}.`,
      );
    }
    const { area } = this.options;
    const globe = withPoles(sourceGridOf(grid));
    this.layout ??= {
      description,
      ground: groundOf(grid, this.orography),
      nodes: area ? nodesWithin(globe, area) : thinnedNodes(globe, 1, 1),
    };
    return this.layout;
  }
}
