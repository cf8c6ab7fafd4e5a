import { gradientMapping } from "../atmosphere/gradient.ts";
import { RADIANS_PER_DAY } from "../atmosphere/latitude-table.ts";
import { sinDegrees } from "../atmosphere/sine.ts";
import type { Degrees, Metres } from "../atmosphere/units.ts";
import type { Components } from "./model.ts";

/** The heights at which errors are measured: the ground, and the levels of the radiosonde ascents. */
export const LEVELS: readonly Metres[] = [0, 3000, 6000, 10_000, 15_000, 20_000, 25_000, 30_000];

/** A value for each of `LEVELS`, or for the first few. */
export type ByLevel = readonly number[];

/** How far the pressure strays, relative to its mean. It is the same in both hemispheres, half a year apart. */
export interface PressureSpread {
  readonly equator: ByLevel;
  /** At an equinox. */
  readonly pole: ByLevel;
  /** The logarithm of the factor on `pole` at 30 km in midwinter, when the polar vortex comes and goes. */
  readonly winter: number;
}

export interface GradientSpread {
  /** The RMS of the north or the east component of a real gradient, in metres. */
  readonly usual: ByLevel;
  /** The share of its mean square that is left once a fresh forecast's gradient is taken off. */
  readonly unexplained: number;
}

/** Variances and covariance of the errors of the zenith delays, in m². */
export interface Covariance {
  readonly hydrostatic: number;
  readonly wet: number;
  readonly cross: number;
}

export function totalVariance({ hydrostatic, wet, cross }: Covariance): number {
  return hydrostatic + wet + 2 * cross;
}

/** The day of the year. */
const MIDWINTER = 15;

/** Linear in height between the levels, and constant beyond them. */
export function atLevel(values: ByLevel, height: Metres): number {
  const last = values.length - 1;
  if (height >= LEVELS[last]) return values[last];
  let above = 1;
  while (height > LEVELS[above]) above++;
  const share = Math.max((height - LEVELS[above - 1]) / (LEVELS[above] - LEVELS[above - 1]), 0);
  return values[above - 1] + share * (values[above] - values[above - 1]);
}

/** Linear in the square of the latitude's sine. With no day of the year, it is that of an equinox. */
export function pressureSpread(
  spread: PressureSpread,
  height: Metres,
  latitude: Degrees,
  day: number | undefined,
): number {
  const northernWinter = day === undefined ? 0 : Math.cos((day - MIDWINTER) * RADIANS_PER_DAY);
  const aloft = Math.min(Math.max(height, 0) / LEVELS[LEVELS.length - 1], 1);
  const season = Math.exp(spread.winter * aloft * (latitude < 0 ? -northernWinter : northernWinter));
  const polar = sinDegrees(latitude) ** 2;
  return (1 - polar) * atLevel(spread.equator, height) + polar * season * atLevel(spread.pole, height);
}

/** To first order, misjudging the atmosphere's thickness changes a mapping factor m in proportion to this. */
export function mappingLeverage(factor: number): number {
  return factor * (factor * factor - 1);
}

/** The pressure's scale height in the stratosphere. */
const STRATOSPHERIC_SCALE: Metres = 6400;

/** A mapping function's RMS error for each unit of `mappingLeverage`. Above its levels, it falls as the pressure does. */
export function mappingError(errors: ByLevel, height: Metres): Metres {
  const beyond = height - LEVELS[errors.length - 1];
  return atLevel(errors, height) * (beyond > 0 ? Math.exp(-beyond / STRATOSPHERIC_SCALE) : 1);
}

/** The errors of the two zenith delays at a site, and of the mapping, ready for any elevation. */
export class SiteError {
  private readonly zenith: Covariance;
  private readonly mapping: Metres;
  private readonly least: Metres;

  /** `mapping` is from `mappingError`. */
  constructor(zenith: Covariance, mapping: Metres, least: Metres = 0) {
    this.zenith = zenith;
    this.mapping = mapping;
    this.least = least;
  }

  /** The standard error of a slant delay, from the mapping factors of its two parts. */
  sigma(dry: number, moist: number): Metres {
    const { hydrostatic, wet, cross } = this.zenith;
    const mapping = this.mapping * mappingLeverage(moist);
    const variance = hydrostatic * dry * dry + wet * moist * moist + 2 * cross * dry * moist + mapping * mapping;
    return Math.sqrt(Math.max(variance, 0) + this.least * this.least);
  }

  /** The same for an answer that lacks a gradient whose components each have an RMS of `gradient`. */
  sigmaWithGradient({ hydrostatic, wet }: Components, elevation: Degrees, gradient: Metres): Metres {
    return Math.sqrt(this.sigma(hydrostatic, wet) ** 2 + (gradient * gradientMapping(elevation)) ** 2);
  }
}
