import { ForecastError } from "../../models/forecast/tiles.ts";
import { listed, toMinute } from "../../support/wording.ts";
import type { DelayStep, Delays } from "../delays.ts";
import { locating } from "../grib/faults.ts";
import type { GribField } from "../grib/field.ts";
import { describeNode, extentOf, type Nodes, type SourceGrid, sampleNodes } from "../nodes.ts";
import { type ImportOptions, Sample } from "../plausibility.ts";
import {
  checkIsGfs,
  fieldName,
  GFS_FIELDS,
  type GfsField,
  readFieldOf,
  SCREEN_SPECIFIC_HUMIDITY,
  SURFACE_FIELDS,
  stepOf,
} from "./fields.ts";
import { relativeHumidity, type Saturation } from "./moisture.ts";
import { chooseNodes, describeGrid, sourceGridOf } from "./nodes.ts";
import { checkStep } from "./plausibility.ts";
import { valuesOf } from "./profile.ts";
import { HYDROSTATIC, type StepDelays, stepDelays, WET } from "./step.ts";
import { findSaturation, unknownVersion } from "./version.ts";

const MILLISECONDS_PER_HOUR = 3_600_000;
const MAX_NAMED = 4;

interface Layout {
  readonly description: string;
  readonly grid: SourceGrid;
  readonly nodes: Nodes;
  /** Of the whole grid, even if the nodes are of an area in it. */
  readonly sample: Nodes;
}

interface Step {
  /** The values at the nodes, and at the sample's. Both are emptied once the delays are made. */
  readonly fields: Map<GfsField, Float32Array>;
  readonly sampled: Map<GfsField, Float32Array>;
  /** Of every field taken, so that a repeat can still be compared after that. */
  readonly checksums: Map<GfsField, number>;
  delays?: StepDelays;
}

export function timeOfStep(run: number, hours: number): number {
  return run + Math.round(hours * MILLISECONDS_PER_HOUR);
}

export function noGfsFields(): ForecastError {
  return new ForecastError("There are none of the GFS fields that a forecast needs.");
}

export function mixedGrids(name: string, grid: string, earlier: string): ForecastError {
  return new ForecastError(`The fields are on mixed grids: ${name} has ${grid}; those before it have ${earlier}.`);
}

/**
 * Turns the fields of one GFS run into delays. A step's fields are held, at 9 MB a step, only until the last of
 * `GFS_FIELDS` is added, so adding a step at a time takes the least memory. Any order will do, except that a field of
 * `OPTIONAL_FIELDS` is used only if it comes before that one.
 *
 * @example
 * const run = new GfsImport();
 * for (const field of scanFields(read, size)) run.add(field);
 * const delays = run.finish();
 */
export class GfsImport {
  private readonly options: ImportOptions;
  private run: number | undefined;
  private layout: Layout | undefined;
  /** By hours from the run. */
  private readonly steps = new Map<number, Step>();
  private decoded: Float64Array | undefined;
  private readonly spare: Float32Array[] = [];

  constructor(options: ImportOptions = {}) {
    this.options = options;
  }

  /**
   * Takes a field if it is needed, and keeps no reference to its message. A damaged one may be offered again.
   * @throws ForecastError if it is damaged or impossible, or does not belong with those before it.
   * @throws ImplausibleError if it completes a step that no real weather could be.
   */
  add(field: GribField): void {
    checkIsGfs(field);
    const { run = field.run } = this;
    if (field.run !== run) {
      throw new ForecastError(`The fields are from mixed runs: ${toMinute(run)} and ${toMinute(field.run)}.`);
    }
    const hours = stepOf(field);
    if (hours === undefined) return;
    // A step counts even if none of its fields is needed, so that a file that lacks them all is not passed over.
    const step: Step = this.steps.get(hours) ?? { fields: new Map(), sampled: new Map(), checksums: new Map() };
    const needed = readFieldOf(field);
    if (needed) this.take(field, needed, step, hours);
    this.run = run;
    this.steps.set(hours, step);
    if (GFS_FIELDS.every((each) => step.fields.has(each))) this.complete(step, run, hours);
  }

  /** @throws ForecastError if a step lacks a field. */
  finish(): Delays {
    const { run, layout } = this;
    if (run === undefined) throw noGfsFields();
    const made = [...this.steps]
      .sort(([a], [b]) => a - b)
      .map(([hours, step]) => ({ time: timeOfStep(run, hours), ...this.complete(step, run, hours) }));
    this.decoded = undefined;
    this.spare.length = 0;
    const { latitudes, longitudes, area } = (layout as Layout).nodes;
    const steps = made.map(({ time, hydrostatic, wet }): DelayStep => ({ time, hydrostatic, wet }));
    const { ground } = made[0];
    return { source: "gfs", run, area, latitudes, longitudes, ground, hydrostatic: HYDROSTATIC, wet: WET, steps };
  }

