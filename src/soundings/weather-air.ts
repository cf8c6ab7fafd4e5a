// The refractivity of a sonde's ascent. docs/profile.md has the rules, and says which errors are measured.
import { geometricHeight, geopotentialHeight, relativeGravity, SCALE_PER_KELVIN } from "../atmosphere/air-column.ts";
import { LevelProfile, type RefractivityLevel } from "../atmosphere/level-profile.ts";
import { saturationPressure } from "../atmosphere/refractivity.ts";
import { type Degrees, type Hectopascals, type Metres, ZERO_CELSIUS } from "../atmosphere/units.ts";
import { cosTwiceLatitude, type Kelvin } from "../atmosphere/zenith.ts";
import { hydrostaticPerHectopascal, K1, wetPerHectopascal } from "../forecast/gfs/refractivity.ts";
import type { Covariance } from "../models/measured-error.ts";
import { DataGap } from "../models/model.ts";
import { counted, show } from "../support/wording.ts";
import { type AscentAir, GROUND, showHeight, UNDER_LAUNCH } from "./ascent-air.ts";
import { isGap, levelName, type Reading, usableReadings } from "./readings.ts";
import {
  heightsOf,
  interpolate,
  logLevel,
  runningIntegral,
  type Slice,
  scaleHeight,
  slicesOf,
  specificHumidity,
} from "./slices.ts";
import { type Ascent, type Level, soundingError } from "./sounding.ts";

/** The bases of the layers of the US Standard Atmosphere 1976, with one more level in the troposphere. */
const STANDARD_LEVELS = [1013.25, 500, 226.32, 54.749, 8.6802, 1.1091, 0.66939, 0.039564, 0.003734].map((pressure) =>
  logLevel({ pressure }),
);
const STANDARD_TEMPERATURES: Kelvin[] = [288.15, 251.92, 216.65, 216.65, 228.65, 270.65, 270.65, 214.65, 186.95];
/** Standard levels that are listed even where they lie under the ground. */
const BURIED_LEVELS: readonly Hectopascals[] = [1000, 925, 850, 700];
/** At about 92 km, with 2 micrometres of delay above. */
const LAST_PRESSURE: Hectopascals = 0.001;

/** Shares of the delay: 1.5 hPa or 12 m at the ground, and a hygrometer's usual specification. */
const HYDROSTATIC_ERROR = 0.0015;
const WET_ERROR = 0.05;
/** The RMS change of gravity with latitude. */
const NO_LATITUDE_ERROR = 0.0018;
/** Where there is no humidity: a share of the wet delay that saturated air would have there. */
const DRY_GAP_ERROR = 0.2;
/** The standard temperatures above the top: a share of the delay above it, which stands for their effect on low rays. */
const CONTINUATION_ERROR = 0.0015;
/** For an antenna above the top: the error of its pressure, for each scale height of the climb. */
const CLIMB_ERROR = 0.03;
/** An ascent that ends lower, or whose missing humidity adds more error, gets a warning. */
const USUAL_TOP: Hectopascals = 100;
const NOTABLE_ERROR: Metres = 0.002;

/** Levels above the top. Their temperature returns to the standard one in step with the pressure. */
function continuation(top: Reading): Reading[] {
  const standard = (pressure: Hectopascals): number =>
    interpolate(STANDARD_LEVELS, STANDARD_TEMPERATURES, logLevel({ pressure })) - ZERO_CELSIUS;
  const departure = top.temperature - standard(top.pressure);
  const levels: Reading[] = [];
  for (let pressure = 0.8 * top.pressure; pressure > LAST_PRESSURE; pressure *= 0.8) {
    const temperature = standard(pressure) + (departure * pressure) / top.pressure;
    levels.push({ line: top.line, pressure, temperature, humidity: undefined, height: undefined });
  }
  return levels;
}

function wetRefractivity(slice: Slice): number {
  const perHectopascal = wetPerHectopascal(slice.temperature + ZERO_CELSIUS, specificHumidity(slice));
  return (1e6 * perHectopascal * slice.pressure) / scaleHeight(slice);
}

