import type { Degrees, Hectopascals, Metres, NUnits } from "./units.ts";
import { cosTwiceLatitude, gravityFactor, hydrostaticDelay, K1, type Kelvin, STANDARD_GRAVITY } from "./zenith.ts";

/** m/K: the gas constant of dry air over standard gravity, and so the scale height that a kelvin makes. */
export const SCALE_PER_KELVIN = 287.054 / STANDARD_GRAVITY;
export const MEAN_RADIUS: Metres = 6_371_000;
/** Where `Column.stratosphere` is given. */
export const STRATOSPHERE_HEIGHT: Metres = 30_000;
/** K/m above that: ITU-R P.835's reference atmospheres warm by 2 to 3 K/km up to 47 km, and then stop. */
const UPPER_GRADIENT = 0.002;
/**
 * Per m². Colder air holds less vapour for each kelvin lost, so the wet delay falls ever faster with height.
 * The mid-latitude reference atmospheres of ITU-R P.835 have 0.023 and 0.036 per km² for the vapour density,
 * with a cubic term that takes some of it back.
 */
export const WET_CURVATURE = 2e-8;

/**
 * An atmosphere in hydrostatic balance, in three layers: up to the tropopause, up to 30 km, and above.
 * Its temperatures are virtual and its heights geopotential. Under land, it is continued to sea level.
 */
export interface Column {
  readonly latitude: Degrees;
  /** At sea level. */
  readonly pressure: Hectopascals;
  readonly temperature: Kelvin;
  /** K/m, positive. */
  readonly lapse: number;
  readonly tropopause: Metres;
  readonly stratosphere: Kelvin;
  /** The wet zenith delay at sea level, and its rate of decay there, per metre. */
  readonly wet: Metres;
  readonly wetDecay: number;
}

/** A column seen from one height. */
export interface Air {
  readonly pressure: Hectopascals;
  readonly temperature: Kelvin;
  /** Zenith delays. */
  readonly hydrostatic: Metres;
  readonly wet: Metres;
  /** The wet refractivity over the wet delay, per metre. */
  readonly wetDecay: number;
  /** The height of the centre of mass of the air overhead. */
  readonly thickness: Metres;
  /** The Earth's mean radius of curvature here. */
  readonly radius: Metres;
}

/** The logarithm of the pressure's fall over `rise`; it holds as the temperature gradient passes through zero. */
function logThinning(base: Kelvin, gradient: number, rise: Metres): number {
  const warming = (gradient * rise) / base;
  const isothermal = -rise / (SCALE_PER_KELVIN * base);
  return isothermal * (Math.abs(warming) < 1e-6 ? 1 - warming / 2 : Math.log(1 + warming) / warming);
}

/** In a layer of constant gradient, ∫ p dz is the fall in p·T times this. */
function integralFactor(gradient: number): number {
  return SCALE_PER_KELVIN / (1 - SCALE_PER_KELVIN * gradient);
}

/** The height of the air's centre of mass above the base of a layer, from that above the layer's top. */
function withLayer(thickness: Metres, base: Kelvin, gradient: number, depth: Metres): Metres {
  const share = Math.exp(logThinning(base, gradient, depth));
  return share * thickness + integralFactor(gradient) * (base - share * (base + gradient * depth));
}

/** Normal gravity at sea level over standard gravity. */
export function relativeGravity(cos2Latitude: number): number {
  return (9.80616 / STANDARD_GRAVITY) * (1 - 0.002637 * cos2Latitude);
}

/** From true metres above sea level, where `relativeGravity` is `gravity`. */
export function geopotentialHeight(height: Metres, gravity: number): Metres {
  return (gravity * height * MEAN_RADIUS) / (MEAN_RADIUS + height);
}

/** The inverse of `geopotentialHeight`. */
export function geometricHeight(level: Metres, gravity: number): Metres {
  return (level * MEAN_RADIUS) / (gravity * MEAN_RADIUS - level);
}

/** Gauss's mean of the two principal radii of WGS 84, to first order in the flattening. */
export function curvatureRadius(cos2Latitude: number): Metres {
  return 6_378_137 - 21_385 * cos2Latitude;
}

/** Where the layers meet, in true metres above sea level. */
export function layerHeights(column: Column): Metres[] {
  const gravity = relativeGravity(cosTwiceLatitude(column.latitude));
  return [column.tropopause, STRATOSPHERE_HEIGHT].map((level) => geometricHeight(level, gravity));
}

/** The column's wet delay at a height, as a share of that at sea level. */
export function wetShare(wetDecay: number, height: Metres): number {
  return Math.exp(-height * (wetDecay + WET_CURVATURE * height));
}

/** `measured` is a pressure at that height, to which the column's own are scaled. */
export function airAt(column: Column, height: Metres, measured?: Hectopascals): Air {
  const { lapse, tropopause } = column;
  const cos2Latitude = cosTwiceLatitude(column.latitude);
  const gravity = relativeGravity(cos2Latitude);
  const level = geopotentialHeight(height, gravity);
  const coldest = column.temperature - lapse * tropopause;
  const gradient = (column.stratosphere - coldest) / (STRATOSPHERE_HEIGHT - tropopause);

  let logShare = logThinning(column.temperature, -lapse, Math.min(level, tropopause));
  let temperature = column.temperature - lapse * Math.min(level, tropopause);
  if (level > tropopause) {
    const rise = Math.min(level, STRATOSPHERE_HEIGHT) - tropopause;
    logShare += logThinning(temperature, gradient, rise);
    temperature += gradient * rise;
  }
  if (level > STRATOSPHERE_HEIGHT) {
    logShare += logThinning(temperature, UPPER_GRADIENT, level - STRATOSPHERE_HEIGHT);
    temperature += UPPER_GRADIENT * (level - STRATOSPHERE_HEIGHT);
  }

  // From the top down, each layer above the antenna in turn.
  let thickness = integralFactor(UPPER_GRADIENT) * (level > STRATOSPHERE_HEIGHT ? temperature : column.stratosphere);
  if (level < STRATOSPHERE_HEIGHT) {
    const base = level > tropopause ? temperature : coldest;
    thickness = withLayer(thickness, base, gradient, STRATOSPHERE_HEIGHT - Math.max(level, tropopause));
  }
  if (level < tropopause) thickness = withLayer(thickness, temperature, -lapse, tropopause - level);

  const pressure = measured ?? column.pressure * Math.exp(logShare);
  return {
    pressure,
    temperature,
    hydrostatic: hydrostaticDelay(pressure, gravityFactor(cos2Latitude, height)),
    wet: column.wet * wetShare(column.wetDecay, height),
    wetDecay: column.wetDecay + 2 * WET_CURVATURE * height,
    // From geopotential to true metres, with gravity as it is at the centre of mass.
    thickness: (thickness / gravity) * (1 + (2 / MEAN_RADIUS) * (height + thickness)),
    radius: curvatureRadius(cos2Latitude),
  };
}

export function hydrostaticRefractivity(air: Air): NUnits {
  return (K1 * air.pressure) / air.temperature;
}

/** The mean height of the wet refractivity overhead, by a rational form of the error function in its integral. */
export function wetThickness(wetDecay: number): Metres {
  return 4 / (3 * wetDecay + Math.sqrt(wetDecay * wetDecay + 16 * WET_CURVATURE));
}
