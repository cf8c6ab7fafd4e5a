import { sinDegrees } from "./sine.ts";
import type { Degrees } from "./units.ts";

/** How many nodes bear on any one point: three in each of three rings. */
export const NEIGHBOURS = 9;

/**
 * Quadratic B-splines on the sphere, with nodes about 180° / `rings` apart everywhere: a ring holds fewer
 * nodes the nearer it lies to a pole. The ring around each pole is a single node, so a field has one value
 * there, and its value and slope are continuous over the whole sphere.
 */
export class SphereMesh {
  readonly rings: number;
  readonly size: number;
  /** The result of the last `locate`, kept here so that a look-up allocates nothing. */
  readonly nodes = new Int32Array(NEIGHBOURS);
  readonly weights = new Float64Array(NEIGHBOURS);
  /** Each ring's first node, from south to north, and then `size`. */
  readonly starts: Int32Array;

  constructor(rings: number) {
    this.rings = rings;
    this.starts = new Int32Array(rings + 1);
    for (let ring = 0; ring < rings; ring++) {
      const cosLatitude = sinDegrees(90 - Math.abs((180 * (ring + 0.5)) / rings - 90));
      const polar = ring === 0 || ring === rings - 1;
      this.starts[ring + 1] = this.starts[ring] + (polar ? 1 : Math.round(2 * rings * cosLatitude));
    }
    this.size = this.starts[rings];
  }

  /** Fills `nodes` and `weights`, which sum to 1. Longitude is from −180 to 360. */
  locate(latitude: Degrees, longitude: Degrees): void {
    const last = this.rings - 1;
    const north = (latitude + 90) * (this.rings / 180);
    const ring = Math.min(north | 0, last);
    const t = north - ring;
    const turns = (longitude < 0 ? longitude + 360 : longitude) * (1 / 360);
    this.locateInRing(0, Math.max(ring - 1, 0), turns, 0.5 * (1 - t) * (1 - t));
    this.locateInRing(3, ring, turns, 0.5 + t * (1 - t));
    this.locateInRing(6, Math.min(ring + 1, last), turns, 0.5 * t * t);
  }

  private locateInRing(slot: number, ring: number, turns: number, weight: number): void {
    const { nodes, weights } = this;
    const start = this.starts[ring];
    const count = this.starts[ring + 1] - start;
    const east = turns * count;
    const cell = Math.min(east | 0, count - 1);
    const t = east - cell;
    nodes[slot] = start + (cell === 0 ? count : cell) - 1;
    nodes[slot + 1] = start + cell;
    nodes[slot + 2] = start + (cell + 1 === count ? 0 : cell + 1);
    weights[slot] = weight * 0.5 * (1 - t) * (1 - t);
    weights[slot + 1] = weight * (0.5 + t * (1 - t));
    weights[slot + 2] = weight * 0.5 * t * t;
  }

  /** A field's value at the point last located, from one coefficient a node. */
  value(coefficients: ArrayLike<number>): number {
    let sum = 0;
    for (let i = 0; i < NEIGHBOURS; i++) sum += this.weights[i] * coefficients[this.nodes[i]];
    return sum;
  }
}
