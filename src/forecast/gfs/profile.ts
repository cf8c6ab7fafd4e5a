import { SCALE_PER_KELVIN } from "../../atmosphere/air-column.ts";
import type { Hectopascals } from "../../atmosphere/units.ts";
import { fieldName, GFS_LEVELS, type GfsField, SURFACE_FIELDS } from "./fields.ts";
import { type Saturation, specificHumidity, virtualTemperature } from "./moisture.ts";

/** A step's fields, with a value at each node. */
export type StepFields = ReadonlyMap<GfsField, Float32Array>;

/** Levels nearer to the ground than this are left out: they add nothing to the values at 2 m. */
const CLEARANCE: Hectopascals = 5;
/** So are heights nearer than this: in mountains they can disagree with the ground's by 20 m, a thin layer's depth. */
const HEIGHT_CLEARANCE: Hectopascals = 20;
/** Per cent. Packing rounds a trace of vapour to 0 or just under, and a profile of zeros cannot be scaled. */
const MIN_HUMIDITY = 0.01;
/** Above the last level of humidity, it falls as this power of the pressure: saturation over ice at 6.5 K/km. */
const UPPER_HUMIDITY_POWER = 4;

const MAX_LEVELS = GFS_LEVELS.length + 1;
const LOG_PRESSURES = GFS_LEVELS.map(({ pressure }) => Math.log(pressure));

/**
 * The air over one node: the ground at index 0, then each pressure level above it. One object serves every node
 * in turn, since a run has nearly a million columns.
 */
export class Profile {
  count = 0;
  readonly pressure = new Float64Array(MAX_LEVELS);
  readonly logPressure = new Float64Array(MAX_LEVELS);
  /** Geopotential metres. */
  readonly height = new Float64Array(MAX_LEVELS);
  readonly temperature = new Float64Array(MAX_LEVELS);
  /** Specific, in kg/kg. */
  readonly humidity = new Float64Array(MAX_LEVELS);

  private readonly saturation: Saturation;
  private readonly relative = new Float64Array(MAX_LEVELS);
  /** The virtual temperature's integral over the logarithm of pressure, to which height is proportional. */
  private readonly thickness = new Float64Array(MAX_LEVELS);
  private readonly surface: Record<"pressure" | "height" | "temperature" | "humidity", Float32Array>;
  private readonly levels: readonly Record<"height" | "temperature" | "humidity", Float32Array | undefined>[];

  constructor(fields: StepFields, saturation: Saturation) {
    this.saturation = saturation;
    this.surface = {
      pressure: valuesOf(fields, SURFACE_FIELDS.pressure),
      height: valuesOf(fields, SURFACE_FIELDS.height),
      temperature: valuesOf(fields, SURFACE_FIELDS.temperature),
      humidity: valuesOf(fields, SURFACE_FIELDS.humidity),
    };
    this.levels = GFS_LEVELS.map(({ height, temperature, humidity }) => ({
      height: height && valuesOf(fields, height),
      temperature: temperature && valuesOf(fields, temperature),
      humidity: humidity && valuesOf(fields, humidity),
    }));
  }

  /** Takes a node's values, and fills in those that were not read. */
  load(node: number): void {
    this.gather(node);
    this.fillTemperatures();
    this.fillHumidities();
    this.fillHeights();
  }

  /** The mean virtual temperature between two levels, by the hypsometric equation. */
  layerTemperature(lower: number, upper: number): number {
    const { height, logPressure } = this;
    return (height[upper] - height[lower]) / (SCALE_PER_KELVIN * (logPressure[lower] - logPressure[upper]));
  }

  /** NaN marks what was not read. GFS's levels under the ground are extrapolated, and are left out. */
  private gather(node: number): void {
    const { surface, levels } = this;
    const ground = surface.pressure[node] / 100;
    this.pressure[0] = ground;
    this.logPressure[0] = Math.log(ground);
    this.height[0] = surface.height[node];
    this.temperature[0] = surface.temperature[node];
    this.relative[0] = surface.humidity[node];
    let count = 1;
    for (let level = 0; level < levels.length; level++) {
      const clearance = ground - GFS_LEVELS[level].pressure;
      if (clearance < CLEARANCE) continue;
      const { height, temperature, humidity } = levels[level];
      this.pressure[count] = GFS_LEVELS[level].pressure;
      this.logPressure[count] = LOG_PRESSURES[level];
      this.height[count] = height && clearance >= HEIGHT_CLEARANCE ? height[node] : Number.NaN;
      this.temperature[count] = temperature ? temperature[node] : Number.NaN;
      this.relative[count] = humidity ? humidity[node] : Number.NaN;
      count++;
    }
    this.count = count;
  }

  /** Above the last temperature that was read, every level has a height, and the layers' depths give theirs. */
  private fillTemperatures(): void {
    const top = this.count - 1;
    for (let i = fillGaps(this.temperature, this.logPressure, this.count) + 1; i <= top; i++) {
      this.temperature[i] = this.layerTemperature(i - 1, Math.min(i + 1, top));
    }
  }

  private fillHumidities(): void {
    const { humidity, relative, temperature, pressure, saturation } = this;
    const last = fillGaps(relative, this.logPressure, this.count);
    for (let i = 0; i <= last; i++) {
      humidity[i] = specificHumidity(Math.max(relative[i], MIN_HUMIDITY), temperature[i], pressure[i], saturation);
    }
    for (let i = last + 1; i < this.count; i++) {
      humidity[i] = humidity[last] * Math.exp(UPPER_HUMIDITY_POWER * (this.logPressure[i] - this.logPressure[last]));
    }
  }

  private fillHeights(): void {
    const { thickness, logPressure, temperature, humidity } = this;
    let below = virtualTemperature(temperature[0], humidity[0]);
    for (let i = 1; i < this.count; i++) {
      const above = virtualTemperature(temperature[i], humidity[i]);
      thickness[i] = thickness[i - 1] + 0.5 * (below + above) * (logPressure[i - 1] - logPressure[i]);
      below = above;
    }
    fillGaps(this.height, thickness, this.count);
  }
}

export function valuesOf(fields: StepFields, field: GfsField): Float32Array {
  const values = fields.get(field);
  if (!values) throw new Error(`The step was built without ${fieldName(field)}.`);
  return values;
}

/** Replaces each NaN between two numbers linearly in `along`, and gives the index of the last number. */
function fillGaps(values: Float64Array, along: Float64Array, count: number): number {
  let known = 0;
  for (let next = 1; next < count; next++) {
    if (Number.isNaN(values[next])) continue;
    const slope = (values[next] - values[known]) / (along[next] - along[known]);
    for (let i = known + 1; i < next; i++) values[i] = values[known] + slope * (along[i] - along[known]);
    known = next;
  }
  return known;
}
