import type { ElevationType } from "../atmosphere/units.ts";
import type { Fields, Value } from "./fields.ts";
import {
  BASE_HEIGHT,
  bitOf,
  ECEF,
  firstIn,
  HEIGHT_REFERENCE,
  IN_QUERY_UNITS,
  type Mask,
  maskOf,
  OPTIONS,
  SATELLITE,
  withoutFirst,
} from "./masks.ts";
import { PARAMETERS, type Parameter } from "./parameters.ts";
import { inUnits } from "./quantities.ts";
import type { Query } from "./query.ts";

/** A query as it was understood: one form for each input, with the defaults that matter filled in. */
export type Echo = Omit<Partial<Query>, "model" | "method" | "units" | "date" | "baseDate"> & {
  /** ISO 8601, in UTC. */
  date?: string;
  baseDate?: string;
};

const ELEVATION_TYPE = maskOf("elevationType");

function echoedValue(fields: Fields, parameter: Parameter): Value {
  const value = fields.values[parameter.index];
  if (value === undefined) return undefined;
  switch (parameter.kind) {
    case "choice":
      return value === parameter.default ? undefined : value;
    case "month":
      return value;
    case "date":
      return new Date(value).toISOString();
    case "number": {
      // Twelve digits drop the noise that converting 3000ft leaves.
      const converted = fields.stated & IN_QUERY_UNITS & bitOf(parameter);
      return converted ? Number(inUnits(Number(value), fields.units).toPrecision(12)) : value;
    }
  }
}

function addAll(input: Record<string, Value>, fields: Fields, mask: Mask): void {
  for (let rest = fields.given & mask; rest !== 0; rest = withoutFirst(rest)) {
    const parameter = firstIn(rest);
    const value = echoedValue(fields, parameter);
    if (value !== undefined) input[parameter.name] = value;
  }
}

/** Every parameter that was given, but the options. Lengths are in the query's units. */
export function echo(fields: Fields, elevationType: ElevationType, defaultHeight = 0): Echo {
  const input: Record<string, Value> = {};
  if (fields.abandoned) return input;
  addAll(input, fields, SATELLITE);
  input.elevationType = elevationType;
  // The position comes next, in either form, and then the rest in the table's order.
  const ecef = fields.given & ECEF;
  if (ecef) addAll(input, fields, ECEF);
  else input.height = defaultHeight;
  const idleReference = ecef && !(fields.given & BASE_HEIGHT) ? HEIGHT_REFERENCE : 0;
  addAll(input, fields, ~(OPTIONS | SATELLITE | ELEVATION_TYPE | ECEF | idleReference));
  return input;
}

/** All that a query says, written one way, so that queries with equal keys have equal answers. */
export function queryKey(fields: Fields, elevationType: ElevationType): unknown[] {
  const options = PARAMETERS.filter(({ role }) => role === "option").map(
    (parameter) => echoedValue(fields, parameter) ?? null,
  );
  return [echo(fields, elevationType), ...options];
}
