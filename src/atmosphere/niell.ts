/** The mapping functions of Niell (1996), with the corrections to the printed paper. */
import { ContinuedFraction } from "./continued-fraction.ts";
import type { Row, SeasonalRow, TablePosition } from "./latitude-table.ts";

const HYDROSTATIC_A: SeasonalRow = {
  mean: [1.2769934e-3, 1.268323e-3, 1.2465397e-3, 1.2196049e-3, 1.2045996e-3],
  amplitude: [0, 1.2709626e-5, 2.6523662e-5, 3.4000452e-5, 4.1202191e-5],
};
const HYDROSTATIC_B: SeasonalRow = {
  mean: [2.9153695e-3, 2.9152299e-3, 2.9288445e-3, 2.9022565e-3, 2.9024912e-3],
  amplitude: [0, 2.1414979e-5, 3.0160779e-5, 7.2562722e-5, 1.1723375e-4],
};
const HYDROSTATIC_C: SeasonalRow = {
  mean: [6.2610505e-2, 6.2837393e-2, 6.3721774e-2, 6.3824265e-2, 6.4258455e-2],
  amplitude: [0, 9.01284e-5, 4.3497037e-5, 8.4795348e-4, 1.7037206e-3],
};
const WET_A: Row = [5.8021897e-4, 5.6794847e-4, 5.8118019e-4, 5.9727542e-4, 6.1641693e-4];
const WET_B: Row = [1.4275268e-3, 1.5138625e-3, 1.4572752e-3, 1.5007428e-3, 1.7599082e-3];
const WET_C: Row = [4.3472961e-2, 4.672951e-2, 4.3908931e-2, 4.4626982e-2, 5.4736038e-2];
const HEIGHT_FRACTION = /* @__PURE__ */ new ContinuedFraction(2.53e-5, 5.49e-3, 1.14e-3);

/** At sea level; `niellHeightTerm` carries it to the antenna. */
export function niellHydrostatic(table: TablePosition): ContinuedFraction {
  return new ContinuedFraction(
    table.seasonal(HYDROSTATIC_A),
    table.seasonal(HYDROSTATIC_B),
    table.seasonal(HYDROSTATIC_C),
  );
}

export function niellWet(table: TablePosition): ContinuedFraction {
  return new ContinuedFraction(table.annual(WET_A), table.annual(WET_B), table.annual(WET_C));
}

/** What each kilometre of height adds to the hydrostatic factor. */
export function niellHeightTerm(sin: number): number {
  return 1 / sin - HEIGHT_FRACTION.at(sin);
}
