/**
 * Reads a whole column of air out of GPT3's values at the ground. GPT3 has no upper air, but its mapping
 * coefficients come from rays traced through it. To first order in cot²(elevation), a coefficient is
 *
 *     a = (mean height of that refractivity) / (Earth's radius) + (a share of the refractivity, for bending)
 *
 * so the wet one tells how deep the vapour lies, and the hydrostatic one how warm the column is.
 */
import {
  airAt,
  type Column,
  curvatureRadius,
  hydrostaticRefractivity,
  SCALE_PER_KELVIN,
  STRATOSPHERE_HEIGHT,
  WET_CURVATURE,
  wetThickness,
} from "../../src/atmosphere/air-column.ts";
import { ContinuedFraction } from "../../src/atmosphere/continued-fraction.ts";
import { RADIANS_PER_DAY } from "../../src/atmosphere/latitude-table.ts";
import { niellHeightTerm } from "../../src/atmosphere/niell.ts";
import { sinDegrees } from "../../src/atmosphere/sine.ts";
import type { Degrees, Metres } from "../../src/atmosphere/units.ts";
import { cosTwiceLatitude, K1, K2_PRIME, K3, type Kelvin } from "../../src/atmosphere/zenith.ts";
import { type Gpt3Ground, type Gpt3Node, gpt3Ground, gpt3WetDelay } from "../validate/gpt3.ts";

/** K/m: about what the reference atmospheres of ITU-R P.835 have from 2 km to the tropopause. */
const USUAL_LAPSE = 0.0062;
/** How far the lapse rate and the stratosphere are thought to stray from the usual; only their ratio counts. */
const LAPSE_SPREAD = 0.0003;
const STRATOSPHERE_SPREAD: Kelvin = 8;
/** GPT3's humidity dips below zero in the coldest winters, where its harmonics overshoot. */
const LEAST_WET: Metres = 0.001;

type Temperatures = readonly [tropopause: Kelvin, atThirtyKilometres: Kelvin];
/**
 * ITU-R P.835's reference atmospheres, at the latitudes they are taken to stand for. Each stratosphere is
 * replaced by the straight line from its tropopause that has the same mean temperature up to 30 km.
 */
const REFERENCE: readonly { latitude: Degrees; summer: Temperatures; winter: Temperatures }[] = [
  { latitude: 15, summer: [194, 227], winter: [194, 227] },
  { latitude: 45, summer: [215, 233], winter: [218, 218] },
  { latitude: 60, summer: [225, 230], winter: [217.5, 217.5] },
];
/** The stratosphere follows the sun with little lag. */
const NORTHERN_MIDSUMMER = 190;

function usualStratosphere(latitude: Degrees, day: number): Temperatures {
  const summer = (1 + Math.sign(latitude) * Math.cos((day - NORTHERN_MIDSUMMER) * RADIANS_PER_DAY)) / 2;
  const [low, high] = Math.abs(latitude) < REFERENCE[1].latitude ? REFERENCE : REFERENCE.slice(1);
  const share = Math.min(Math.max((Math.abs(latitude) - low.latitude) / (high.latitude - low.latitude), 0), 1);
  const blend = (i: number): Kelvin =>
    (1 - share) * (summer * low.summer[i] + (1 - summer) * low.winter[i]) +
    share * (summer * high.summer[i] + (1 - summer) * high.winter[i]);
  return [blend(0), blend(1)];
}

/** Bisects a rising function. */
function root(miss: (x: number) => number, from: number, to: number): number {
  let [low, high] = [from, to];
  for (let i = 0; i < 24; i++) {
    const middle = (low + high) / 2;
    if (miss(middle) > 0) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}

/**
 * GPT3 gives the hydrostatic coefficient for sea level, to be used with Niell's height term. This puts the
 * term back, at the 3° where the coefficient was determined; b and c are Niell's, and hardly matter here.
 */
function coefficientAtGround(atSeaLevel: number, ground: Metres): number {
  const sin = sinDegrees(3);
  const factor = (a: number): number => new ContinuedFraction(a, 0.0029, 0.063).at(sin);
  const target = factor(atSeaLevel) + 1e-3 * ground * niellHeightTerm(sin);
  return root((a) => target - factor(a), 0.0008, 0.0016);
}

/** One node on one day. */
export class NodeColumn {
  readonly node: Gpt3Node;
  readonly day: number;
  readonly ground: Gpt3Ground;
  /** The wet zenith delay at the ground. */
  readonly wet: Metres;
  /** Carried to sea level, as in `Column`. */
  readonly wetDecay: number;
  private readonly hydrostaticA: number;
  /** The virtual temperature at the vapour's mean height. Unlike the ground's, it is clear of inversions. */
  private readonly anchor: { readonly height: Metres; readonly temperature: Kelvin };

  constructor(node: Gpt3Node, day: number) {
    const ground = gpt3Ground(node, day);
    this.node = node;
    this.day = day;
    this.ground = ground;
    this.hydrostaticA = coefficientAtGround(ground.hydrostaticA, node.ground);
    this.wet = Math.max(gpt3WetDelay(ground), LEAST_WET);

    const radius = curvatureRadius(cosTwiceLatitude(node.latitude));
    const density = (1e-6 * K1 * ground.pressure) / ground.virtualTemperature;
    const densityScale = 1 / (1 / (SCALE_PER_KELVIN * ground.meanTemperature) - USUAL_LAPSE / ground.meanTemperature);
    // The vapour meets the mean of the dry refractivity over its depth, and a quarter of its own at the ground.
    const wetA = (depth: Metres): number =>
      depth / radius + density / (1 + depth / densityScale) + this.wet / depth / 4;
    const depth = root((trial) => wetA(trial) - ground.wetA, 1000, 4000);
    const decay = root((trial) => depth - wetThickness(trial), 1e-4, 1e-3);
    this.wetDecay = decay - 2 * WET_CURVATURE * node.ground;

    const { meanTemperature } = ground;
    const vapour = (1e6 * this.wet * decay * meanTemperature) / (Math.E * (K2_PRIME + K3 / meanTemperature));
    const pressure = ground.pressure * Math.exp(-depth / (SCALE_PER_KELVIN * meanTemperature));
    this.anchor = { height: node.ground + depth, temperature: meanTemperature / (1 - (0.378 * vapour) / pressure) };
  }

  /** The column through the anchor whose upper air is `warmth` spreads warmer than is usual. */
  private trial(warmth: number): Column {
    const lapse = USUAL_LAPSE - warmth * LAPSE_SPREAD;
    const [coldest, stratosphere] = usualStratosphere(this.node.latitude, this.day).map(
      (usual) => usual + warmth * STRATOSPHERE_SPREAD,
    );
    const temperature = this.anchor.temperature + lapse * this.anchor.height;
    const tropopause = Math.min((temperature - coldest) / lapse, STRATOSPHERE_HEIGHT - 10_000);
    return {
      latitude: this.node.latitude,
      pressure: 1,
      temperature,
      lapse,
      tropopause,
      stratosphere,
      wet: 0,
      wetDecay: this.wetDecay,
    };
  }

  /** By how much a trial column's hydrostatic coefficient exceeds GPT3's. */
  excess(warmth: number): number {
    const air = airAt(this.trial(warmth), this.node.ground, this.ground.pressure);
    return air.thickness / air.radius + (1e-6 * hydrostaticRefractivity(air)) / 4 - this.hydrostaticA;
  }

  /** The column's temperatures; its pressure and wet delay are left for the caller. */
  column(offset: number): Column {
    return this.trial(root((warmth) => this.excess(warmth) - offset, -5, 5));
  }
}