function levelOf(slice: Slice, height: Metres): RefractivityLevel {
  const hydrostatic = (K1 * slice.pressure * SCALE_PER_KELVIN) / scaleHeight(slice);
  return { height, hydrostatic, wet: wetRefractivity(slice) };
}

/** The air under the launch warms by 6.5 K/km, and keeps its share of vapour. */
function sliceUnder(launch: Slice): Slice {
  const ratio = Math.exp(UNDER_LAUNCH / scaleHeight(launch));
  const temperature = launch.temperature + 0.0065 * UNDER_LAUNCH;
  return { pressure: ratio * launch.pressure, temperature, vapourPressure: ratio * launch.vapourPressure };
}

/** The pressures between which no humidity was measured: from the launch, across gaps, and up to the top of the air. */
function dryGaps(readings: readonly Reading[]): [bottom: Hectopascals, top: Hectopascals][] {
  const humid = readings.filter(({ humidity }) => humidity !== undefined);
  const gaps: [Hectopascals, Hectopascals][] = [];
  if (humid[0] !== readings[0]) gaps.push([readings[0].pressure, humid[0].pressure]);
  humid.forEach((below, i) => {
    const above = humid[i + 1];
    if (!above || isGap(below, above)) gaps.push([below.pressure, above?.pressure ?? 0]);
  });
  return gaps;
}

/** At each slice: the wet delay that the troposphere above would have if it were saturated wherever it has no humidity. */
function unmeasuredWet(slices: readonly Slice[], heights: readonly Metres[], readings: readonly Reading[]): Metres[] {
  const gaps = dryGaps(readings);
  const saturated = slices.map(({ pressure, temperature }) => {
    const unmeasured = pressure > 200 && gaps.some(([bottom, top]) => pressure <= bottom && pressure > top);
    if (!unmeasured) return 0;
    return 1e-6 * wetRefractivity({ pressure, temperature, vapourPressure: saturationPressure(temperature, pressure) });
  });
  const below = runningIntegral(heights, saturated);
  return below.map((delay) => below[below.length - 1] - delay);
}

/** IGRA 2 marks its surface level. In a table, any lower level shows a lost one, unless it is a standard level. */
function startsAloft(levels: readonly Level[], lowest: Reading): boolean {
  if (levels[0].surface !== undefined) return levels.find(({ surface }) => surface)?.pressure !== lowest.pressure;
  return levels.some(({ pressure = 0 }) => pressure > lowest.pressure && !BURIED_LEVELS.includes(pressure));
}

/** Geopotential. `ground` is the query's `groundHeight`, if the first reading's height comes from it. */
function sliceHeights(
  slices: readonly Slice[],
  readings: readonly Reading[],
  ground: Metres | undefined,
): Metres[] | DataGap {
  const heights = heightsOf(slices, readings);
  if (heights === undefined) {
    return new DataGap("groundHeight", "The sounding has no height at or near its launch. Give it as groundHeight.");
  }
  if (Array.isArray(heights)) return heights;
  const { reading, lower, expected } = heights;
  const height = reading.height as Metres;
  if (ground !== undefined && lower === readings[0]) {
    const found = `the level on ${levelName(reading)} puts the launch at ${showHeight(ground + height - expected)}`;
    return new DataGap("groundHeight", `groundHeight is ${showHeight(ground)}, but ${found}.`);
  }
  const found = `the pressures and temperatures from line ${lower.line} put it at ${showHeight(expected)}`;
  throw soundingError(`The level on ${levelName(reading)} has a height of ${showHeight(height)}, but ${found}.`);
}

/**
 * Gravity is that of 45° if `latitude` is unknown. A DataGap asks for a `groundHeight`, or for another one.
 * @throws QueryError that names the level, if the ascent is impossible or too short.
 */
