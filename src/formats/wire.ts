import type { Components, Warning } from "../models/model.ts";
import type { Building } from "../service/answer.ts";
import type { Answer, RowAnswer, RowResult, Table } from "../service/results.ts";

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

/** To 0.001 mm, since a gradient is multiplied by up to 170. */
export function roundGradient(value: number): number {
  return round(value, 1e6) + 0;
}

function roundRefractivity(value: number): number {
  return round(value, 100);
}

type Position = NonNullable<Answer["position"]>;

function roundPosition({ latitude, longitude, height }: Position): Position {
  return { latitude: round(latitude, 1e7), longitude: round(longitude, 1e7), height: roundLength(height) };
}

function roundComponents({ hydrostatic, wet }: Components, rounding: (value: number) => number): Components {
  return { hydrostatic: rounding(hydrostatic), wet: rounding(wet) };
}

/** Rounds what an answer and a batch's row have in common. */
function roundResult<T extends Answer | RowAnswer>(result: T): T {
  const { zenith, mapping, gradient, base } = result;
  const rounded: Building<RowAnswer> = { ...result };
  rounded.rangeError = roundLength(result.rangeError);
  rounded.sigma = roundSigma(result.sigma);
  if (zenith) rounded.zenith = roundComponents(zenith, roundLength);
  if (mapping) rounded.mapping = roundComponents(mapping, roundFactor);
  if (gradient) rounded.gradient = { north: roundGradient(gradient.north), east: roundGradient(gradient.east) };
  if (base) rounded.base = { distance: Math.round(base.distance), weight: round(base.weight, 1e4) };
  return rounded as T;
}

export function roundAnswer(answer: Answer): Answer {
  const { refractivity, position } = answer;
  const rounded: Building<Answer> & Answer = roundResult(answer);
  rounded.delayNs = roundLength(answer.delayNs);
  if (refractivity) rounded.refractivity = roundRefractivity(refractivity);
  if (position) rounded.position = roundPosition(position);
  return rounded;
}

export function roundRow(row: RowResult): RowResult {
  return "errors" in row ? row : roundResult(row);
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
