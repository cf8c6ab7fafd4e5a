/** Fits the climate's mapping functions to rays traced through its own atmospheres. No measurement enters. */
import {
  type Air,
  airAt,
  type Column,
  hydrostaticRefractivity,
  layerHeights,
  MEAN_RADIUS,
} from "../../src/atmosphere/air-column.ts";
import type { Profile } from "../../src/atmosphere/profiles.ts";
import type { Metres, NUnits } from "../../src/atmosphere/units.ts";
import type { Climatology } from "../../src/models/climate/climatology.ts";
import { hydrostaticShape, type MappingSlopes, wetShape } from "../../src/models/climate/mapping.ts";
import { fitSlopes, HEIGHTS, spreadOverEarth, type Traced, traceDelays, traced } from "./slopes.ts";

const COLUMNS = 150;
/** A wet delay that stands clear of the tracer's rounding; its size hardly affects the factor. */
const TRACEABLE_WET: Metres = 0.001;
/** Which of the slopes are fitted. */
const ALL = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
/**
 * The vapour lies so low that rays hardly tell b from c. Left free, both go negative and give the fraction a pole
 * among the elevations in use; so c stays fixed, and b is in proportion to the vapour's depth and the refractivity.
 */
const WET = [0, 1, 2, 3, 5, 6];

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

export function fitMapping(climatology: Climatology): MappingSlopes {
  const hydrostatic: Traced[] = [];
  const wet: Traced[] = [];
  for (const [i, { latitude, longitude }] of spreadOverEarth(COLUMNS).entries()) {
    const usual = climatology.column(latitude, longitude, 365 * ((i * Math.SQRT2) % 1));
    // Pressures off the usual teach it what a barometer may report.
    const column = { ...usual, pressure: usual.pressure * (1 + 0.1 * ((i % 3) - 1)) };
    for (const height of HEIGHTS) {
      const moist = { ...column, wet: column.wet * Math.max(TRACEABLE_WET / airAt(column, height).wet, 1) };
      // The tracer's Earth has one radius.
      const air: Air = { ...airAt(moist, height), radius: MEAN_RADIUS };
      const dry = traceDelays(columnProfile({ ...column, wet: 0 }), height);
      hydrostatic.push(traced(hydrostaticShape(air), dry));
      wet.push(
        traced(
          wetShape(air),
          traceDelays(columnProfile(moist), height).map((delay, at) => delay - dry[at]),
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
