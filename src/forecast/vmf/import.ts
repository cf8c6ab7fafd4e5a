import { airAt } from "../../atmosphere/air-column.ts";
import type { Degrees } from "../../atmosphere/units.ts";
import { Climatology, seasonalDay } from "../../models/climate/climatology.ts";
import { FIELDS } from "../../models/climate/fields.generated.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import { toMinute } from "../../support/wording.ts";
import type { DelayLevels, DelayStep, Delays } from "../delays.ts";
import { HYDROSTATIC_LEVELS, hydrostaticColumn, WET_LEVELS, wetColumn } from "./continuation.ts";
import type { VmfGrid, VmfNodes } from "./grid.ts";
import { groundOf, type Orography, orographyName } from "./orography.ts";

/** Delays a day apart are already little better than the climate's, so nothing is interpolated over more. */
const MAX_GAP_MS = 24 * 3_600_000;
const MAX_STORED = 0xffff;
/**
 * No weather takes a quarter off the pressure: such a node lies 2 km above the height that it was given. An orography
 * that is flat or out of order leaves Antarctica's plateau so, which is about one node in twenty.
 */
const MIN_PRESSURE_RATIO = 0.75;
const MAX_MISPLACED_SHARE = 0.02;

/** Decoded on first use, so that importing costs nothing. */
let climatology: Climatology | undefined;

function describe({ source, latitudes, longitudes }: VmfGrid): string {
  const nodes = `${latitudes.length} × ${longitudes.length} nodes from ${latitudes[0]}, ${longitudes[0]}`;
  return `${source.toUpperCase()} with ${nodes}`;
}

function misfit(grid: VmfGrid): ForecastError {
  return new ForecastError(`The orography's heights do not fit the grid's pressures. It needs ${orographyName(grid)}.`);
}

/** From the south, with a row at each pole whether or not the grid has one. */
function latitudesOf(nodes: VmfNodes): Degrees[] {
  return [-90, ...nodes.latitudes.filter((latitude) => Math.abs(latitude) < 90).reverse(), 90];
}

/** Puts `depth` values for each of a grid's nodes into the rows of `latitudesOf`. A pole gets its nearest row's mean. */
function withPoles(nodes: VmfNodes, values: Float64Array, depth: number): Float64Array {
  const { latitudes, longitudes } = nodes;
  const rowLength = longitudes.length * depth;
  const rowAt = (row: number) => values.subarray(row * rowLength, (row + 1) * rowLength);
  const meanOf = (row: Float64Array) => {
    const mean = new Float64Array(depth);
    for (let i = 0; i < rowLength; i++) mean[i % depth] += row[i] / longitudes.length;
    return row.map((_, i) => mean[i % depth]);
  };
  const between = latitudes.flatMap((latitude, row) => (Math.abs(latitude) < 90 ? [rowAt(row)] : [])).reverse();
  const rows = [meanOf(rowAt(latitudes.length - 1)), ...between, meanOf(rowAt(0))];
  const arranged = new Float64Array(rows.length * rowLength);
  for (const [i, row] of rows.entries()) arranged.set(row, i * rowLength);
  return arranged;
}

function stored(grid: VmfGrid, delays: Float64Array, { heights, scale }: DelayLevels): Uint16Array {
  const arranged = withPoles(grid, delays, heights.length);
  const values = new Uint16Array(arranged.length);
  for (let i = 0; i < values.length; i++) {
    const value = Math.round(arranged[i] / scale);
    if (value > MAX_STORED) throw misfit(grid);
    values[i] = value;
  }
  return values;
}

/** Gathers VMF grids of one kind, in any order, into the delays of a run. */
export class VmfImport {
  private readonly orography: Orography;
  private readonly steps = new Map<number, DelayStep>();
  private first: { readonly grid: VmfGrid; readonly ground: Float64Array } | undefined = undefined;

  constructor(orography: Orography) {
    this.orography = orography;
  }

  /** @throws ForecastError if the grid does not go with the orography, or with the grids before it. */
  add(grid: VmfGrid): void {
    this.first ??= { grid, ground: groundOf(grid, this.orography) };
    const [kind, expected] = [describe(grid), describe(this.first.grid)];
    if (kind !== expected)
      throw new ForecastError(`The grids are mixed: this is ${kind}, and the first is ${expected}.`);
    if (this.steps.has(grid.time)) throw new ForecastError(`The epoch ${toMinute(grid.time)} is given twice.`);
    this.steps.set(grid.time, this.expand(grid, this.first.ground));
  }

  /** @throws ForecastError if there is no grid, or a gap between two. */
  finish(): Delays {
    if (this.first === undefined) throw new ForecastError("There is no VMF grid to import.");
    const { grid, ground } = this.first;
    const steps = [...this.steps.values()].sort((a, b) => a.time - b.time);
    const gap = steps.findIndex((step, i) => i > 0 && step.time - steps[i - 1].time > MAX_GAP_MS);
    if (gap > 0) {
      const span = `${toMinute(steps[gap - 1].time)} and ${toMinute(steps[gap].time)}`;
      throw new ForecastError(
        `There is a gap of more than a day between ${span}. Add the grids between, or import each side alone.`,
      );
    }
    return {
      source: grid.source,
      run: steps[0].time,
      latitudes: latitudesOf(grid),
      longitudes: grid.longitudes,
      ground: Int16Array.from(withPoles(grid, ground, 1), Math.round),
      hydrostatic: HYDROSTATIC_LEVELS,
      wet: WET_LEVELS,
      steps,
    };
  }

  private expand(grid: VmfGrid, ground: Float64Array): DelayStep {
    const { time, latitudes, longitudes } = grid;
    const hydrostatic = new Float64Array(ground.length * HYDROSTATIC_LEVELS.heights.length);
    const wet = new Float64Array(ground.length * WET_LEVELS.heights.length);
    climatology ??= new Climatology(FIELDS);
    let node = 0;
    let misplaced = 0;
    for (const latitude of latitudes) {
      const day = seasonalDay({ date: time }, latitude);
      for (const longitude of longitudes) {
        const usual = climatology.column(latitude, longitude, day);
        const ratio = grid.hydrostatic[node] / airAt(usual, ground[node]).hydrostatic;
        if (ratio < MIN_PRESSURE_RATIO) misplaced++;
        hydrostatic.set(hydrostaticColumn(usual, ratio), node * HYDROSTATIC_LEVELS.heights.length);
        wet.set(wetColumn(usual, ground[node], grid.wet[node]), node * WET_LEVELS.heights.length);
        node++;
      }
    }
    if (misplaced > MAX_MISPLACED_SHARE * ground.length) throw misfit(grid);
    return { time, hydrostatic: stored(grid, hydrostatic, HYDROSTATIC_LEVELS), wet: stored(grid, wet, WET_LEVELS) };
  }
}
