import { type Packed, unpackInto } from "../../atmosphere/packing.ts";
import { NEIGHBOURS, type SphereMesh } from "../../atmosphere/sphere-mesh.ts";

/** A mean, then the cosine and sine of the year and of the half year. */
export const TERMS = 5;

/** One list of node coefficients for each of the `TERMS`, all with one step. */
export type Seasonal = readonly Packed[];

/** Puts all of a node's coefficients side by side, field after field, so that a look-up reads few pages of memory. */
export function interleave(fields: readonly Seasonal[], nodes: number): Float64Array {
  const terms = fields.flat();
  const coefficients = new Float64Array(terms.length * nodes);
  for (const [index, term] of terms.entries()) unpackInto(term, coefficients, index, terms.length);
  return coefficients;
}

/** Fields that change with the season and share a mesh. Each method reads them where the mesh was last located. */
export class SeasonalFields {
  private readonly mesh: SphereMesh;
  /** Each as a count of its field's step. They take a quarter of the memory that doubles would, and so stay in the cache. */
  private readonly coefficients: Int16Array;
  private readonly steps: readonly number[];
  /** How many coefficients a node has. */
  private readonly stride: number;
  private readonly values: number[];

  constructor(mesh: SphereMesh, fields: readonly Seasonal[]) {
    this.mesh = mesh;
    this.steps = fields.map(([[step]]) => step);
    const inSteps = fields.map((field) => field.map(([, text]): Packed => [1, text]));
    this.coefficients = new Int16Array(interleave(inSteps, mesh.size));
    this.stride = TERMS * fields.length;
    this.values = fields.map(() => Number.NaN);
  }

  /** A value for each field, on the day that `terms` stand for. The next call overwrites them. */
  on(terms: Float64Array): readonly number[] {
    const { coefficients: k, stride, values } = this;
    const { nodes, weights } = this.mesh;
    const cos = terms[1];
    const sin = terms[2];
    const cos2 = terms[3];
    const sin2 = terms[4];
    for (let field = 0; field < values.length; field++) {
      let sum = 0;
      for (let i = 0; i < NEIGHBOURS; i++) {
        const at = stride * nodes[i] + TERMS * field;
        sum += weights[i] * (k[at] + k[at + 1] * cos + k[at + 2] * sin + k[at + 3] * cos2 + k[at + 4] * sin2);
      }
      values[field] = this.steps[field] * sum;
    }
    return values;
  }

  /** Of one field over the year. */
  variance(field: number): number {
    const { nodes, weights } = this.mesh;
    let variance = 0;
    for (let term = 1; term < TERMS; term++) {
      let amplitude = 0;
      for (let i = 0; i < NEIGHBOURS; i++) {
        amplitude += weights[i] * this.coefficients[this.stride * nodes[i] + TERMS * field + term];
      }
      variance += (amplitude * amplitude) / 2;
    }
    return variance * this.steps[field] ** 2;
  }
}
