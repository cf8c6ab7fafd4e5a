import type { Profile } from "./profiles.ts";
import { sinDegrees } from "./sine.ts";
import { type Degrees, type Metres, RADIANS_PER_DEGREE } from "./units.ts";

export const EARTH_RADIUS: Metres = 6_371_000;
/** A GPS orbit. */
export const SATELLITE_RADIUS: Metres = 26_560_000;

export interface Ray {
  /** The electrical length of the bent ray less the straight distance. */
  readonly rangeError: Metres;
  /** The ray's whole change of direction. */
  readonly bending: Degrees;
  readonly geometricElevation: Degrees;
}

/** Gauss–Legendre panels in u = √(metres above the observer), which removes the singularity at 0°. */
export interface Quadrature {
  /** Panel edges in u, besides the profile's kinks. */
  readonly cuts: readonly number[];
  /** Nodes on −1 to 1, and their weights. */
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

/** For any ray. The panels shrink towards the observer, where a ray just above the horizon turns sharply. */
export const FINE: Quadrature = {
  cuts: [0.004, 0.02, 0.1, 0.5, 2, 8, 18, 36, 70, 120, 180, 250],
  nodes: [-0.906179845938664, -0.538469310105683, 0, 0.538469310105683, 0.906179845938664],
  weights: [0.236926885056189, 0.478628670499366, 0.568888888888889, 0.478628670499366, 0.236926885056189],
};

/** For converting elevations from 3° up, at under a third of the cost. */
export const COARSE: Quadrature = {
  cuts: [125, 200],
  nodes: [-0.861136311594053, -0.339981043584856, 0.339981043584856, 0.861136311594053],
  weights: [0.347854845137454, 0.652145154862546, 0.652145154862546, 0.347854845137454],
};

/** Newton's method squares its error: from 3° up, a step this small leaves about 1e-5°, or 0.1 mm of range. */
const LAST_STEP: Degrees = 0.02;
/** Nearer the horizon the refraction curves sharply, and the steps must all but vanish. */
const LAST_LOW_STEP: Degrees = 1e-6;
const MAX_STEPS = 60;

/**
 * Where a ray meets the satellite's orbit. It has left the air parallel to the elevation `outgoing` at an observer who
 * is `radius` from the Earth's centre, on a line that passes `impact` from that centre.
 * `shortcut` is how much the straight line to the satellite exceeds its projection on the outgoing ray.
 */
export function outgoingRay(
  radius: Metres,
  impact: Metres,
  outgoing: Degrees,
): { geometricElevation: Degrees; shortcut: Metres } {
  // From the observer, the satellite lies `along` the outgoing ray and `across` it.
  const along = Math.sqrt(SATELLITE_RADIUS * SATELLITE_RADIUS - impact * impact) - radius * sinDegrees(outgoing);
  const across = impact - radius * sinDegrees(90 - outgoing);
  // `across` is a few kilometres in 25,000, so first-order forms of the distance and the angle are exact enough.
  const parallax = across / along;
  return { geometricElevation: outgoing + parallax / RADIANS_PER_DEGREE, shortcut: (across * parallax) / 2 };
}

/**
 * Traces rays from one observer through a spherically layered atmosphere to a satellite.
 *
 * With x = n·r, the product K = x·cos(elevation) is constant along a ray. Writing dr/r = dx/x − dn/n splits
 * each path integral into a part that is known in closed form and a small one over dm = −dn/n:
 *
 *     bending = K · ∫ dm / √(x² − K²)
 *     length  = [√(x² − K²)] + ∫ √(x² − K²) dm + K · bending
 *
 * x and dm do not depend on the ray, so the profile is sampled once, here.
 */
export class RayTracer {
  private readonly radius: Metres;
  /** n·r at the observer. */
  private readonly x0: Metres;
  /** Pairs of (x / x0)² − 1 and dm. */
  private readonly samples: number[] = [];
  /** What the quadrature misses of ∫ dm = ln n at the observer. It is tiny, but the path multiplies it by the Earth's radius. */
  private readonly missed: number;