export function weatherAir(
  ascent: Ascent,
  latitude: Degrees | undefined,
  groundHeight: Metres | undefined,
): AscentAir | DataGap {
  const cos2Latitude = cosTwiceLatitude(latitude ?? 45);
  const gravity = relativeGravity(cos2Latitude);
  const remarks: string[] = [];
  const listed = ascent.levels();
  const measured = usableReadings(listed, remarks);
  const hasLaunchHeight = measured[0].height !== undefined;
  const assumed = !hasLaunchHeight && groundHeight !== undefined;
  const readings = measured.map((reading, i) => {
    if (i === 0 && assumed) return { ...reading, height: geopotentialHeight(groundHeight, gravity) };
    if (ascent.geopotential || reading.height === undefined) return reading;
    return { ...reading, height: geopotentialHeight(reading.height, gravity) };
  });
  const [launch, last] = [readings[0], readings[readings.length - 1]];

  const all = slicesOf([...readings, ...continuation(last)]);
  const levels = sliceHeights(all, readings, assumed ? groundHeight : undefined);
  if (levels instanceof DataGap) return levels;
  const launchHeight = assumed ? groundHeight : Math.round(10 * geometricHeight(levels[0], gravity)) / 10;
  if (!(launchHeight >= GROUND[0] && launchHeight <= GROUND[1])) {
    throw soundingError(`The launch, on ${levelName(launch)}, is at ${showHeight(launchHeight)}. No ground is.`);
  }
  const slices = [sliceUnder(all[0]), all[0]];
  const heights = [launchHeight - UNDER_LAUNCH, launchHeight];
  for (let i = 1; i < all.length; i++) {
    const height = geometricHeight(levels[i], gravity);
    // Levels that are close may share a height once it is rounded.
    if (height < heights[heights.length - 1] + 0.01) continue;
    slices.push(all[i]);
    heights.push(height);
  }

  const profile = new LevelProfile(slices.map((slice, i) => levelOf(slice, heights[i])));
  const logLevels = slices.map(logLevel);
  const top = interpolate(logLevels, heights, logLevel(last));
  const unmeasured = unmeasuredWet(slices, heights, readings);
  const pressureAt = (height: Metres): Hectopascals => Math.exp(-interpolate(heights, logLevels, height));
  const hydrostaticAt = (height: Metres): Metres =>
    pressureAt(height) * hydrostaticPerHectopascal(cos2Latitude, height);

  const source = hasLaunchHeight ? "the file's" : assumed ? "groundHeight" : "found from the levels above";
  const span = `from ${show(launch.pressure)} hPa at ${showHeight(launchHeight)} to ${show(last.pressure)} hPa at ${showHeight(top)}`;
  const lacks = last.pressure > USUAL_TOP ? [`ends at ${show(last.pressure)} hPa`] : [];
  if (DRY_GAP_ERROR * unmeasured[1] > NOTABLE_ERROR) {
    const [[bottom, end]] = dryGaps(readings);
    lacks.push(`has no humidity from ${show(bottom)} hPa ${end > 0 ? `to ${show(end)} hPa` : "up"}`);
  }
  return {
    profile,
    launchHeight,
    hasLaunchHeight,
    startsAloft: startsAloft(listed, measured[0]),
    top,
    notes: [`Used ${counted(readings.length, "level")}, ${span}. The launch height is ${source}.`, ...remarks],
    lack: lacks.length > 0 ? `The sounding ${lacks.join(", and ")}.` : undefined,
    // The pressure weighs the air above more exactly than a sum over rounded heights does.
    zenithAt: (height) => ({ hydrostatic: hydrostaticAt(height), wet: profile.at(height).wetDelay }),
    covarianceAt(height: Metres): Covariance {
      const climb = Math.max(Math.log(last.pressure / pressureAt(height)), 0);
      const share = Math.hypot(HYDROSTATIC_ERROR, latitude === undefined ? NO_LATITUDE_ERROR : 0, CLIMB_ERROR * climb);
      const continued = CONTINUATION_ERROR * hydrostaticAt(Math.max(height, top));
      const dryGap = DRY_GAP_ERROR * interpolate(heights, unmeasured, height);
      return {
        hydrostatic: (share * hydrostaticAt(height)) ** 2 + continued ** 2,
        wet: (WET_ERROR * profile.at(height).wetDelay) ** 2 + dryGap ** 2,
        cross: 0,
      };
    },
  };
}
