import { SCALE_PER_KELVIN } from "../../atmosphere/air-column.ts";
import type { Hectopascals, Metres } from "../../atmosphere/units.ts";
import { type Kelvin, STANDARD_GRAVITY } from "../../atmosphere/zenith.ts";
import { GFS_LEVELS } from "./fields.ts";
import { virtualTemperature } from "./moisture.ts";
import type { Profile } from "./profile.ts";
import { wetPerHectopascal } from "./refractivity.ts";

/** K/m: the standard atmosphere's, for the air that would fill a valley under the model's ground. */
const LAPSE = 0.0065;
/** That air continues the lowest kilometre, since the values at 2 m follow the daily heating of the ground. */
const BASE_LAYER: Metres = 1000;
/**
 * Under the ground, specific humidity grows as this power of the pressure. Well-mixed air has 0 and free air about 3;
 * of 1, 2 and 3, this best predicts a real file's low nodes from their high neighbours.
 */
const LOWER_HUMIDITY_POWER = 1;
/** kg/kg. It stops growing at that of a tropical sea's air, which a monsoon over Tibet would otherwise pass. */
const MAX_LOWER_HUMIDITY = 0.02;

/** kg/m² of air in a hectopascal. */
const MASS_PER_HECTOPASCAL = 100 / STANDARD_GRAVITY;

/** The precipitable water, in kg/m², that a profile's own humidities give. */
export function summedWater({ count, pressure, humidity }: Profile): number {
  let sum = 0;
  for (let i = 1; i < count; i++) sum += 0.5 * (humidity[i - 1] + humidity[i]) * (pressure[i - 1] - pressure[i]);
  return sum * MASS_PER_HECTOPASCAL;
}

/** The pressure and the wet delay at any geopotential height of a profile. */
export class Column {
  private readonly profile: Profile;
  /** At each level: the wet delay of a hectopascal there, and that of all the air above. */
  private readonly wetRate = new Float64Array(GFS_LEVELS.length + 1);
  private readonly wet = new Float64Array(GFS_LEVELS.length + 1);
  /** What the air under the ground starts from. */
  private baseVirtualTemperature: Kelvin = 0;
  private baseHumidity = 0;

  constructor(profile: Profile) {
    this.profile = profile;
  }

  /**
   * Sums the profile as it now stands, with its vapour scaled to `water`, the precipitable water in kg/m². GFS sums
   * that over all its own levels, so it holds what falls between those read here.
   */
  integrate(water: number): void {
    const { count, pressure, temperature, humidity } = this.profile;
    const scale = Math.max(water, 0) / summedWater(this.profile);

    const { wetRate, wet } = this;
    for (let i = 0; i < count; i++) wetRate[i] = wetPerHectopascal(temperature[i], scale * humidity[i]);
    wet[count - 1] = 0;
    for (let i = count - 2; i >= 0; i--) {
      wet[i] = wet[i + 1] + 0.5 * (wetRate[i] + wetRate[i + 1]) * (pressure[i] - pressure[i + 1]);
    }
    this.findBase();
  }

  /** Takes the means of the base layer, and carries them from its middle down to the ground. */
  private findBase(): void {
    const { pressure, height } = this.profile;
    const top = height[0] + BASE_LAYER;
    const topPressure = this.pressureAt(top);
    const meanVirtual = BASE_LAYER / (SCALE_PER_KELVIN * Math.log(pressure[0] / topPressure));
    const meanRate = (this.wet[0] - this.wetAt(top)) / (pressure[0] - topPressure);
    const meanHumidity = meanRate / wetPerHectopascal(meanVirtual, 1);
    this.baseVirtualTemperature = meanVirtual + 0.5 * LAPSE * BASE_LAYER;
    this.baseHumidity = meanHumidity * ((2 * pressure[0]) / (pressure[0] + topPressure)) ** LOWER_HUMIDITY_POWER;
  }

  pressureAt(level: Metres): Hectopascals {
    const { count, pressure, logPressure, height, temperature } = this.profile;
    if (level < height[0]) {
      return (
        pressure[0] *
        (1 + (LAPSE * (height[0] - level)) / this.baseVirtualTemperature) ** (1 / (SCALE_PER_KELVIN * LAPSE))
      );
    }
    const top = count - 1;
    if (level >= height[top]) {
      return pressure[top] * Math.exp((height[top] - level) / (SCALE_PER_KELVIN * temperature[top]));
    }
    const i = this.layerOf(level);
    const share = (level - height[i]) / (height[i + 1] - height[i]);
    // The pressure falls faster in the colder end of a layer.
    const bend = ((temperature[i + 1] - temperature[i]) / (temperature[i + 1] + temperature[i])) * share * (1 - share);
    return Math.exp(logPressure[i] + (share + bend) * (logPressure[i + 1] - logPressure[i]));
  }

  /** Under standard gravity. */
  wetAt(level: Metres): Metres {
    const { count, pressure, height } = this.profile;
    if (level >= height[count - 1]) return 0;
    const here = this.pressureAt(level);
    if (level < height[0]) return this.wet[0] + this.wetUnderGround(height[0] - level, here);
    const i = this.layerOf(level);
    const depth = here - pressure[i + 1];
    const upper = this.wetRate[i + 1];
    const rate = upper + ((this.wetRate[i] - upper) * depth) / (pressure[i] - pressure[i + 1]);
    return this.wet[i + 1] + 0.5 * (rate + upper) * depth;
  }

  /** The wet delay between the ground and `depth` below it, where the pressure is `bottom`. */
  private wetUnderGround(depth: Metres, bottom: Hectopascals): Metres {
    const ground = this.profile.pressure[0];
    const base = this.baseHumidity;
    const most = Math.max(base, MAX_LOWER_HUMIDITY);
    const power = LOWER_HUMIDITY_POWER;
    // The humidity grows down to this pressure, and is constant from there.
    const turn = Math.min(bottom, ground * (most / base) ** (1 / power));
    const vapour = (base * ground * ((turn / ground) ** (power + 1) - 1)) / (power + 1) + most * (bottom - turn);
    const meanTemperature = (this.baseVirtualTemperature + 0.5 * LAPSE * depth) / virtualTemperature(1, base);
    return wetPerHectopascal(meanTemperature, vapour);
  }

  /** The index of the last level at or under a height within the profile. */
  private layerOf(level: Metres): number {
    const { height } = this.profile;
    let i = 0;
    while (height[i + 1] <= level) i++;
    return i;
  }
}