  private layoutOf(field: GribField, name: string): Layout {
    const description = describeGrid(field.grid);
    if (this.layout) {
      if (description !== this.layout.description) throw mixedGrids(name, description, this.layout.description);
      return this.layout;
    }
    const grid = sourceGridOf(field.grid);
    return { description, grid, nodes: chooseNodes(grid, this.options.area), sample: sampleNodes(grid) };
  }

  private take(field: GribField, needed: GfsField, step: Step, hours: number): void {
    const name = `${fieldName(needed)} of step ${hours} h`;
    if (hours < 0) throw new ForecastError(`${name} is from before its run.`);
    const layout = this.layoutOf(field, name);
    this.decoded = locating(name, () => field.decode(this.decoded));
    const values = this.spare.pop() ?? new Float32Array(layout.nodes.points.length);
    const sampled = new Float32Array(layout.sample.points.length);
    copyAt(layout.nodes, this.decoded, values, needed, name);
    copyAt(layout.sample, this.decoded, sampled, needed, name);
    this.layout = layout;

    const sum = checksum(values);
    const earlier = step.checksums.get(needed);
    if (earlier !== undefined && earlier !== sum) {
      throw new ForecastError(`${name} is given twice, with different values.`);
    }
    step.checksums.set(needed, sum);
    if (earlier !== undefined || step.delays) {
      this.spare.push(values);
      return;
    }
    step.fields.set(needed, values);
    step.sampled.set(needed, sampled);
  }

  private complete(step: Step, run: number, hours: number): StepDelays {
    if (step.delays) return step.delays;
    const { fields, sampled } = step;
    checkHasAll(fields, hours);
    const { grid, nodes, sample: sampleNodes } = this.layout as Layout;
    const sample = new Sample(sampleNodes, extentOf(grid), timeOfStep(run, hours));
    const found = findSaturation(sampled, run, sample.leeway);
    if (!found && !this.options.force) throw unknownVersion(run);
    const saturation = found ?? "mixed";
    for (const each of [fields, sampled]) deriveScreenHumidity(each, saturation);

    const delays = stepDelays(fields, saturation, nodes, hours);
    if (!this.options.force) checkStep(sampled, saturation, sample);
    step.delays = delays;
    this.spare.push(...fields.values());
    fields.clear();
    sampled.clear();
    return delays;
  }
}

function checkHasAll(fields: ReadonlyMap<GfsField, unknown>, hours: number): void {
  const has = (field: GfsField): boolean =>
    fields.has(field) || (field === SURFACE_FIELDS.humidity && fields.has(SCREEN_SPECIFIC_HUMIDITY));
  const missing = GFS_FIELDS.filter((field) => !has(field)).map(fieldName);
  if (missing.length === 0) return;
  const more = missing.length - MAX_NAMED;
  const names = more > 0 ? [...missing.slice(0, MAX_NAMED), `${more} more`] : missing;
  throw new ForecastError(
    `Step ${hours} h is missing ${missing.length > 1 ? "fields" : "a field"}: ${listed(names, "and")}.`,
  );
}

/** Copies a field's values at the nodes, if all are there and possible. */
function copyAt(nodes: Nodes, all: Float64Array, into: Float32Array, { range, unit }: GfsField, name: string): void {
  const { points } = nodes;
  const [least, most] = range;
  for (let node = 0; node < points.length; node++) {
    const value = all[points[node]];
    if (!(value >= least && value <= most)) {
      const place = describeNode(nodes, node);
      if (Number.isNaN(value)) throw new ForecastError(`${name} has missing points, the first at ${place}.`);
      const found = `${Number(value.toPrecision(6))} ${unit} at ${place}`;
      throw new ForecastError(`${name} is physically impossible: ${found}, outside ${least} to ${most}.`);
    }
    into[node] = value;
  }
}

/** FNV-1a over whole words, rotated so that their high bits count as much as their low ones. */
function checksum(values: Float32Array): number {
  const words = new Int32Array(values.buffer);
  let sum = 0x811c9dc5 | 0;
  for (let i = 0; i < words.length; i++) sum = Math.imul(((sum << 13) | (sum >>> 19)) ^ words[i], 0x01000193);
  return sum;
}

/** If a step lacks the relative humidity at 2 m, makes it from the specific humidity there. */
function deriveScreenHumidity(fields: Map<GfsField, Float32Array>, saturation: Saturation): void {
  if (fields.has(SURFACE_FIELDS.humidity)) return;
  const temperature = valuesOf(fields, SURFACE_FIELDS.temperature);
  const pressure = valuesOf(fields, SURFACE_FIELDS.pressure);
  const relative = valuesOf(fields, SCREEN_SPECIFIC_HUMIDITY).map((specific, node) =>
    relativeHumidity(specific, temperature[node], pressure[node] / 100, saturation),
  );
  fields.set(SURFACE_FIELDS.humidity, relative);
}
