import { parameterNamed } from "../../../query/parameters.ts";
import type { Mapping } from "./mappings.ts";

// What RTKLIB's solutions and plot exports mean by their headers, from the code that writes them.

/** The comment that says what a solution's heights are measured from. "Geodetic" is above the geoid. */
export const LEGEND = /^\W*lat\/lon\/height=\w+\/(ellipsoidal|geodetic)/;
/** A header: it starts with the clock. */
export const HEADING = /^%\s*(?:GPST|UTC|JST|TIME)\b/;

/** A spreadsheet leaves the comment mark on the name. */
const CLOCK = /^[%\s]*(?:GPST|UTC|JST)$/i;

export function isSolution(names: readonly string[]): boolean {
  return [CLOCK, /^Q$/i, /^ns$/i].every((pattern) => names.some((name) => pattern.test(name)));
}

/** A solution's time is headed by its clock, and its "ns" counts satellites. */
export function solutionMappings(names: readonly string[]): Mapping[] {
  return [
    { parameter: parameterNamed("date"), header: names.find((name) => CLOCK.test(name)) ?? "" },
    { parameter: parameterNamed("refractivity"), header: "" },
  ];
}

/** Ellipsoidal heights are RTKLIB's default. */
export function heightReferenceOf(legend: string | undefined): string {
  return legend?.includes("/geodetic") ? "msl" : "ellipsoid";
}
