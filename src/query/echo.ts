import type { ElevationType } from "../models/model.ts";
import type { Fields } from "./fields.ts";
import { ECEF, GROUND_HEIGHT, HEIGHT, REFRACTIVITY, WEATHER } from "./masks.ts";
import { inUnits } from "./quantities.ts";
import type { Query } from "./query.ts";

/** A query as it was understood: one spelling for each input, with the defaults that matter filled in. */
export type Echo = Omit<Partial<Query>, "model" | "method" | "units" | "date"> & {
  /** ISO 8601, in UTC. */
  date?: string;
};

/** In the query's units. Twelve digits drop the noise that converting 3000ft leaves. */
function lengthOf(fields: Fields, length: number, bit: number): number {
  if (!(fields.stated & bit)) return length;
  return Number(inUnits(length, fields.units).toPrecision(12));
}

export function echo(fields: Fields, elevationType: ElevationType, elevation?: number): Echo {
  const input: Echo = elevation === undefined ? { elevationType } : { elevation, elevationType };
  if (fields.given & ECEF) {
    input.x = fields.x;
    input.y = fields.y;
    input.z = fields.z;
  } else {
    input.height = lengthOf(fields, fields.height ?? 0, HEIGHT);
    if (fields.heightReference === "ellipsoid") input.heightReference = "ellipsoid";
  }
  if (fields.groundHeight !== undefined) input.groundHeight = lengthOf(fields, fields.groundHeight, GROUND_HEIGHT);
  if (fields.latitude !== undefined) input.latitude = fields.latitude;
  if (fields.longitude !== undefined) input.longitude = fields.longitude;
  if (fields.season !== undefined) input.season = fields.season;
  if (fields.month !== undefined) input.month = fields.month;
  if (fields.date !== undefined) input.date = new Date(fields.date).toISOString();
  if (fields.given & (REFRACTIVITY | WEATHER)) {
    for (const name of ["refractivity", "pressure", "temperature", "humidity", "dewPoint", "vapourPressure"] as const) {
      if (fields[name] !== undefined) input[name] = fields[name];
    }
  }
  return input;
}
