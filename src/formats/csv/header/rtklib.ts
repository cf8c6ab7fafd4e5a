import { parameterNamed } from "../../../query/parameters.ts";
import type { Mapping } from "./mappings.ts";

// What RTKLIB's solutions and plot exports mean by their headers, from the code that writes them.

/** The comment that says what a solution's heights are measured from. "Geodetic" is above the geoid. */
export const LEGEND = /^\W*lat\/lon\/height=\w+\/(ellipsoidal|geodetic)/;
/** A header: it starts with the clock. */
export const HEADING = /^%\s*(?:GPST|UTC|JST|TIME)\b/;

/** A spreadsheet leaves the comment mark on the name. */
const CLOCK = /^[%\s]*(?:GPST|UTC|JST)$/i;

/** Names that only RTKLIB writes, and that survive in our reply and in a spreadsheet. */
const OWN_NAME = /^(?:GPST|l(?:at|ong)itude\((?:deg|d'")\)|[xyz]-ecef\(m\)|[enu]-baseline\(m\)|sd[nx]\(m\))$/;

/** Anyone may head columns UTC, Q and Ns, so a solution needs one of RTKLIB's own marks too. `marked` is for those above. */
export function isSolution(names: readonly string[], marked: boolean): boolean {
  const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  const hasMark = marked || has(/^%\s*(?:GPST|UTC|JST)$/i) || (names.includes("ns") && has(OWN_NAME));
  return hasMark && [CLOCK, /^Q$/i, /^ns$/i].every(has);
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
