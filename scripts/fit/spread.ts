/** Fits the climate's sigma: its pattern to the weather model, and its change with height to the ascents. */
import { Matrix, pseudoInverse } from "ml-matrix";
import { type Air, airAt, type Column } from "../../src/atmosphere/air-column.ts";
import { SphereMesh } from "../../src/atmosphere/sphere-mesh.ts";
import type { Metres } from "../../src/atmosphere/units.ts";
import { type Climatology, seasonalDay } from "../../src/models/climate/climatology.ts";
import type { MappingSlopes } from "../../src/models/climate/mapping.ts";
import { ClimateSite } from "../../src/models/climate/site.ts";
import {
  hydrostaticPredictors,
  type LogVariance,
  SPREAD_RINGS,
  Spread,
  type SpreadCoefficients,
  wetPredictors,
} from "../../src/models/climate/spread.ts";
import type { Components } from "../../src/models/model.ts";
import type { AscentDelay, SplitDelay } from "../validate/measurements.ts";
import { measureMapping } from "./measured-errors.ts";
import { areaWeight, MeshFit } from "./mesh-fit.ts";
import { pack } from "./pack.ts";
import { mean, minimise, rms, significant } from "./statistics.ts";

/** Seven days of weather are few, so the maps are kept smooth; this value best predicts a day left out. */
const STIFFNESS = 0.5;
const ITERATIONS = 25;

interface Residual extends Components {
  readonly row: SplitDelay;
  readonly column: Column;
  readonly air: Air;
  readonly aboveGround: Metres;
}

function residual(climatology: Climatology, row: SplitDelay): Residual {
  const { latitude, longitude, height } = row.position;
  const column = climatology.column(latitude, longitude, seasonalDay(row.position, latitude));
  const air = airAt(column, height);
  const aboveGround = climatology.aboveGround(latitude, longitude, height);
  return { row, column, air, aboveGround, hydrostatic: air.hydrostatic - row.hydrostatic, wet: air.wet - row.wet };
}

/**
 * The likeliest log variance for normal errors, by Fisher scoring: each round is least squares on the last
 * estimate plus its relative miss. The predictors go first, and the map takes only what they leave.
 */
function fitLogVariance(
  fit: MeshFit,
  world: readonly Residual[],
  part: keyof Components,
  predictors: (residual: Residual) => number[],
): LogVariance {
  const squares = world.map((item) => (item[part] / item.air[part]) ** 2);
  // The cap keeps one outlier from throwing an early round far off.
  const miss = (logVariance: number, i: number): number => Math.min(squares[i] / Math.exp(logVariance) - 1, 30);

  const design = new Matrix(world.map(predictors));
  const weighted = design
    .clone()
    .mulColumnVector(world.map(({ row }) => areaWeight(row.position)))
    .transpose();
  const projection = pseudoInverse(weighted.mmul(design)).mmul(weighted);
  let slopes = Matrix.zeros(design.columns, 1).set(0, 0, Math.log(mean(squares, (square) => square)));
  for (let round = 0; round < ITERATIONS; round++) {
    slopes = slopes.add(projection.mmul(Matrix.columnVector(design.mmul(slopes).to1DArray().map(miss))));
  }

  const base = design.mmul(slopes).to1DArray();
  let map = new Array<number>(fit.mesh.size).fill(0);
  for (let round = 0; round < ITERATIONS; round++) {
    map = fit.solve(
      world.map(({ row }, i) => {
        fit.mesh.locate(row.position.latitude, row.position.longitude);
        const local = fit.mesh.value(map);
        return local + miss(base[i] + local, i);
      }),
    );
  }
  return { slopes: slopes.to1DArray().map((slope) => significant(slope, 4)), map: pack(map, 0.05) };
}

/** Twice the negative log likelihood of a normal error, less a constant. */
function surprise(error: Metres, sigma: Metres): number {
  return (error / sigma) ** 2 + 2 * Math.log(sigma);
}

export function fitSpread(
  climatology: Climatology,
  slopes: MappingSlopes,
  weatherModel: readonly SplitDelay[],
  ascents: readonly AscentDelay[],
): SpreadCoefficients {
  const world = weatherModel.map((row) => residual(climatology, row));
  const fit = new MeshFit(
    new SphereMesh(SPREAD_RINGS),
    weatherModel.map((row) => row.position),
    STIFFNESS,
  );
  const atGround: SpreadCoefficients = {
    hydrostatic: fitLogVariance(fit, world, "hydrostatic", ({ column }) => hydrostaticPredictors(column)),
    wet: fitLogVariance(fit, world, "wet", ({ column, row, aboveGround }) =>
      wetPredictors(column, row.position.height - aboveGround),
    ),
    hydrostaticGrowth: 0,
    wetGrowth: 0,
    barometer: 0,
    hygrometer: 1,
    mapping: [0, 0, 0, 0],
  };
  const sigmas = (spread: Spread, item: Residual): Components =>
    spread.parts(item.row.position, item.column, item.air, item.aboveGround);

  const zenith = ascents.filter((row) => row.elevation === 90);
  const aloft = zenith.filter((row) => row.level !== "surface").map((row) => residual(climatology, row));
  const growth = (part: keyof Components, most: number): number =>
    minimise((trial) => {
      const spread = new Spread({ ...atGround, hydrostaticGrowth: trial, wetGrowth: trial });
      return mean(aloft, (item) => surprise(item[part], sigmas(spread, item)[part]));
    }, most);
  const unaided = {
    ...atGround,
    hydrostaticGrowth: significant(growth("hydrostatic", 1e-3), 3),
    wetGrowth: significant(growth("wet", 5), 3),
  };

  const site = (coefficients: SpreadCoefficients, row: AscentDelay): ClimateSite =>
    new ClimateSite(
      { climatology, mapping: slopes, spread: new Spread(coefficients) },
      { ...row.position, ...row.weather },
    );
  const barometer = significant(
    rms(zenith, (row) => (site(unaided, row).details(90).zenith as Components).hydrostatic / row.hydrostatic - 1),
    2,
  );
  const hygrometer = minimise(
    (trial) =>
      mean(zenith, (row) => {
        const measured = site({ ...unaided, barometer, hygrometer: trial }, row);
        return surprise(measured.rangeError(90) - row.delay, measured.sigma(90));
      }),
    2,
  );
  return {
    ...unaided,
    barometer,
    hygrometer: significant(hygrometer, 2),
    mapping: measureMapping(ascents, (row) => site(unaided, row)),
  };
}
