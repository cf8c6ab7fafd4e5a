import { airAt } from "../../src/atmosphere/air-column.ts";
import { Climatology, seasonalDay } from "../../src/models/climate/climatology.ts";
import { FIELDS } from "../../src/models/climate/fields.generated.ts";
import {
  airAtHeight,
  airAtPressure,
  columnDelays,
  type InventedColumn,
  type InventedDelays,
  inventedSaturation,
  precipitableWater,
} from "./invented-atmosphere.ts";

// Weather that could be real: the terrain and the means of `climate`, with waves that circle the globe in four days.
// Each column is still one of the invented atmosphere's, so its delays are known.

const RADIANS = Math.PI / 180;
/** Metres of wet delay for each kg/m² of vapour, roughly. */
const DELAY_PER_WATER = 0.0064;
/** hPa. The vapour thins out so as to reach a chosen relative humidity here, as it does under high cloud. */
const CLOUD_LEVEL = 300;
/** Over an ice cap, which is close under that level, the vapour would otherwise hardly thin out at all. */
const MIN_DRYING = 3;

const CLIMATOLOGY = new Climatology(FIELDS);

/** The air over a place, at a time in Unix milliseconds. */
export function weatherColumn(latitude: number, longitude: number, time: number): InventedColumn {
  const usual = CLIMATOLOGY.column(latitude, longitude, seasonalDay({ date: time }, latitude));
  const ground = Math.max(CLIMATOLOGY.ground(latitude, longitude), 0);
  const usualAir = airAt(usual, ground);
  const cos = Math.cos(latitude * RADIANS);
  const phase = longitude * RADIANS - (2 * Math.PI * time) / (4 * 86_400_000);
  const pressure = usualAir.pressure * (1 + 0.024 * cos * (1 - cos) * Math.cos(3 * phase));
  const water = (usualAir.wet / DELAY_PER_WATER) * (1 + 0.2 * cos * Math.sin(phase + 1));
  const cloudHumidity = Math.min(0.9 + 0.3 * cos * Math.sin(2 * phase), 1);

  const temperature = usual.temperature + 2 * cos * Math.sin(2 * phase);
  const column = { ground, tropopause: 8500 + 6500 * cos * cos, temperature, pressure, humidity: 0.005, drying: 4 };
  column.pressure *= pressure / airAtHeight(column, ground).pressure;
  // The humidity and its fall with height depend on one another, and settle in a few rounds.
  for (let round = 0; round < 3; round++) {
    const low = airAtHeight(column, ground);
    const room = inventedSaturation(low.temperature) / low.vapourPressure;
    column.humidity *= Math.min(water / precipitableWater(low, column.drying), room);
    const high = airAtPressure(column, CLOUD_LEVEL);
    const excess = high.vapourPressure / (cloudHumidity * inventedSaturation(high.temperature));
    const steeper = Math.max(Math.log(excess) / Math.log(pressure / CLOUD_LEVEL), MIN_DRYING - column.drying);
    column.drying += steeper;
    column.humidity *= (column.pressure / pressure) ** steeper;
  }
  return column;
}

/** Rough delays from the air at one height alone. They take far less time than `weatherDelays`. */
export function weatherGroundDelays(
  latitude: number,
  longitude: number,
  height: number,
  time: number,
): Omit<InventedDelays, "ground"> {
  const column = weatherColumn(latitude, longitude, time);
  const air = airAtHeight(column, height);
  // Saastamoinen (1972).
  const gravity = 1 - 0.00266 * Math.cos(2 * latitude * RADIANS) - 2.8e-7 * height;
  return {
    hydrostatic: (0.0022768 * air.pressure) / gravity,
    wet: DELAY_PER_WATER * precipitableWater(air, column.drying),
  };
}

/** The true zenith delays in metres, at a height above sea level. */
export function weatherDelays(latitude: number, longitude: number, height: number, time: number): InventedDelays {
  return columnDelays(weatherColumn(latitude, longitude, time), latitude, height);
}
