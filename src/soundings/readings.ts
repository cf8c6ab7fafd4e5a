// Picks the levels of a sonde's ascent that rays can be traced through.
import { saturationPressure } from "../atmosphere/refractivity.ts";
import type { Celsius, Hectopascals, Metres } from "../atmosphere/units.ts";
import { counted, show } from "../support/wording.ts";
import { fromTheGroundUp } from "./order.ts";
import { type Level, soundingError } from "./sounding.ts";

/** A level that has a pressure and a temperature. */
export interface Reading {
  readonly line: number;
  readonly pressure: Hectopascals;
  readonly temperature: Celsius;
  /** Over water, from 0 to 1. */
  readonly humidity: number | undefined;
  readonly height: Metres | undefined;
}

/** At about 6 km, higher than any station. */
export const MIN_SURFACE_PRESSURE: Hectopascals = 450;
/** The widest steps between standard levels are from 700 to 500 hPa, and from 20 to 10. A wider one is lost data. */
const MAX_STEP: Hectopascals = 200;
const MAX_RATIO = 2;
/** Higher up, a sonde's few per cent are its sensor's floor: the stratosphere is far drier than it can tell. */
const HYGROMETER_TOP: Hectopascals = 100;
/** An ascent must pass half of the air, and so nearly all of the vapour. */
const LOWEST_TOP: Hectopascals = 500;
const MIN_LEVELS = 3;
/** The most that a humidity of up to 105 % comes to, if it is given as a fraction and read as per cent. */
const DRIEST = 0.0105;
/** At 65 km. The levels of a model atmosphere above it are not needed, and their temperatures would be refused. */
const HIGHEST_LEVEL: Hectopascals = 0.1;
/** Levels may share a pressure once it is rounded, but their temperatures are then closer than this. */
const REPEAT_SLACK: Celsius = 10;

/** The sonde measures relative humidity, so that is preferred to the dew point worked out from it. */
function humidityOf(level: Level, pressure: Hectopascals, temperature: Celsius): number | undefined {
  if (pressure < HYGROMETER_TOP) return undefined;
  if (level.relativeHumidity !== undefined) return level.relativeHumidity / 100;
  if (level.dewPointDepression === undefined) return undefined;
  const dewPoint = temperature - level.dewPointDepression;
  return saturationPressure(dewPoint, pressure) / saturationPressure(temperature, pressure);
}

/** A level of wind alone, or of height without pressure, gives none. */
export function readingOf(level: Level): Reading | undefined {
  const { line, pressure, temperature, height } = level;
  if (pressure === undefined || temperature === undefined) return undefined;
  return { line, pressure, temperature, height, humidity: humidityOf(level, pressure, temperature) };
}

/** What no air has, if the reading has it. */
export function impossibility({ pressure, temperature, humidity = 0 }: Reading): string | undefined {
  const name = "If it is in another unit, name that in the header, as in";
  if (!(pressure > 0 && pressure <= 1150)) return `that pressure. ${name} pressure_Pa`;
  if (!(temperature >= -100 && temperature <= 60)) {
    return `a temperature of ${show(temperature)} °C${temperature > 150 ? `. ${name} temperature_K` : ""}`;
  }
  if (!(humidity >= 0 && humidity <= 1.05)) {
    if (!(humidity <= 10)) return "that dew point. Check its unit, and whether it marks a missing value";
    return `a relative humidity of ${show(Math.round(100 * humidity))} %. A dew point cannot be above the temperature`;
  }
  const vapourShare = (humidity * saturationPressure(temperature, pressure)) / pressure;
  return vapourShare > 0.1 ? `so much vapour, at ${show(temperature)} °C` : undefined;
}

/** As "line 12 (850 hPa)". */
export function levelName({ line, pressure }: Reading): string {
  return `line ${line} (${show(pressure)} hPa)`;
}

export function isGap(below: Reading, above: Reading): boolean {
  return below.pressure - above.pressure > MAX_STEP || below.pressure > MAX_RATIO * above.pressure;
}

export function belowFirstGap(readings: readonly Reading[]): readonly Reading[] {
  const gap = readings.findIndex((reading, i) => i > 0 && isGap(readings[i - 1], reading));
  return gap < 0 ? readings : readings.slice(0, gap);
}

function merge(first: Reading, repeat: Reading): Reading {
  if (Math.abs(first.temperature - repeat.temperature) > REPEAT_SLACK) {
    const both = `${show(repeat.temperature)} °C in place of ${show(first.temperature)}`;
    throw soundingError(`The level on ${levelName(repeat)} repeats line ${first.line}, but with ${both}.`);
  }
  return { ...first, humidity: first.humidity ?? repeat.humidity, height: first.height ?? repeat.height };
}

/**
 * From the launch up to the first gap. At least one has a humidity.
 * @throws QueryError that names the level, if one is impossible or the ascent is too short.
 */
export function usableReadings(levels: readonly Level[], notes: string[]): readonly Reading[] {
  // Standard levels may be listed under the ground.
  const ground = levels.find(({ surface }) => surface)?.pressure ?? Number.POSITIVE_INFINITY;
  const all: Reading[] = [];
  for (const level of levels) {
    const reading = readingOf(level);
    if (!reading || reading.pressure > ground || (reading.pressure > 0 && reading.pressure < HIGHEST_LEVEL)) continue;
    const impossible = impossibility(reading);
    if (impossible) throw soundingError(`The level on ${levelName(reading)} is impossible: no air has ${impossible}.`);
    all.push(reading);
  }
  if (all.length === 0) throw soundingError("No level has both a pressure and a temperature.");
  if (all.length < levels.length) {
    const count = counted(levels.length - all.length, "level");
    notes.push(`Left out ${count} with no pressure or no temperature, or under the ground.`);
  }

  const ordered = fromTheGroundUp(all, ({ pressure }) => -pressure, merge, notes);
  const readings = belowFirstGap(ordered);
  const [launch, top] = [readings[0], readings[readings.length - 1]];
  const gap = readings.length < ordered.length ? `, under a gap up to ${levelName(ordered[readings.length])}` : "";
  if (launch.pressure < MIN_SURFACE_PRESSURE) {
    throw soundingError(
      `The lowest level, on ${levelName(launch)}, is higher than any ground. Is the pressure in hPa?`,
    );
  }
  if (top.pressure > LOWEST_TOP || readings.length < MIN_LEVELS) {
    const needs = `It needs ${MIN_LEVELS} levels or more, and must reach ${LOWEST_TOP} hPa`;
    throw soundingError(`The sounding is too short: it ends on ${levelName(top)}${gap}. ${needs}.`);
  }
  if (gap) notes.push(`It is taken to end on ${levelName(top)}${gap}.`);
  if (readings.every(({ humidity }) => humidity === undefined)) {
    throw soundingError(`No level from ${levelName(launch)} up has a humidity or a dew point.`);
  }
  if (readings.every(({ humidity = 0 }) => humidity <= DRIEST)) {
    throw soundingError(
      `No level from ${levelName(launch)} up has a relative humidity over 1 %, and no air is so dry. ` +
        "If the humidity is a fraction, name that in the header, as in RH_fraction or q (kg/kg).",
    );
  }
  return readings;
}
