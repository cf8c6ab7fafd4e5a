/**
 * Picks the levels of a sounding that can serve as truth, or says why there are too few. It asks more than the model
 * `profile` does, which fills in what is missing.
 */
import type { Hectopascals, Metres } from "../../src/atmosphere/units.ts";
import {
  belowFirstGap,
  impossibility,
  MIN_SURFACE_PRESSURE,
  type Reading,
  readingOf,
} from "../../src/soundings/readings.ts";
import type { Level } from "../../src/soundings/sounding.ts";

/** Why a sounding gives no rows. It completes "12 left out: …". */
export type Reason = string;

/** Even saturated air holds under 4 mm of wet delay above this. */
const MOIST_TOP: Hectopascals = 300;
/** Older sondes stop reporting humidity near −40 °C. In the upper half of the air, that leaves as little unmeasured. */
const COLD_TOP = { pressure: 500, temperature: -35 };

function reachesDryAir(readings: readonly Reading[]): boolean {
  const { pressure, temperature } = readings[readings.length - 1];
  return pressure <= MOIST_TOP || (pressure <= COLD_TOP.pressure && temperature <= COLD_TOP.temperature);
}

/**
 * From the surface up to the first gap. The surface has a humidity, and no level above a gap in the humidity has one.
 * `stationHeight`, which is geopotential, serves a surface that reports no height.
 */
export function screen(levels: readonly Level[], stationHeight: Metres | undefined): readonly Reading[] | Reason {
  if (levels.every(({ temperature }) => temperature === undefined)) return "no temperatures, as from a pilot balloon";
  const surfaceLevel = levels.find(({ surface }) => surface);
  if (surfaceLevel === undefined) return "no surface level";
  const surface = readingOf({ ...surfaceLevel, height: surfaceLevel.height ?? stationHeight });
  if (surface?.humidity === undefined) return "no pressure, temperature or humidity at the surface";

  // Standard levels may lie under the ground, and two levels may share a pressure once it is rounded.
  const aloft = levels
    .flatMap((level) => readingOf(level) ?? [])
    .filter(({ pressure }) => pressure < surface.pressure)
    .sort((a, b) => b.pressure - a.pressure)
    .filter(({ pressure }, i, sorted) => pressure !== sorted[i - 1]?.pressure);
  const readings = belowFirstGap([surface, ...aloft]);
  if (surface.pressure < MIN_SURFACE_PRESSURE) return "a surface pressure that no station has";
  if (readings.some(impossibility)) return "a value that no air has";
  if (!reachesDryAir(readings)) return "the temperatures stop low, or have a gap";
  const humid = belowFirstGap(readings.filter(({ humidity }) => humidity !== undefined));
  if (!reachesDryAir(humid)) return "the humidity stops low, or has a gap";
  const { pressure: top } = humid[humid.length - 1];
  return readings.map((reading) => (reading.pressure < top ? { ...reading, humidity: undefined } : reading));
}
