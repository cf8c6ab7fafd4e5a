import type { Components, Warning } from "../models/model.ts";
import type { Answer, RowResult, Table } from "../service/results.ts";

// The library does not round. What leaves as bytes does, the same in every format.

function round(value: number, factor: number): number {
  return Math.round(value * factor) / factor;
}

/** To 0.1 mm. */
export function roundLength(value: number): number {
  return round(value, 1e4);
}

/** As a length, but never down to 0, which would claim an exact answer and give it an infinite weight. */
export function roundSigma(value: number): number {
  return value > 0 ? Math.max(roundLength(value), 1e-4) : value;
}

/** Of a mapping function. */
export function roundFactor(value: number): number {
  return round(value, 1e6);
}

export function roundRefractivity(value: number): number {
  return round(value, 100);
}

export type Position = NonNullable<Answer["position"]>;

export function roundPosition({ latitude, longitude, height }: Position): Position {
  return { latitude: round(latitude, 1e7), longitude: round(longitude, 1e7), height: roundLength(height) };
}

function roundComponents({ hydrostatic, wet }: Components, rounding: (value: number) => number): Components {
  return { hydrostatic: rounding(hydrostatic), wet: rounding(wet) };
}

export function roundAnswer(answer: Answer): Answer {
  const { refractivity, zenith, mapping, position } = answer;
  const rounded = { ...answer };
  rounded.rangeError = roundLength(answer.rangeError);
  rounded.sigma = roundSigma(answer.sigma);
  rounded.delayNs = roundLength(answer.delayNs);
  if (refractivity) rounded.refractivity = roundRefractivity(refractivity);
  if (zenith) rounded.zenith = roundComponents(zenith, roundLength);
  if (mapping) rounded.mapping = roundComponents(mapping, roundFactor);
  if (position) rounded.position = roundPosition(position);
  return rounded;
}

export function roundRow(row: RowResult): RowResult {
  if ("errors" in row) return row;
  const rounded = { ...row, rangeError: roundLength(row.rangeError), sigma: roundSigma(row.sigma) };
  if (row.zenith) rounded.zenith = roundComponents(row.zenith, roundLength);
  if (row.mapping) rounded.mapping = roundComponents(row.mapping, roundFactor);
  return rounded;
}

/** A CSV cell has room for the codes alone. */
export function codesOf(warnings: readonly Warning[]): string {
  return warnings.length === 1 ? warnings[0].code : warnings.map(({ code }) => code).join(" ");
}

export function roundTable(table: Table): Table {
  const rangeError = table.rangeError.map((row) => row.map(roundLength));
  const sigma = table.sigma.map((row) => row.map(roundSigma));
  return { ...table, rangeError, sigma };
}
