/** Gives each thin slice of a sounding its height and the vapour's delay above it. */
import { type Metres, ZERO_CELSIUS } from "../../src/atmosphere/units.ts";
import { wetPerHectopascal } from "../../src/forecast/gfs/refractivity.ts";
import type { Reading } from "../../src/soundings/readings.ts";
import {
  DRYING_POWER,
  heightsOf,
  runningIntegral,
  type Slice,
  slicesOf,
  specificHumidity,
} from "../../src/soundings/slices.ts";
import type { Reason } from "./screening.ts";

export interface DelaySlice extends Slice {
  /** Geopotential. */
  readonly height: Metres;
  /** Of all the air above, under standard gravity. */
  readonly wet: Metres;
}

function wetDelays(air: readonly Slice[]): Metres[] {
  const downward = air.toReversed();
  const rates = downward.map((slice) => wetPerHectopascal(slice.temperature + ZERO_CELSIUS, specificHumidity(slice)));
  const aboveTop = (rates[0] * downward[0].pressure) / (DRYING_POWER + 1);
  const pressures = downward.map(({ pressure }) => pressure);
  return runningIntegral(pressures, rates)
    .map((delay) => aboveTop + delay)
    .reverse();
}

/** From the surface up. */
export function profileOf(readings: readonly Reading[]): DelaySlice[] | Reason {
  const air = slicesOf(readings);
  const heights = heightsOf(air, readings);
  if (heights === undefined) return "no height at or near the surface; give --station-height";
  if (!Array.isArray(heights)) return "the heights disagree with the temperatures";
  const wet = wetDelays(air);
  return air.map(({ pressure, temperature, vapourPressure }, i) => ({
    pressure,
    temperature,
    vapourPressure,
    height: heights[i],
    wet: wet[i],
  }));
}
