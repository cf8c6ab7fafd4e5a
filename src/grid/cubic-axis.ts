import type { AxisData } from "./format.ts";

/** Equal bins over the axis, each remembering the cell at its start, so that finding a cell needs no search. */
const BINS = 512;

/** Cubic Lagrange interpolation along one axis with uneven nodes. */
export class CubicAxis {
  readonly min: number;
  readonly max: number;
  readonly length: number;
  private readonly nodes: Float64Array;
  /** For each cell, the first of the four nodes that serve it. */
  private readonly firstNode: Uint8Array;
  /** For each first node, the reciprocals of the four Lagrange denominators. */
  private readonly reciprocals: Float64Array;
  private readonly cellOfBin = new Uint8Array(BINS + 1);
  private readonly binsPerUnit: number;

  constructor({ nodes, breaks }: AxisData) {
    const last = nodes.length - 1;
    this.nodes = Float64Array.from(nodes);
    this.length = nodes.length;
    this.min = nodes[0];
    this.max = nodes[last];
    this.binsPerUnit = BINS / (this.max - this.min);

    const ends = [0, ...breaks.map((node) => nodes.indexOf(node)), last];
    this.firstNode = new Uint8Array(last);
    for (let stretch = 1; stretch < ends.length; stretch++) {
      const [from, to] = [ends[stretch - 1], ends[stretch]];
      for (let cell = from; cell < to; cell++) this.firstNode[cell] = Math.min(Math.max(cell - 1, from), to - 3);
    }
    this.reciprocals = new Float64Array(4 * (last - 2)).fill(1);
    for (let first = 0; first <= last - 3; first++) {
      for (let i = 0; i < 4; i++) {
        for (let j = 0; j < 4; j++) if (i !== j) this.reciprocals[4 * first + i] /= nodes[first + i] - nodes[first + j];
      }
    }
    for (let bin = 0, cell = 0; bin <= BINS; bin++) {
      while (cell < last - 1 && nodes[cell + 1] <= this.min + bin / this.binsPerUnit) cell++;
      this.cellOfBin[bin] = cell;
    }
  }

  /** The first of the four nodes that serve `x`, which is on the axis or less than a bin below it. */
  first(x: number): number {
    let cell = this.cellOfBin[((x - this.min) * this.binsPerUnit) | 0];
    while (x > this.nodes[cell + 1]) cell++;
    return this.firstNode[cell];
  }

  /** Writes the weights of the four nodes that serve `x`, and returns the index of the first. */
  weigh(x: number, weights: Float64Array): number {
    const { nodes, reciprocals } = this;
    const first = this.first(x);
    const a = x - nodes[first];
    const b = x - nodes[first + 1];
    const c = x - nodes[first + 2];
    const d = x - nodes[first + 3];
    weights[0] = b * c * d * reciprocals[4 * first];
    weights[1] = a * c * d * reciprocals[4 * first + 1];
    weights[2] = a * b * d * reciprocals[4 * first + 2];
    weights[3] = a * b * c * reciprocals[4 * first + 3];
    return first;
  }

  /** Interpolates values given at every node. It is `weigh` with the sum folded in, for the path run per satellite. */
  interpolate(x: number, values: readonly number[]): number {
    const { nodes, reciprocals } = this;
    const first = this.first(x);
    const a = x - nodes[first];
    const b = x - nodes[first + 1];
    const c = x - nodes[first + 2];
    const d = x - nodes[first + 3];
    const at = 4 * first;
    return (
      c * d * (b * reciprocals[at] * values[first] + a * reciprocals[at + 1] * values[first + 1]) +
      a * b * (d * reciprocals[at + 2] * values[first + 2] + c * reciprocals[at + 3] * values[first + 3])
    );
  }
}
