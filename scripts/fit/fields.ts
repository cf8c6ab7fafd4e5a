/** Fits the climate's fields to GPT3. */
import { Matrix, pseudoInverse } from "ml-matrix";
import { airAt, type Column, wetShare } from "../../src/atmosphere/air-column.ts";
import { unpack } from "../../src/atmosphere/packing.ts";
import { SphereMesh } from "../../src/atmosphere/sphere-mesh.ts";
import { COARSE_RINGS, FINE_RINGS, type Fields, seasonalTerms } from "../../src/models/climate/climatology.ts";
import { type Seasonal, SeasonalFields, TERMS } from "../../src/models/climate/seasonal-fields.ts";
import { freeAirWetPerHectopascal } from "../../src/models/climate/weather.ts";
import { type Gpt3Node, gpt3WetDelay } from "../validate/gpt3.ts";
import { areaWeight, MeshFit } from "./mesh-fit.ts";
import { NodeColumn } from "./node-column.ts";
import { pack } from "./pack.ts";
import { mean } from "./statistics.ts";

export const DAYS = Array.from({ length: 12 }, (_, month) => ((month + 0.5) * 365.25) / 12);
const DAY_TERMS = DAYS.map((day) => seasonalTerms(day, new Float64Array(TERMS)));
/** Just enough to keep the spline from ringing between GPT3's nodes. */
const STIFFNESS = 0.01;

interface Fitted {
  readonly packed: Seasonal;
  /** What the product will read back, rounding included, for each sample. */
  readonly values: readonly number[];
}

/** From each node's values on `DAYS`, a row of its `TERMS` for each node. */
export function harmonicsOf(values: readonly number[]): Matrix {
  const byNode = Matrix.from1DArray(values.length / DAYS.length, DAYS.length, [...values]);
  return byNode.mmul(pseudoInverse(new Matrix(DAY_TERMS)).transpose());
}

/** `samples` holds each node on each of `DAYS`. Both axes are complete, so the fit splits into one for each. */
function fitSeasonal(
  fit: MeshFit,
  samples: readonly NodeColumn[],
  step: number,
  value: (sample: NodeColumn, index: number) => number,
): Fitted {
  const harmonics = harmonicsOf(samples.map(value));
  const packed = Array.from({ length: TERMS }, (_, term) => pack(fit.solve(harmonics.getColumn(term)), step));
  if (packed.some(([, text]) => unpack([1, text]).some((count) => Math.abs(count) >= 2 ** 15))) {
    throw new RangeError(`A step of ${step} is too fine: SeasonalFields counts steps in 16 bits.`);
  }
  const field = new SeasonalFields(fit.mesh, [packed]);
  const values = samples.map(({ node }, index) => {
    fit.mesh.locate(node.latitude, node.longitude);
    return field.on(DAY_TERMS[index % DAYS.length])[0];
  });
  return { packed, values };
}

export function fitFields(nodes: readonly Gpt3Node[]): Fields {
  const fine = new MeshFit(new SphereMesh(FINE_RINGS), nodes, STIFFNESS);
  const coarse = new MeshFit(new SphereMesh(COARSE_RINGS), nodes, STIFFNESS);
  const samples = nodes.flatMap((node) => DAYS.map((day) => new NodeColumn(node, day)));

  // The level of GPT3's coefficient depends on two others that its table lacks, so only its departures count.
  const offset = mean(
    samples,
    (sample) => sample.excess(0),
    (sample) => areaWeight(sample.node),
  );
  const columns = samples.map((sample) => sample.column(offset));
  const temperature = fitSeasonal(fine, samples, 0.4, (_, i) => columns[i].temperature);
  const lapse = fitSeasonal(coarse, samples, 2e-5, (_, i) => columns[i].lapse);
  const tropopause = fitSeasonal(coarse, samples, 100, (_, i) => columns[i].tropopause);
  const stratosphere = fitSeasonal(coarse, samples, 1, (_, i) => columns[i].stratosphere);
  const wetDecay = fitSeasonal(fine, samples, 6e-6, (sample) => sample.wetDecay);

  // Ground values go down to sea level through the fitted profile, so its errors cancel on the way back up.
  const unitColumns = samples.map(
    ({ node }, i): Column => ({
      latitude: node.latitude,
      pressure: 1,
      temperature: temperature.values[i],
      lapse: lapse.values[i],
      tropopause: tropopause.values[i],
      stratosphere: stratosphere.values[i],
      wet: 1,
      wetDecay: wetDecay.values[i],
    }),
  );
  const air = samples.map(({ node }, i) => airAt(unitColumns[i], node.ground));
  const pressure = fitSeasonal(fine, samples, 0.4, ({ ground }, i) => ground.pressure / air[i].pressure);
  const wetRoot = fitSeasonal(fine, samples, 0.002, ({ node, wet }, i) =>
    Math.sqrt(wet / wetShare(wetDecay.values[i], node.ground)),
  );
  const boundaryLayer = fitSeasonal(fine, samples, 0.03, ({ ground }, i) =>
    Math.log(gpt3WetDelay({ ...ground, vapourPressure: 1 }) / freeAirWetPerHectopascal(air[i])),
  );
  return {
    pressure: pressure.packed,
    temperature: temperature.packed,
    wetDecay: wetDecay.packed,
    lapse: lapse.packed,
    tropopause: tropopause.packed,
    stratosphere: stratosphere.packed,
    wetRoot: wetRoot.packed,
    boundaryLayer: boundaryLayer.packed,
    ground: pack(fine.solve(nodes.map((node) => node.ground)), 100),
  };
}
