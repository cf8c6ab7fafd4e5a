/** Fits a continued fraction's coefficients, as linear functions of the air's shape, to traced rays. */
import { Matrix, solve } from "ml-matrix";
import type { Profile } from "../../src/atmosphere/profiles.ts";
import { RayTracer } from "../../src/atmosphere/ray-tracer.ts";
import { sinDegrees } from "../../src/atmosphere/sine.ts";
import { type Degrees, type Metres, RADIANS_PER_DEGREE } from "../../src/atmosphere/units.ts";
import { fractionFor, type Shape, type Slopes } from "../../src/models/climate/mapping.ts";
import { significant } from "./statistics.ts";

/** Of the antennas from which rays are traced. */
export const HEIGHTS: readonly Metres[] = [
  -500, 0, 500, 1500, 3000, 5000, 8000, 11_000, 15_000, 20_000, 25_000, 30_000,
];
export const ELEVATIONS = [3, 4, 5, 7, 10, 15, 30];
const GOLDEN = (Math.sqrt(5) - 1) / 2;
const ITERATIONS = 12;

export interface Traced {
  readonly shape: Shape;
  /** At each of `ELEVATIONS`. */
  readonly factors: readonly number[];
  /** How much an error in a factor counts. */
  readonly weight: number;
}

/** Places that each stand for the same area. */
export function spreadOverEarth(count: number): { latitude: Degrees; longitude: Degrees }[] {
  return Array.from({ length: count }, (_, i) => ({
    latitude: Math.asin((2 * i + 1) / count - 1) / RADIANS_PER_DEGREE,
    longitude: 360 * ((i * GOLDEN) % 1),
  }));
}

/** The zenith delay, then the slant delay at each of `ELEVATIONS`. */
export function traceDelays(profile: Profile, height: Metres): Metres[] {
  const tracer = new RayTracer(profile, height);
  return [90, ...ELEVATIONS].map((elevation) => tracer.trace(tracer.apparentElevation(elevation)).rangeError);
}

export function traced(shape: Shape, [zenith, ...slant]: readonly Metres[]): Traced {
  // Weighted by the delay itself, the fit would ignore the thin air aloft.
  return { shape, factors: slant.map((delay) => delay / zenith), weight: zenith ** 0.25 };
}

function misses(samples: readonly Traced[], slopes: Slopes): number[] {
  return samples.flatMap(({ shape, factors, weight }) => {
    const fraction = fractionFor(shape, slopes);
    return ELEVATIONS.map((elevation, i) => weight * (fraction.at(sinDegrees(elevation)) - factors[i]));
  });
}

/** Gauss–Newton on the `free` slopes. */
export function fitSlopes(samples: readonly Traced[], start: Slopes, free: readonly number[]): Slopes {
  const slopes = [...start];
  // Shapes are near 1e-3, so these nudges move a, b and c alike.
  const nudge = (at: number): number => (at % (start.length / 3) === 0 ? 1e-9 : 1e-6);
  for (let iteration = 0; iteration < ITERATIONS; iteration++) {
    const here = misses(samples, slopes);
    const jacobian = free.map((at) =>
      misses(samples, slopes.with(at, slopes[at] + nudge(at))).map((miss, row) => miss - here[row]),
    );
    const step = solve(new Matrix(jacobian).transpose(), Matrix.columnVector(here)).to1DArray();
    // Short steps at first, while the fraction is far from linear in b and c.
    const stride = Math.min((iteration + 1) / 5, 1);
    for (const [i, at] of free.entries()) slopes[at] -= stride * step[i] * nudge(at);
  }
  return slopes.map((slope) => significant(slope, 6));
}