  constructor(profile: Profile, height: Metres, quadrature: Quadrature = FINE) {
    const excess = 1e-6 * profile.refractivity(height);
    this.radius = EARTH_RADIUS + height;
    this.x0 = (1 + excess) * this.radius;

    const { cuts } = quadrature;
    let total = 0;
    let from = 0;
    let cut = 0;
    for (let layer = 0; layer <= profile.kinks.length; layer++) {
      const ceiling = layer < profile.kinks.length ? profile.kinks[layer] : profile.top;
      const end = ceiling > height ? Math.sqrt(ceiling - height) : 0;
      while (from < end) {
        const to = cut < cuts.length && cuts[cut] <= end ? cuts[cut++] : end;
        total += this.samplePanel(profile, height, excess, from, to, quadrature);
        from = to;
      }
    }
    this.missed = Math.log1p(excess) - total;
  }

  private samplePanel(
    profile: Profile,
    height: Metres,
    excess: number,
    from: number,
    to: number,
    rule: Quadrature,
  ): number {
    const half = (to - from) / 2;
    let total = 0;
    for (let i = 0; i < rule.nodes.length; i++) {
      const u = from + half * (1 + rule.nodes[i]);
      const rise = u * u;
      const refractivity = profile.refractivity(height + rise);
      const index = 1 + 1e-6 * refractivity;
      const growth = (index * rise + (1e-6 * refractivity - excess) * this.radius) / this.x0;
      const dm = (-2e-6 * u * half * rule.weights[i] * profile.gradient(height + rise, refractivity)) / index;
      this.samples.push(growth * (2 + growth), dm);
      total += dm;
    }
    return total;
  }

  /** @throws RangeError if the profile traps the ray in a duct. */
  trace(apparentElevation: Degrees): Ray {
    const { samples, radius, x0 } = this;
    const sin = sinDegrees(apparentElevation);
    const cos = sinDegrees(90 - apparentElevation);
    let turning = 0;
    let path = this.missed * sin;
    for (let i = 0; i < samples.length; i += 2) {
      const root = Math.sqrt(sin * sin + samples[i]);
      turning += samples[i + 1] / root;
      path += samples[i + 1] * root;
    }
    if (!Number.isFinite(turning))
      throw new RangeError(`A ray at ${apparentElevation}° does not leave this atmosphere.`);

    const bending = (cos * turning) / RADIANS_PER_DEGREE;
    const outgoing = apparentElevation - bending;
    const impact = x0 * cos;
    const { geometricElevation, shortcut } = outgoingRay(radius, impact, outgoing);
    return {
      rangeError: radius * sinDegrees(outgoing) + x0 * (path - sin) + impact * cos * turning - shortcut,
      bending,
      geometricElevation,
    };
  }

  /**
   * The apparent elevation of a satellite at a geometric one, by Newton's method. If the satellite is below the ray
   * that leaves horizontally, the result is negative and its size means nothing.
   */
  apparentElevation(geometricElevation: Degrees): Degrees {
    const { samples, radius, x0 } = this;
    const excess = x0 / radius - 1;
    // A flat atmosphere's refraction, kept finite at the horizon: within a tenth of the truth from 3° up.
    const above = Math.max(geometricElevation, 0);
    const guess = (excess * sinDegrees(90 - above)) / (sinDegrees(above) + 0.012) / RADIANS_PER_DEGREE;
    let apparent = Math.max(geometricElevation + guess, 0);
    let low = -1;
    let high = 91;
    for (let step = 0; step < MAX_STEPS; step++) {
      const sin = sinDegrees(apparent);
      const cos = sinDegrees(90 - apparent);
      let turning = 0;
      let curving = 0;
      for (let i = 0; i < samples.length; i += 2) {
        const inverse = 1 / (sin * sin + samples[i]);
        const term = samples[i + 1] * Math.sqrt(inverse);
        turning += term;
        curving += term * inverse;
      }
      const outgoing = apparent - (cos * turning) / RADIANS_PER_DEGREE;
      const miss = geometricElevation - outgoingRay(radius, x0 * cos, outgoing).geometricElevation;
      const change = miss / (1 + sin * (turning + cos * cos * curving));
      const next = apparent + change;
      if (Math.abs(change) < (apparent > 3 ? LAST_STEP : LAST_LOW_STEP) || (apparent === 0 && miss < 0)) return next;
      if (miss > 0) low = apparent;
      else high = apparent;
      // Within a thousandth of a degree of the horizon a step can overshoot; halving the bracket cannot.
      const bounded = Math.max(next, 0);
      apparent = bounded > low && bounded < high && step < MAX_STEPS / 4 ? bounded : (Math.max(low, 0) + high) / 2;
    }
    throw new RangeError(`No ray through this atmosphere reaches a satellite at ${geometricElevation}°.`);
  }
}
