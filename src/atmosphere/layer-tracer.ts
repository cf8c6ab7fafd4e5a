import type { LevelProfile, ProfilePoint } from "./level-profile.ts";
import { EARTH_RADIUS, outgoingRay } from "./ray-tracer.ts";
import { sinDegrees } from "./sine.ts";
import { type Degrees, type Metres, type NUnits, RADIANS_PER_DEGREE } from "./units.ts";

/** A ray from the observer to a satellite. */
export interface SplitRay {
  readonly apparentElevation: Degrees;
  readonly geometricElevation: Degrees;
  /** The two slant delays. The extra length of the bent path counts as hydrostatic, as in VMF. */
  readonly hydrostatic: Metres;
  readonly wet: Metres;
}

/** A layer is at most this thick, plus a share of its height above the observer. That makes about 300 layers. */
const THINNEST: Metres = 0.5;
const THICKENING = 0.03;
/** Worth under a micrometre of range. */
const PRECISION: Degrees = 1e-9;
const MAX_STEPS = 100;

interface Layer {
  /** (x / x0)² − 1 at its floor, where x = n·r and x0 is the observer's. */
  readonly floor: number;
  /** Its thickness times its mean x / x0. */
  readonly depth: Metres;
  /** The difference of x across it, over the sum. */
  readonly widening: number;
  /** How much ln n falls across it. */
  readonly fall: number;
  /** The mean of each part, and its change from the floor to the ceiling. */
  readonly hydrostatic: NUnits;
  readonly hydrostaticChange: NUnits;
  readonly wet: NUnits;
  readonly wetChange: NUnits;
}

function excessOf({ hydrostatic, wet }: ProfilePoint): number {
  return 1e-6 * (hydrostatic + wet);
}

/**
 * Traces rays upwards through a measured profile. `RayTracer` samples a smooth atmosphere, and so cannot follow
 * thousands of levels or a ray that skims the top of a duct. Here each layer is crossed in closed form.
 *
 * With x = n·r, x·cos(elevation) is constant along a ray, so w = (x / x0)·sin(elevation) is √(sin²e0 + (x / x0)² − 1).
 * If x² is linear in height across a layer, the path through it is 2·depth / (w1 + w2), and it turns the ray by
 * 2·cos e0·fall / (w1 + w2). Levels that lie close together share a layer, which keeps their exact zenith delay.
 */
export class LayerTracer {
  /** Rays that leave under this elevation are trapped. It is 0 if there is no duct. */
  readonly trappingElevation: Degrees;
  /** Where x is least: if there is a duct, its top. */
  readonly ductTop: Metres;
  /** From the top down. */
  private readonly layers: Layer[] = [];
  /** (x / x0)² − 1 at the top of the air. */
  private readonly ceiling: number;
  private readonly radius: Metres;
  private readonly x0: Metres;
  private lowest: SplitRay | undefined = undefined;

  constructor(profile: LevelProfile, height: Metres) {
    let below = profile.at(height);
    const excess = excessOf(below);
    this.radius = EARTH_RADIUS + height;
    this.x0 = (1 + excess) * this.radius;
    this.ductTop = height;
    let least = Number.POSITIVE_INFINITY;
    // x / x0 − 1.
    let growth = 0;
    while (below.height < profile.top) {
      const reach = below.height + THINNEST + THICKENING * (below.height - height);
      const above = profile.highestBetween(below.height, reach);
      const thickness = above.height - below.height;
      const next =
        ((1 + excessOf(above)) * (above.height - height) + (excessOf(above) - excess) * this.radius) / this.x0;
      this.layers.push({
        floor: growth * (2 + growth),
        depth: thickness * (1 + (growth + next) / 2),
        widening: (next - growth) / (2 + next + growth),
        fall: Math.log1p(excessOf(below)) - Math.log1p(excessOf(above)),
        hydrostatic: (1e6 * (below.hydrostaticDelay - above.hydrostaticDelay)) / thickness,
        hydrostaticChange: above.hydrostatic - below.hydrostatic,
        wet: (1e6 * (below.wetDelay - above.wetDelay)) / thickness,
        wetChange: above.wet - below.wet,
      });
      if (next < least) [least, this.ductTop] = [next, above.height];
      growth = next;
      below = above;
    }
    this.layers.reverse();
    this.ceiling = growth * (2 + growth);
    this.trappingElevation = least > 0 ? 0 : Math.acos(1 + least) / RADIANS_PER_DEGREE + 1000 * PRECISION;
  }

  /** The lowest ray that leaves the air. */
  get lowestRay(): SplitRay {
    this.lowest ??= this.trace(this.trappingElevation);
    return this.lowest;
  }

  /** The ray that leaves at an apparent elevation, unless a duct traps it. */
  leavingAt(apparentElevation: Degrees): SplitRay | undefined {
    return apparentElevation < this.trappingElevation ? undefined : this.trace(apparentElevation);
  }

  /**
   * The ray to a satellite at a geometric elevation, unless that lies under the lowest ray. The angle that a rising
   * ray spans at the Earth's centre grows steadily as it leaves lower, so there is never a second one.
   * The search is regula falsi, in the Illinois form.
   */
  reaching(geometricElevation: Degrees): SplitRay | undefined {
    let ray = this.lowestRay;
    let low = { elevation: ray.apparentElevation, miss: ray.geometricElevation - geometricElevation };
    let high = { elevation: 90, miss: 90 - geometricElevation };
    if (low.miss > PRECISION) return undefined;
    let lastMiss = low.miss;
    for (let step = 0; step < MAX_STEPS && Math.abs(lastMiss) > PRECISION; step++) {
      const elevation = low.elevation + ((high.elevation - low.elevation) * low.miss) / (low.miss - high.miss);
      ray = this.trace(elevation);
      const miss = ray.geometricElevation - geometricElevation;
      if (step > 0 && miss * lastMiss > 0) (miss < 0 ? high : low).miss /= 2;
      if (miss < 0) low = { elevation, miss };
      else high = { elevation, miss };
      lastMiss = miss;
    }
    return ray;
  }

  /** It sums from the top down, so that `bending` is the angle between the ray and the direction in which it leaves. */
  private trace(apparentElevation: Degrees): SplitRay {
    const sin = sinDegrees(apparentElevation);
    const cos = sinDegrees(90 - apparentElevation);
    let upper = Math.sqrt(sin * sin + this.ceiling);
    let bending = 0;
    let detour = 0;
    let hydrostatic = 0;
    let wet = 0;
    for (const layer of this.layers) {
      const lower = Math.sqrt(sin * sin + layer.floor);
      const slant = 2 / (lower + upper);
      const path = layer.depth * slant;
      // The middle of the path lies under that of the layer, by this share of its thickness.
      const skew = (((upper - lower) * slant) / 2 - layer.widening) / 6;
      hydrostatic += path * (layer.hydrostatic - skew * layer.hydrostaticChange);
      wet += path * (layer.wet - skew * layer.wetChange);
      const turn = cos * layer.fall * slant;
      // ∫ (1 − cos bending) ds.
      detour += (path * (bending * (bending + turn) + (turn * turn) / 3)) / 2;
      bending += turn;
      upper = lower;
    }
    const outgoing = apparentElevation - bending / RADIANS_PER_DEGREE;
    const { geometricElevation, shortcut } = outgoingRay(this.radius, this.x0 * cos, outgoing);
    return {
      apparentElevation,
      geometricElevation,
      hydrostatic: 1e-6 * hydrostatic + detour - shortcut,
      wet: 1e-6 * wet,
    };
  }
}
