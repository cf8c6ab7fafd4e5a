import type { Column } from "../../atmosphere/air-column.ts";
import type { Degrees } from "../../atmosphere/units.ts";
import { seasonalTerms } from "../climate/climatology.ts";
import { interleave, type Seasonal, TERMS } from "../climate/seasonal-fields.ts";

export const BAND: Degrees = 10;
/** From the South Pole to the North. */
export const PARALLELS = 180 / BAND + 1;

export type ColumnNumber = Exclude<keyof Column, "latitude">;
export type ZonalFields = Readonly<Record<ColumnNumber, Seasonal>>;

const FIELDS = 7;
/** How many coefficients a parallel has. */
const STRIDE = FIELDS * TERMS;

/** The air of `climate`, averaged round each parallel: what can be known of a place without its longitude. */
export class ZonalColumns {
  private readonly coefficients: Float64Array;
  private readonly terms = new Float64Array(TERMS);
  private readonly values = new Array<number>(FIELDS).fill(Number.NaN);

  constructor({ pressure, temperature, lapse, tropopause, stratosphere, wet, wetDecay }: ZonalFields) {
    this.coefficients = interleave([pressure, temperature, lapse, tropopause, stratosphere, wet, wetDecay], PARALLELS);
  }

  at(latitude: Degrees, day: number): Column {
    const { coefficients: k, values } = this;
    const terms = seasonalTerms(day, this.terms);
    const position = (latitude + 90) / BAND;
    const south = Math.min(position | 0, PARALLELS - 2);
    const share = position - south;
    for (let field = 0, at = STRIDE * south; field < FIELDS; field++) {
      let sum = 0;
      for (let term = 0; term < TERMS; term++, at++) sum += terms[term] * (k[at] + share * (k[at + STRIDE] - k[at]));
      values[field] = sum;
    }
    return {
      latitude,
      pressure: values[0],
      temperature: values[1],
      lapse: values[2],
      tropopause: values[3],
      stratosphere: values[4],
      wet: values[5],
      wetDecay: values[6],
    };
  }
}
