import { type Air, type Column, STRATOSPHERE_HEIGHT, wetShare } from "../../atmosphere/air-column.ts";
import { type Packed, unpack } from "../../atmosphere/packing.ts";
import { sinDegrees } from "../../atmosphere/sine.ts";
import { SphereMesh } from "../../atmosphere/sphere-mesh.ts";
import type { Hectopascals, Metres } from "../../atmosphere/units.ts";
import type { Components } from "../model.ts";
import type { Located } from "./weather.ts";

/** Nodes 15° apart. */
export const SPREAD_RINGS = 12;

/** The logarithm of a relative variance at the ground: linear in some predictors, plus a map of what they miss. */
export interface LogVariance {
  readonly slopes: readonly number[];
  readonly map: Packed;
}

/** How far the weather strays from the climate. */
export interface SpreadCoefficients {
  /** From the weather model. */
  readonly hydrostatic: LogVariance;
  readonly wet: LogVariance;
  /** From the ascents: how the relative spreads grow with height, and what is left of them after a measurement. */
  readonly hydrostaticGrowth: number;
  readonly wetGrowth: number;
  readonly barometer: number;
  readonly hygrometer: number;
  /** As in `ErrorByHeight`. */
  readonly mapping: readonly Metres[];
}

/** The relative error allowed for our simple stratosphere at 30 km. A judgement: nothing was measured there. */
const STRATOSPHERE_ERROR = 0.05;
/** What a good barometer is allowed, also a judgement: the ascents' pressures are exact by construction. */
const BAROMETER_ERROR: Hectopascals = 0.3;
/** Humidity varies more in free air than at the ground; half the rise is over by here. */
const WET_GROWTH_HEIGHT: Metres = 3000;

/** Storms are deepest at high latitudes. */
export function hydrostaticPredictors(column: Column): number[] {
  const polar = sinDegrees(column.latitude) ** 2;
  return [1, polar, polar * polar];
}

/** Following the climate's own moisture carries the spread into seasons that the weather model did not sample. */
export function wetPredictors(column: Column, ground: Metres): number[] {
  const moisture = Math.log((column.wet * wetShare(column.wetDecay, ground) + 0.005) / 0.15);
  return [1, moisture, moisture * moisture, sinDegrees(column.latitude) ** 2];
}

function dot(slopes: readonly number[], predictors: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < slopes.length; i++) sum += slopes[i] * predictors[i];
  return sum;
}

/** The coefficients, decoded. */
export class Spread {
  readonly coefficients: SpreadCoefficients;
  private readonly mesh = new SphereMesh(SPREAD_RINGS);
  private readonly hydrostaticMap: Float64Array;
  private readonly wetMap: Float64Array;

  constructor(coefficients: SpreadCoefficients) {
    this.coefficients = coefficients;
    this.hydrostaticMap = unpack(coefficients.hydrostatic.map);
    this.wetMap = unpack(coefficients.wet.map);
  }

  /** The standard errors of the two zenith delays. `usual` is the climate's air, with any measured pressure. */
  parts(place: Located, column: Column, usual: Air, aboveGround: Metres): Components {
    const { mesh, coefficients: k } = this;
    mesh.locate(place.latitude, place.longitude);
    const atGround = Math.exp(
      dot(k.hydrostatic.slopes, hydrostaticPredictors(column)) + mesh.value(this.hydrostaticMap),
    );
    const stratosphere = STRATOSPHERE_ERROR * (place.height / STRATOSPHERE_HEIGHT) ** 2;
    const hydrostatic = Math.sqrt(
      atGround * (1 + (k.hydrostaticGrowth * aboveGround) ** 2) + stratosphere * stratosphere,
    );
    const measured = Math.sqrt(k.barometer * k.barometer + (BAROMETER_ERROR / usual.pressure) ** 2);
    const predictors = wetPredictors(column, place.height - aboveGround);
    const wetAtGround = Math.exp((dot(k.wet.slopes, predictors) + mesh.value(this.wetMap)) / 2);
    const wet = wetAtGround * (1 + (k.wetGrowth * aboveGround) / (aboveGround + WET_GROWTH_HEIGHT));
    return {
      hydrostatic: usual.hydrostatic * (place.pressure === undefined ? hydrostatic : measured),
      wet: usual.wet * wet * (place.vapourPressure === undefined ? 1 : k.hygrometer),
    };
  }
}
