import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { NEIGHBOURS, type SphereMesh } from "../../src/atmosphere/sphere-mesh.ts";
import { type Degrees, RADIANS_PER_DEGREE } from "../../src/atmosphere/units.ts";

export interface Point {
  readonly latitude: Degrees;
  readonly longitude: Degrees;
}

/** The share of the Earth that a point of a latitude-longitude grid stands for, up to a factor. */
export function areaWeight(point: Point): number {
  return Math.cos(point.latitude * RADIANS_PER_DEGREE);
}

/** Least squares by area for fields sampled at the same points; the normal equations are factored once. */
export class MeshFit {
  readonly mesh: SphereMesh;
  private readonly points: readonly Point[];
  private readonly normal: CholeskyDecomposition;

  /** `stiffness` penalises differences between neighbouring nodes, relative to the data's weight on a node. */
  constructor(mesh: SphereMesh, points: readonly Point[], stiffness: number) {
    this.mesh = mesh;
    this.points = points;
    const { nodes, weights } = mesh;
    const normal = Matrix.zeros(mesh.size, mesh.size);
    for (const point of points) {
      mesh.locate(point.latitude, point.longitude);
      const area = areaWeight(point);
      const add = (i: number, j: number, term: number): void => {
        normal.set(nodes[i], nodes[j], normal.get(nodes[i], nodes[j]) + term);
      };
      for (let i = 0; i < NEIGHBOURS; i++) {
        add(i, i, area * stiffness * weights[i]);
        for (let j = 0; j < NEIGHBOURS; j++) add(i, j, area * (1 - stiffness) * (weights[i] * weights[j]));
      }
    }
    // Rounding leaves the two triangles a few bits apart, and the factorisation demands exact symmetry.
    for (let i = 0; i < mesh.size; i++) for (let j = 0; j < i; j++) normal.set(j, i, normal.get(i, j));
    this.normal = new CholeskyDecomposition(normal);
  }

  /** One coefficient a node, from one value a point. */
  solve(values: ArrayLike<number>): number[] {
    const { mesh } = this;
    const right = new Array<number>(mesh.size).fill(0);
    this.points.forEach((point, index) => {
      mesh.locate(point.latitude, point.longitude);
      const weighted = areaWeight(point) * values[index];
      for (let i = 0; i < NEIGHBOURS; i++) right[mesh.nodes[i]] += mesh.weights[i] * weighted;
    });
    return this.normal.solve(Matrix.columnVector(right)).to1DArray();
  }
}
