// A VMF3 grid holds only the coefficient a of each mapping function. Its readers add VMF3's own b and c, and a term for
// the height. So a is chosen such that their sum gives our mapping factor.
import type { ContinuedFraction } from "../../atmosphere/continued-fraction.ts";
import { niellHeightTerm } from "../../atmosphere/niell.ts";
import { sinDegrees } from "../../atmosphere/sine.ts";
import { type Degrees, type Metres, RADIANS_PER_DEGREE } from "../../atmosphere/units.ts";

/** For each of VMF3's b and c, a coefficient for each of `harmonics`. */
export type Vmf3Coefficients = Readonly<Record<"bh" | "ch" | "bw" | "cw", readonly number[]>>;

/** Where the two mappings are made to agree: the usual cut-off of precise positioning. */
const MATCHED_ELEVATION: Degrees = 5;
/** The degree and the order of the spherical harmonics: for the mean, the yearly wave and the half-yearly wave. */
const WAVES: readonly (readonly [degree: number, order: number])[] = [
  [6, 3],
  [4, 1],
  [3, 0],
];

/** The terms in which VMF3's b and c are fitted. Powers of the latitude's sine span what Legendre's functions do. */
export function harmonics(latitude: Degrees, longitude: Degrees, dayOfYear: number): number[] {
  const [sin, cos] = [sinDegrees(latitude), sinDegrees(90 - Math.abs(latitude))];
  const waves = (count: number, angle: number): number[] =>
    count === 0 ? [1] : [Math.cos(count * angle), Math.sin(count * angle)];
  const terms: number[] = [];
  WAVES.forEach(([degree, order], perYear) => {
    for (const season of waves(perYear, (2 * Math.PI * dayOfYear) / 365.25)) {
      for (let m = 0; m <= order; m++) {
        for (const around of waves(m, longitude * RADIANS_PER_DEGREE)) {
          let term = season * around * cos ** m;
          for (let power = 0; power <= degree - m; power++, term *= sin) terms.push(term);
        }
      }
    }
  });
  return terms;
}

export function weightedSum(terms: readonly number[], coefficients: readonly number[]): number {
  return terms.reduce((sum, term, i) => sum + term * coefficients[i], 0);
}

/** The a with which Marini's fraction has the value `factor`. */
function solveForA(factor: number, sin: number, b: number, c: number): number {
  return (1 - factor * sin) / (factor / (sin + b / (sin + c)) - 1 / (1 + b / (1 + c)));
}

/** `terms` are the node's `harmonics`, and `height` is above the ellipsoid. */
export function vmf3A(
  ours: { readonly hydrostaticMapping: ContinuedFraction; readonly wetMapping: ContinuedFraction },
  coefficients: Vmf3Coefficients,
  terms: readonly number[],
  height: Metres,
): { ah: number; aw: number } {
  const { bh, ch, bw, cw } = coefficients;
  const sin = sinDegrees(MATCHED_ELEVATION);
  const hydrostatic = ours.hydrostaticMapping.at(sin) - (niellHeightTerm(sin) * height) / 1000;
  return {
    ah: solveForA(hydrostatic, sin, weightedSum(terms, bh), weightedSum(terms, ch)),
    aw: solveForA(ours.wetMapping.at(sin), sin, weightedSum(terms, bw), weightedSum(terms, cw)),
  };
}
