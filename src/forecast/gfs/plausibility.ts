import { SCALE_PER_KELVIN } from "../../atmosphere/air-column.ts";
import type { Metres } from "../../atmosphere/units.ts";
import { cosTwiceLatitude } from "../../atmosphere/zenith.ts";
import { placeOf } from "../nodes.ts";
import type { GroundDelays, Sample } from "../plausibility.ts";
import { Column, summedWater } from "./column.ts";
import { SURFACE_FIELDS } from "./fields.ts";
import { type Saturation, virtualTemperature } from "./moisture.ts";
import { Profile, type StepFields, valuesOf } from "./profile.ts";
import { hydrostaticPerHectopascal } from "./refractivity.ts";

// GFS says some things twice: the vapour as PWAT and as RH, and a layer's depth as heights and as temperatures. They
// agree in any weather, so they can be checked even over a small region under a storm.

const MAX_WATER_FACTOR = 1.33;
/** kg/m². Over an ice cap, the few levels that are read miss much of the little vapour that there is. */
const WATER_MARGIN = 0.5;
/** For the whole globe, the RMS of the logarithm of each column's own factor over the mean. A region gets up to twice that. */
const MAX_WATER_SCATTER = 0.15;
/** For the whole globe, the RMS over the columns of the worst layer's error. */
const MAX_DEPTH_ERROR: Metres = 80;

interface SampledColumn extends GroundDelays {
  /** kg/m², from the relative humidity. */
  readonly summed: number;
  readonly depthError: Metres;
}

/** The largest gap between the depth of a layer and that which its temperatures give, by the hypsometric equation. */
function depthError({ count, height, logPressure, temperature, humidity }: Profile): Metres {
  let worst = 0;
  for (let i = 1; i < count; i++) {
    const mean = virtualTemperature((temperature[i - 1] + temperature[i]) / 2, (humidity[i - 1] + humidity[i]) / 2);
    const depth = SCALE_PER_KELVIN * mean * (logPressure[i - 1] - logPressure[i]);
    worst = Math.max(worst, Math.abs(height[i] - height[i - 1] - depth));
  }
  return worst;
}

/** @throws ImplausibleError if a step's fields, at the nodes of a sample, disagree or are far from the climate. */
export function checkStep(fields: StepFields, saturation: Saturation, sample: Sample): void {
  const water = valuesOf(fields, SURFACE_FIELDS.water);
  const profile = new Profile(fields, saturation);
  const column = new Column(profile);
  const columns = Array.from(water, (_, node): SampledColumn => {
    profile.load(node);
    column.integrate(water[node]);
    const [ground, { latitude }] = [profile.height[0], placeOf(sample.nodes, node)];
    const hydrostatic = profile.pressure[0] * hydrostaticPerHectopascal(cosTwiceLatitude(latitude), ground);
    const wet = column.wetAt(ground);
    return { ground, hydrostatic, wet, summed: summedWater(profile), depthError: depthError(profile) };
  });

  const [given, summed] = [sample.mean((node) => water[node]), sample.mean((node) => columns[node].summed)];
  const logFactor = (given: number, summed: number): number =>
    Math.log((given + WATER_MARGIN) / (summed + WATER_MARGIN));
  const meanFactor = logFactor(given, summed);
  const scatter = sample.rms((node) => logFactor(water[node], columns[node].summed) - meanFactor);
  const depth = sample.rms((node) => columns[node].depthError);
  if (Math.abs(meanFactor) > Math.log(MAX_WATER_FACTOR)) {
    throw sample.refusal(`PWAT averages ${given.toFixed(1)} kg/m², but RH and TMP give ${summed.toFixed(1)}`);
  }
  if (scatter > MAX_WATER_SCATTER * Math.min(sample.leeway, 2)) {
    throw sample.refusal("PWAT does not follow the vapour that RH and TMP give, so one may be flipped or shifted");
  }
  if (depth > MAX_DEPTH_ERROR * sample.leeway) {
    throw sample.refusal(
      `HGT is ${Math.round(depth)} m RMS from the heights that PRES and TMP give, so one may be flipped, shifted or scaled`,
    );
  }
  sample.checkAgainstClimate(columns);
}
