import type { Range } from "../models/model.ts";
import { show } from "../support/wording.ts";
import { fromUnit, type Quantity, UNITS } from "./quantities.ts";

export function within(value: number, range: Range): boolean {
  return value >= range[0] && value <= range[1];
}

/** Names the unit in which a refused value would be plausible, as a sentence to append; or nothing. */
export function likelyUnit(value: number, quantity: Quantity, plausible: Range): string {
  const [ours, ...others] = UNITS[quantity];
  const likely = others.find((unit) => within(fromUnit(value, unit), plausible));
  if (!likely) return "";
  const converted = show(Number(fromUnit(value, likely).toFixed(2)));
  return ` If it is in ${likely.symbol}, give ${converted} (${ours.symbol}).`;
}
