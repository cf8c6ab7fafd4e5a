// Fills in the air between a sonde's readings with thin slices, and finds their heights.
import { SCALE_PER_KELVIN } from "../atmosphere/air-column.ts";
import { intervalOf } from "../atmosphere/level-profile.ts";
import { saturationPressure } from "../atmosphere/refractivity.ts";
import { type Celsius, type Hectopascals, type Metres, ZERO_CELSIUS } from "../atmosphere/units.ts";
import { MASS_RATIO, virtualTemperature } from "../forecast/gfs/moisture.ts";
import type { Reading } from "./readings.ts";

export interface Slice {
  readonly pressure: Hectopascals;
  readonly temperature: Celsius;
  readonly vapourPressure: Hectopascals;
}

/** In the logarithm of the pressure: about 80 m, over which the trapezoid rule is good to 0.01 % of the wet delay. */
const SLICE = 0.01;
/** Above the last humidity, the vapour's share of the air falls as this power of the pressure, as in free air. */
export const DRYING_POWER = 3;
/** Over this depth, an error of 1 K moves a surface height that is worked out from above by 11 m. */
const MAX_DESCENT: Metres = 3000;
/** A reported thickness may differ from the temperatures' by rounding, and by what 7 K in the layer's mean makes. */
const THICKNESS_SLACK = { metres: 30, share: 0.03, hectopascals: 0.5 };

/** Joins the points by straight lines, and is level beyond the first and the last. `xs` rise. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  if (x <= xs[0]) return ys[0];
  if (x >= xs[xs.length - 1]) return ys[ys.length - 1];
  const below = intervalOf(xs, x);
  return ys[below] + ((x - xs[below]) / (xs[below + 1] - xs[below])) * (ys[below + 1] - ys[below]);
}

/** The integral of y from the first x to each, by the trapezoid rule. */
export function runningIntegral(xs: readonly number[], ys: readonly number[]): number[] {
  const sums = [0];
  for (let i = 1; i < xs.length; i++) sums.push(sums[i - 1] + 0.5 * (ys[i - 1] + ys[i]) * (xs[i] - xs[i - 1]));
  return sums;
}

/** It rises with height. */
export function logLevel({ pressure }: { readonly pressure: Hectopascals }): number {
  return -Math.log(pressure);
}

export function specificHumidity({ pressure, vapourPressure }: Slice): number {
  return (MASS_RATIO * vapourPressure) / (pressure - (1 - MASS_RATIO) * vapourPressure);
}

/** The height over which the pressure falls by a factor of e, in geopotential metres. */
export function scaleHeight(slice: Slice): Metres {
  return SCALE_PER_KELVIN * virtualTemperature(slice.temperature + ZERO_CELSIUS, specificHumidity(slice));
}

/**
 * A sounding's levels are chosen so that temperature and relative humidity are near linear in log p between them.
 * At least one reading must have a humidity.
 */
export function slicesOf(readings: readonly Reading[]): Slice[] {
  const humid = readings.filter(({ humidity }) => humidity !== undefined);
  const humidLevels = humid.map(logLevel);
  const humidities = humid.map(({ humidity }) => humidity as number);
  const last = humid[humid.length - 1];
  const lastVapour = humidities[humid.length - 1] * saturationPressure(last.temperature, last.pressure);

  const slices: Slice[] = [];
  readings.forEach((below, i) => {
    const above = readings[i + 1] ?? below;
    const depth = Math.log(below.pressure / above.pressure);
    const count = Math.max(Math.ceil(depth / SLICE), 1);
    for (let step = 0; step < count; step++) {
      const pressure = below.pressure * Math.exp((-depth * step) / count);
      const temperature = below.temperature + ((above.temperature - below.temperature) * step) / count;
      const saturation = saturationPressure(temperature, pressure);
      const vapourPressure =
        pressure >= last.pressure
          ? saturation * interpolate(humidLevels, humidities, -Math.log(pressure))
          : Math.min(saturation, lastVapour * (pressure / last.pressure) ** (DRYING_POWER + 1));
      slices.push({ pressure, temperature, vapourPressure });
    }
  });
  return slices;
}

/** A reading whose height does not follow from that of a lower one and the temperatures between them. */
export interface Disagreement {
  readonly reading: Reading;
  readonly lower: Reading;
  readonly expected: Metres;
}

/**
 * The geopotential height of each slice. The reported heights come from the sonde's full record, so they are kept.
 * The hypsometric equation fills in between them, and goes down to a surface that reports none.
 * Undefined if no height is reported near the surface.
 */
export function heightsOf(slices: readonly Slice[], readings: readonly Reading[]): Metres[] | Disagreement | undefined {
  const levels = slices.map(logLevel);
  const rises = runningIntegral(levels, slices.map(scaleHeight));
  const reported = readings.filter(({ height }) => height !== undefined);
  const anchors = reported.map((reading) => interpolate(levels, rises, logLevel(reading)));
  const offsets = reported.map(({ height }, i) => (height as Metres) - anchors[i]);
  if (reported.length === 0 || anchors[0] > MAX_DESCENT) return undefined;

  const { metres, share, hectopascals } = THICKNESS_SLACK;
  for (let i = 1; i < reported.length; i++) {
    const rounding = metres + (7000 * hectopascals) / reported[i].pressure;
    // Close levels can each agree with the one before, and still drift from the first.
    for (const j of [i - 1, 0]) {
      if (Math.abs(offsets[i] - offsets[j]) <= rounding + share * (anchors[i] - anchors[j])) continue;
      return { reading: reported[i], lower: reported[j], expected: anchors[i] + offsets[j] };
    }
  }
  return rises.map((rise) => rise + interpolate(anchors, offsets, rise));
}
