/** Fits the climate's mapping functions to rays traced through its own atmospheres. No measurement enters. */
import { Matrix, solve } from "ml-matrix";
import {
  type Air,
  airAt,
  type Column,
  hydrostaticRefractivity,
  layerHeights,
  MEAN_RADIUS,
} from "../../src/atmosphere/air-column.ts";
import type { Profile } from "../../src/atmosphere/profiles.ts";
import { RayTracer } from "../../src/atmosphere/ray-tracer.ts";
import { sinDegrees } from "../../src/atmosphere/sine.ts";
import { type Metres, type NUnits, RADIANS_PER_DEGREE } from "../../src/atmosphere/units.ts";
import type { Climatology } from "../../src/models/climate/climatology.ts";
import {
  fractionFor,
  hydrostaticShape,
  type MappingSlopes,
  type Shape,
  type Slopes,
  wetShape,
} from "../../src/models/climate/mapping.ts";
import { significant } from "./statistics.ts";

const COLUMNS = 150;
const HEIGHTS: readonly Metres[] = [-500, 0, 500, 1500, 3000, 5000, 8000, 11_000, 15_000, 20_000, 25_000, 30_000];
const ELEVATIONS = [3, 4, 5, 7, 10, 15, 30];
const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** A wet delay that stands clear of the tracer's rounding; its size hardly affects the factor. */
const TRACEABLE_WET: Metres = 0.001;
const ITERATIONS = 12;
/** Which of the slopes are fitted. */
const ALL = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
/**
 * The vapour lies so low that rays hardly tell b from c. Left free, both go negative and give the fraction a pole
 * among the elevations in use; so c stays fixed, and b is in proportion to the vapour's depth and the refractivity.
 */
const WET = [0, 1, 2, 3, 5, 6];

interface Traced {
  readonly shape: Shape;
  /** At each of `ELEVATIONS`. */
  readonly factors: readonly number[];
  /** How much an error in a factor counts. */
  readonly weight: number;
}

function columnProfile(column: Column): Profile {
  const refractivity = (height: Metres): NUnits => {
    const air = airAt(column, height);
    return hydrostaticRefractivity(air) + 1e6 * air.wet * air.wetDecay;
  };
  return {
    top: 150_000,
    kinks: layerHeights(column),
    refractivity,
    gradient: (height) => (refractivity(height + 0.01) - refractivity(height - 0.01)) / 0.02,
  };
}

/** The zenith delay, then the slant delay at each of `ELEVATIONS`. */
function traceDelays(column: Column, height: Metres): Metres[] {
  const tracer = new RayTracer(columnProfile(column), height);
  return [90, ...ELEVATIONS].map((elevation) => tracer.trace(tracer.apparentElevation(elevation)).rangeError);
}

function traced(shape: Shape, [zenith, ...slant]: readonly Metres[]): Traced {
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
function fitSlopes(samples: readonly Traced[], start: Slopes, free: readonly number[]): Slopes {
  const slopes = [...start];
  // Shapes are near 1e-3, so these nudges move a, b and c alike.
  const nudge = (at: number): number => (at % 4 === 0 ? 1e-9 : 1e-6);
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

export function fitMapping(climatology: Climatology): MappingSlopes {
  const hydrostatic: Traced[] = [];
  const wet: Traced[] = [];
  for (let i = 0; i < COLUMNS; i++) {
    const latitude = Math.asin((2 * i + 1) / COLUMNS - 1) / RADIANS_PER_DEGREE;
    const usual = climatology.column(latitude, 360 * ((i * GOLDEN) % 1), 365 * ((i * Math.SQRT2) % 1));
    // Pressures off the usual teach it what a barometer may report.
    const column = { ...usual, pressure: usual.pressure * (1 + 0.1 * ((i % 3) - 1)) };
    for (const height of HEIGHTS) {
      const moist = { ...column, wet: column.wet * Math.max(TRACEABLE_WET / airAt(column, height).wet, 1) };
      // The tracer's Earth has one radius.
      const air: Air = { ...airAt(moist, height), radius: MEAN_RADIUS };
      const dry = traceDelays({ ...column, wet: 0 }, height);
      hydrostatic.push(traced(hydrostaticShape(air), dry));
      wet.push(
        traced(
          wetShape(air),
          traceDelays(moist, height).map((delay, at) => delay - dry[at]),
        ),
      );
    }
  }
  // Both start from coefficients of the size of Niell's.
  return {
    hydrostatic: fitSlopes(hydrostatic, [0.0012, 0, 0, 0, 0.0029, 0, 0, 0, 0.063, 0, 0, 0], ALL),
    wet: fitSlopes(wet, [0, 1, 1, 0, 0, 3, 1, 0, 0.044, 0, 0, 0], WET),
  };
}
