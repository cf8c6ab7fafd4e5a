import { ForecastError } from "../../models/forecast/tiles.ts";
import { listed } from "../../support/wording.ts";
import type { DelayStep, Delays } from "../delays.ts";
import { locating } from "../grib/faults.ts";
import type { GribField } from "../grib/field.ts";
import { fieldName, GFS_FIELDS, type GfsField, SPECIFIC_HUMIDITY, SURFACE_FIELDS } from "./fields.ts";
import { relativeHumidity } from "./moisture.ts";
import { chooseNodes, describeGrid, describeNode, type Nodes } from "./nodes.ts";
import { HYDROSTATIC, type StepDelays, stepDelays, WET } from "./step.ts";

const MILLISECONDS_PER_HOUR = 3_600_000;
const MAX_NAMED = 4;
const READ_FIELDS = [...GFS_FIELDS, SPECIFIC_HUMIDITY];

interface Step {
  /** Emptied once the delays are made. */
  readonly fields: Map<GfsField, Float32Array>;
  /** Of every field taken, so that a repeat can still be compared after that. */
  readonly checksums: Map<GfsField, number>;
  delays?: StepDelays;
}

/**
 * Turns the fields of one GFS run into delays. They may come in any order. A step's fields are held, at 9 MB a step,
 * only until the last of them is added, so adding a step at a time takes the least memory.
 *
 * @example
 * const run = new GfsImport();
 * for (const field of scanFields(read, size)) run.add(field);
 * const delays = run.finish();
 */
export class GfsImport {
  private origin: { readonly centre: number; readonly run: number } | undefined;
  private layout: { readonly grid: string; readonly nodes: Nodes } | undefined;
  /** By hours from the run. */
  private readonly steps = new Map<number, Step>();
  private decoded: Float64Array | undefined;
  private readonly spare: Float32Array[] = [];

  /**
   * Takes a field if it is needed, and keeps no hold on its message. A damaged one may be offered again.
   * @throws ForecastError if it is damaged or impossible, or does not belong with those before it.
   */
  add(field: GribField): void {
    this.checkOrigin(field);
    const hours = field.step;
    if (hours === undefined || field.productTemplate !== 0) return;
    // A step counts even if none of its fields is needed, so that a file that lacks them all is not passed over.
    const step: Step = this.steps.get(hours) ?? { fields: new Map(), checksums: new Map() };
    const needed = READ_FIELDS.find(({ matches }) => matches(field));
    if (needed) this.take(field, needed, step, hours);
    this.origin ??= { centre: field.centre, run: field.run };
    this.steps.set(hours, step);
  }

  /** @throws ForecastError if a step lacks a field. */
  finish(): Delays {
    this.decoded = undefined;
    const made = [...this.steps]
      .sort(([a], [b]) => a - b)
      .map(([hours, step]) => ({ hours, ...this.complete(step, hours) }));
    this.spare.length = 0;
    if (!this.origin || !this.layout)
      throw new ForecastError("There are none of the GFS fields that a forecast needs.");
    const { run } = this.origin;
    const { latitudes, longitudes } = this.layout.nodes;
    const steps = made.map(
      ({ hours, hydrostatic, wet }): DelayStep => ({
        time: run + Math.round(hours * MILLISECONDS_PER_HOUR),
        hydrostatic,
        wet,
      }),
    );
    return {
      source: "gfs",
      run,
      latitudes,
      longitudes,
      ground: made[0].ground,
      hydrostatic: HYDROSTATIC,
      wet: WET,
      steps,
    };
  }

  private checkOrigin({ centre, run }: GribField): void {
    const first = this.origin;
    if (!first) return;
    if (centre !== first.centre) {
      throw new ForecastError(
        `The fields are from mixed sources: centres ${first.centre} and ${centre}, where NCEP is 7.`,
      );
    }
    if (run !== first.run) {
      const runs = [first.run, run].map((time) => `${new Date(time).toISOString().slice(0, 16)}Z`);
      throw new ForecastError(`The fields are from mixed runs: ${listed(runs, "and")}.`);
    }
  }

  private take(field: GribField, needed: GfsField, step: Step, hours: number): void {
    const name = `${fieldName(needed)} of step ${hours} h`;
    if (hours < 0) throw new ForecastError(`${name} is from before its run.`);
    const grid = describeGrid(field.grid);
    const layout = this.layout ?? { grid, nodes: chooseNodes(field.grid) };
    if (grid !== layout.grid) {
      throw new ForecastError(
        `The fields are on mixed grids: ${name} has ${grid}; those before it have ${layout.grid}.`,
      );
    }
    this.decoded = locating(name, () => field.decode(this.decoded));
    const values = this.spare.pop() ?? new Float32Array(layout.nodes.points.length);
    thin(this.decoded, layout.nodes, values, needed, name);
    this.layout = layout;

    const sum = checksum(values);
    const earlier = step.checksums.get(needed);
    if (earlier !== undefined && earlier !== sum)
      throw new ForecastError(`${name} is given twice, with different values.`);
    step.checksums.set(needed, sum);
    if (earlier !== undefined || step.delays) {
      this.spare.push(values);
      return;
    }
    step.fields.set(needed, values);
    if (GFS_FIELDS.every((each) => step.fields.has(each))) this.complete(step, hours);
  }

  private complete(step: Step, hours: number): StepDelays {
    if (step.delays) return step.delays;
    deriveScreenHumidity(step.fields);
    const missing = GFS_FIELDS.filter((field) => !step.fields.has(field)).map(fieldName);
    if (missing.length > 0 || !this.layout) {
      const more = missing.length - MAX_NAMED;
      const names = more > 0 ? [...missing.slice(0, MAX_NAMED), `${more} more`] : missing;
      throw new ForecastError(
        `Step ${hours} h is missing ${missing.length > 1 ? "fields" : "a field"}: ${listed(names, "and")}.`,
      );
    }
    step.delays = stepDelays(step.fields, this.layout.nodes, hours);
    this.spare.push(...step.fields.values());
    step.fields.clear();
    return step.delays;
  }
}

/** Copies a field's values at the nodes, if all are there and possible. */
function thin(all: Float64Array, nodes: Nodes, into: Float32Array, { range, unit }: GfsField, name: string): void {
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

/** Gives a step that lacks the relative humidity at 2 m that which its specific humidity makes, if it can. */
function deriveScreenHumidity(fields: Map<GfsField, Float32Array>): void {
  const specific = fields.get(SPECIFIC_HUMIDITY);
  const temperature = fields.get(SURFACE_FIELDS.temperature);
  const pressure = fields.get(SURFACE_FIELDS.pressure);
  if (fields.has(SURFACE_FIELDS.humidity) || !specific || !temperature || !pressure) return;
  const relative = specific.map((value, node) => relativeHumidity(value, temperature[node], pressure[node] / 100));
  fields.set(SURFACE_FIELDS.humidity, relative);
}
