/** Fits the forecast's mapping functions to rays traced through columns of delays. No measurement enters. */
import { airAt, type Column } from "../../src/atmosphere/air-column.ts";
import { type DelayColumn, type DelayProfile, delayAt } from "../../src/atmosphere/delay-column.ts";
import { LayerTracer, type SplitRay } from "../../src/atmosphere/layer-tracer.ts";
import type { Metres } from "../../src/atmosphere/units.ts";
import type { CatalogueTiles } from "../../src/forecast/catalogue/catalogue-tiles.ts";
import { HYDROSTATIC, WET } from "../../src/forecast/gfs/step.ts";
import type { MappingSlopes } from "../../src/models/climate/mapping.ts";
import { columnShapes } from "../../src/models/forecast/mapping.ts";
import { profileAbove } from "../../src/models/profile/forecast-column.ts";
import { firstStepOf, forecastData } from "../validate/forecasts.ts";
import { ELEVATIONS, fitSlopes, HEIGHTS, spreadOverEarth, type Traced, traced } from "./slopes.ts";

const REAL_COLUMNS = 300;
const LAYERED_COLUMNS = 150;
const EXPONENTIAL_COLUMNS = 50;
/** A smaller wet delay is mostly the rounding of the file. */
const LEAST_WET: Metres = 0.005;
/** Which slopes are fitted first: all of a's and b's, and c's constant. */
const FIRST_SLOPES = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
/** Then two of c's join them. Rays from 3° up hardly tell b from c, so these are found only from a close start. */
const HYDROSTATIC_SLOPES = [...FIRST_SLOPES, 13, 15];
/** As in `climate`'s fit, the wet b stays in proportion to the vapour's height and the bending, and c is fixed. */
const WET_SLOPES = [0, 1, 2, 3, 5, 7];

/** Values that fill their ranges evenly and independently, and are the same on each run (a Kronecker sequence). */
function scattered(i: number, ranges: readonly (readonly [number, number])[]): number[] {
  const primes = [2, 3, 5, 7, 11, 13, 17];
  return ranges.map(([least, most], k) => least + (most - least) * (((i + 1) * Math.sqrt(primes[k])) % 1));
}

function columnOf(hydrostatic: (height: Metres) => Metres, wet: (height: Metres) => Metres): DelayColumn {
  const sampled = (heights: readonly Metres[], delay: (height: Metres) => Metres): DelayProfile => ({
    heights,
    delays: heights.map((height) => delay(height)),
  });
  return { ground: 0, hydrostatic: sampled(HYDROSTATIC.heights, hydrostatic), wet: sampled(WET.heights, wet) };
}

/** From the tropics' to the polar night's, in every mixture. */
function layeredColumn(i: number): DelayColumn {
  const [pressure, temperature, tropopause, coldest, stratosphere, humidity, wetScale] = scattered(i, [
    [960, 1040],
    [230, 310],
    [7000, 17_000],
    [190, 230],
    [185, 250],
    [0, 1],
    [1500, 4000],
  ]);
  const lapse = Math.min((temperature - coldest) / tropopause, 0.009);
  // Saturated air holds e times less vapour for each 20 K or so.
  const wet = 0.5 * humidity * Math.exp((temperature - 310) / 20);
  const air: Column = {
    latitude: 45,
    pressure,
    temperature,
    lapse,
    tropopause,
    stratosphere,
    wet,
    wetDecay: 1 / wetScale,
  };
  return columnOf(
    (height) => airAt(air, height).hydrostatic,
    (height) => airAt(air, height).wet,
  );
}

function exponentialColumn(i: number): DelayColumn {
  const [dryScale, wet, wetScale] = scattered(i, [
    [6500, 8500],
    [0, 0.4],
    [1500, 3000],
  ]);
  return columnOf(
    (height) => 2.3 * Math.exp(-height / dryScale),
    (height) => wet * Math.exp(-height / wetScale),
  );
}

/** One day's weather does not span the seasons of the stratosphere, so invented columns stand beside its own. */
function trainingColumns(gfs: CatalogueTiles): DelayColumn[] {
  const date = firstStepOf(gfs);
  return [
    ...spreadOverEarth(REAL_COLUMNS).map(({ latitude, longitude }) =>
      forecastData(gfs, { latitude, longitude, date }).tile.columnAt(latitude, longitude, date),
    ),
    ...Array.from({ length: LAYERED_COLUMNS }, (_, i) => layeredColumn(i)),
    ...Array.from({ length: EXPONENTIAL_COLUMNS }, (_, i) => exponentialColumn(i)),
  ];
}

export function fitForecastMapping(gfs: CatalogueTiles): MappingSlopes {
  const hydrostatic: Traced[] = [];
  const wet: Traced[] = [];
  for (const column of trainingColumns(gfs)) {
    for (const height of HEIGHTS) {
      const tracer = new LayerTracer(profileAbove(column, height), height);
      // No duct traps a ray from 3° up.
      const rays = [90, ...ELEVATIONS].map((elevation) => tracer.reaching(elevation) as SplitRay);
      const slants = (part: "hydrostatic" | "wet"): Metres[] => rays.map((ray) => ray[part]);
      const zenith = { hydrostatic: delayAt(column.hydrostatic, height), wet: delayAt(column.wet, height) };
      const shapes = columnShapes(column, height, zenith);
      hydrostatic.push(traced(shapes.hydrostatic, slants("hydrostatic")));
      if (zenith.wet > LEAST_WET) wet.push(traced(shapes.wet, slants("wet")));
    }
  }
  // Each a starts as its first-order value, the mean height plus the bending, and b and c near Niell's.
  const [dryA, dryB, dryC] = [
    [0, 1, 0, 0, 1, -1],
    [0.0029, 0, 0, 0, 0, 0],
    [0.063, 0, 0, 0, 0, 0],
  ];
  const close = fitSlopes(hydrostatic, [...dryA, ...dryB, ...dryC], FIRST_SLOPES);
  return {
    hydrostatic: fitSlopes(hydrostatic, close, HYDROSTATIC_SLOPES),
    wet: fitSlopes(wet, [0, 1, 0, 1, 0, 3, 0, 1, 0.044, 0, 0, 0], WET_SLOPES),
  };
}
