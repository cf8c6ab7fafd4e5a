import type { ElevationType } from "../atmosphere/units.ts";
import type { Fields, Value } from "./fields.ts";
import { isoDate } from "./iso-date.ts";
import {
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

/** A query as it was understood: one spelling for each input, with the defaults that matter filled in. */
export type Echo = Omit<Partial<Query>, "model" | "method" | "units" | "date"> & {
  /** ISO 8601, in UTC. */
  date?: string;
};

const ELEVATION_TYPE = maskOf("elevationType");

function spelling(fields: Fields, parameter: Parameter): Value {
  const value = fields.get(parameter.name);
  if (typeof value !== "number") return parameter.kind === "choice" && value === parameter.default ? undefined : value;
  if (parameter.kind === "date") return isoDate(value);
  // Twelve digits drop the noise that converting 3000ft leaves.
  const converted = fields.stated & IN_QUERY_UNITS & bitOf(parameter);
  return converted ? Number(inUnits(value, fields.units).toPrecision(12)) : value;
}

function addAll(input: Record<string, Value>, fields: Fields, mask: Mask): void {
  for (let rest = fields.given & mask; rest !== 0; rest = withoutFirst(rest)) {
    const parameter = firstIn(rest);
    const value = spelling(fields, parameter);
    if (value === undefined) continue;
    // A store by a varying key is slow, so the names that a receiver sends every epoch have their own.
    const { name } = parameter;
    if (name === "elevation") input.elevation = value;
    else if (name === "height") input.height = value;
    else if (name === "latitude") input.latitude = value;
    else if (name === "longitude") input.longitude = value;
    else if (name === "date") input.date = value;
    else input[name] = value;
  }
}

/** What `echo` would gather for a usual query. It never reads the table of parameters. */
function usualEcho({ elevation, height, latitude, longitude, date }: Fields, elevationType: ElevationType): Echo {
  const input: Echo = {};
  if (elevation !== undefined) input.elevation = elevation;
  input.elevationType = elevationType;
  input.height = height ?? 0;
  if (latitude !== undefined) input.latitude = latitude;
  if (longitude !== undefined) input.longitude = longitude;
  if (date !== undefined) input.date = isoDate(date);
  return input;
}

/** Every parameter that was given, but the options. Lengths are in the query's units. */
export function echo(fields: Fields, elevationType: ElevationType): Echo {
  if (fields.isUsual) return usualEcho(fields, elevationType);
  const input: Record<string, Value> = {};
  if (fields.abandoned) return input;
  addAll(input, fields, SATELLITE);
  input.elevationType = elevationType;
  // The position comes next, in either form, and then the rest in the table's order.
  const ecef = fields.given & ECEF;
  if (ecef) addAll(input, fields, ECEF);
  else input.height = 0;
  addAll(input, fields, ~(OPTIONS | SATELLITE | ELEVATION_TYPE | ECEF | (ecef ? HEIGHT_REFERENCE : 0)));
  return input;
}

/** All that a query says, spelt one way, so that queries with equal keys have equal answers. */
export function queryKey(fields: Fields, elevationType: ElevationType): unknown[] {
  const options = PARAMETERS.filter(({ role }) => role === "option").map(
    (parameter) => spelling(fields, parameter) ?? null,
  );
  return [echo(fields, elevationType), ...options];
}
