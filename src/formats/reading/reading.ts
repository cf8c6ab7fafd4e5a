import { ecefToGeodetic } from "../../atmosphere/geodesy.ts";
import { METRES_PER_FOOT } from "../../atmosphere/units.ts";
import { DEFAULT_MODEL, MODELS } from "../../models/registry.ts";
import { applyDefaults } from "../../query/defaults.ts";
import { Fields } from "../../query/fields.ts";
import { isIn, PARAMETERS, type Parameter } from "../../query/parameters.ts";
import { UNITS, type Unit } from "../../query/quantities.ts";
import type { ParameterName } from "../../query/query.ts";
import { inputsOf } from "../../query/resolve/inputs.ts";
import { whereabouts } from "../../query/resolve/position.ts";
import { listed, show } from "../../support/wording.ts";
import type { Option, Syntax } from "./syntax.ts";

/** Where a parameter comes from: a column, several that make a date, or a key of JSON rows. */
export interface Source {
  readonly parameter: Parameter;
  readonly headers: readonly string[];
  /** Where those stand among the reading's headers. */
  readonly indexes: readonly number[];
  readonly unit?: Unit | undefined;
  /** The quoted header of a column that gives each row's unit. */
  readonly unitIn?: string | undefined;
  /** Another parameter that the header sets. */
  readonly implies?: readonly [ParameterName, string] | undefined;
  /** What else is done to its values. */
  readonly notes?: readonly string[];
  /** What leaves it unread. */
  readonly unmap: Option;
}

/** The first row that has a place and a time, or else the very first, before the defaults fill it in. */
export interface FirstRow {
  readonly fields: Fields;
  /** Where it is, unless it is the very first. */
  readonly place?: string | undefined;
}

/** How an input is read. */
export interface Reading {
  readonly noun: "column" | "key";
  /** Every column of a table, or the keys of the first rows. */
  readonly headers: readonly string[];
  readonly sources: readonly Source[];
  readonly firstRow: FirstRow | undefined;
  readonly passed: readonly string[];
  /** Sentences on what was assumed. */
  readonly remarks: readonly string[];
  /** Sentences on the columns that could be read as well. */
  readonly advice: readonly string[];
}

const MAX_PASSED = 30;

/** The first few of many headers, quoted. */
export function listHeaders(headers: readonly string[], limit: number): string {
  const shown = headers.slice(0, limit).map(show);
  return listed(headers.length > limit ? [...shown, `${headers.length - limit} more`] : shown, "and");
}

/** "line 3", or "row 2" where there are no lines. */
export function placeOf(line: number | undefined, row: number): string {
  return line === undefined ? `row ${row}` : `line ${line}`;
}

export function nameOf({ headers }: Source): string {
  return headers.map(show).join(" + ");
}

function parametersOf({ parameter, implies }: Source): ParameterName[] {
  return implies ? [parameter.name, implies[0]] : [parameter.name];
}

/** A row that has a value from each source, once the defaults have filled it in. */
export function fullRow(sources: readonly Source[], defaults: Fields): Fields {
  const row = sources.flatMap(parametersOf).reduce((fields, name) => fields.with(name, undefined), new Fields());
  applyDefaults(row, defaults);
  return row;
}

/** The unit, and whatever else is needed to know what a value means. */
export function meaningOf({ parameter, unit, unitIn, implies, notes = [] }: Source, row: Fields): string {
  const setting = (name: ParameterName): unknown =>
    implies?.[0] === name ? implies[1] : (row.get(name) ?? (row.has(name) ? "each row's" : undefined));
  if (parameter.kind !== "number") return notes.join(", ");
  let words = unit?.symbol ?? (parameter.inQueryUnits && setting("units")) ?? UNITS[parameter.quantity][0].symbol;
  if (words === "each row's") words = "each row's units";
  if (unitIn) words = `the unit in ${unitIn}`;
  if (parameter.name === "height") {
    const reference = setting("heightReference") ?? "msl";
    words += ` above ${{ msl: "sea level", ellipsoid: "the ellipsoid" }[String(reference)] ?? "each row's reference"}`;
  }
  const type = parameter.name === "elevation" && implies ? [implies[1]] : [];
  return [words, ...type, ...notes].join(", ");
}

function overrides(source: Source, noun: string, defaults: Fields, syntax: Syntax): string[] {
  if (defaults.isEmpty) return [];
  const row = fullRow([source], defaults);
  const own = parametersOf(source);
  const lost = PARAMETERS.filter(({ name }) => defaults.has(name) && (own.includes(name) || !row.has(name)));
  if (lost.length === 0) return [];
  const flags = listed(
    lost.map(({ name }) => syntax([name])),
    "and",
  );
  // x, y and z go together, and so does the weather that replaces a refractivity.
  const alone = source.parameter.group !== "ecef" && !isIn(source.parameter, "weather");
  const remedy = alone ? ` Give ${syntax(source.unmap)} to leave the ${noun} unread.` : "";
  return [`The ${noun} ${nameOf(source)} overrides ${flags} wherever it has a value.${remedy}`];
}

/** A notice, if one zenith delay is to serve rows that each have a height of their own. */
function oneDelayForAll({ noun, sources }: Reading, defaults: Fields, syntax: Syntax): string | undefined {
  const height = sources.find(({ parameter }) => parameter.name === "height" || parameter.group === "ecef");
  if (!height || !defaults.has("zenithDelay")) return undefined;
  const remedy = "A delay changes by 0.3 mm for each metre, so give each row its own if the antenna climbs";
  return `${syntax(["zenithDelay"])} holds at one height, but the ${noun} ${nameOf(height)} gives each row its own. ${remedy}.`;
}

/** The doubts that arise between an input and the defaults that it is given. */
export function doubtsOfDefaults(reading: Reading, defaults: Fields, syntax: Syntax): string[] {
  const overridden = reading.sources.flatMap((source) => overrides(source, reading.noun, defaults, syntax));
  return [...overridden, oneDelayForAll(reading, defaults, syntax)].filter((doubt) => doubt !== undefined);
}

/** The inputs that the model would use and that nothing gives. */
export function unsetInputs(row: Fields): Parameter[] {
  const models = row.has("model") && !row.model ? MODELS : [{ name: row.model ?? DEFAULT_MODEL.name }];
  const wanted = models.flatMap(({ name }) => [...inputsOf(name).model.needs, ...inputsOf(name).optional]);
  return PARAMETERS.filter(({ name, group, mappedOnly }) => {
    if (mappedOnly) return false;
    if (name === "height" || name === "latitude" || name === "longitude") {
      return !row.has(name) && !row.hasAny("ecef") && (name === "height" || wanted.includes(name));
    }
    return wanted.includes(name) && !(group === "time" || group === "moisture" ? row.hasAny(group) : row.has(name));
  });
}

function defaultsLeft(row: Fields): string[] {
  const measured = row.hasAny("weather") || row.has("refractivity");
  const words = unsetInputs(row).flatMap((parameter) => {
    if (parameter.name === "height") return "height 0";
    if (parameter.group === "time") return "no time of year";
    if (parameter.name !== "refractivity" && !isIn(parameter, "weather")) return `no ${parameter.name}`;
    return measured ? [] : "no measured weather";
  });
  return [...(row.has("model") ? [] : [`model ${DEFAULT_MODEL.name}`]), ...new Set(words)];
}

/** "height 30 m", "date 2024-03-15T12:00:00.000Z". */
export function showDefault(parameter: Parameter, defaults: Fields): string {
  const { name } = parameter;
  const value = defaults.get(name);
  if (typeof value !== "number") return `${name} ${value}`;
  if (parameter.kind === "date") return `${name} ${new Date(value).toISOString()}`;
  if (parameter.kind !== "number") return `${name} ${value}`;
  const inFeet = parameter.inQueryUnits && defaults.units === "ft" && !defaults.statesUnit(name);
  const unit = parameter.quantity === "angle" ? "°" : ` ${inFeet ? "ft" : UNITS[parameter.quantity][0].symbol}`;
  return `${name} ${show(value)}${unit}`;
}

function defaultsUsed(sources: readonly Source[], defaults: Fields): string[] {
  const row = fullRow(sources, defaults);
  const own = sources.flatMap(parametersOf);
  const used = PARAMETERS.filter(({ name }) => defaults.has(name) && row.has(name) && !own.includes(name));
  return used.length > 0 ? [`Defaults used: ${used.map((each) => showDefault(each, defaults)).join(", ")}.`] : [];
}

function rounded(value: number, decimals: number): number {
  return Number(value.toFixed(decimals));
}

function showPlace(row: Fields): string {
  const angle = (value: number | undefined, [positive, negative]: string): string[] =>
    value === undefined ? [] : [`${rounded(Math.abs(value), 5)}° ${value < 0 ? negative : positive}`];
  const { latitude, longitude } = whereabouts(row);
  const east =
    longitude !== undefined && Math.abs(longitude) > 180 ? longitude - Math.sign(longitude) * 360 : longitude;
  return [...angle(latitude, "NS"), ...angle(east, "EW")].join(" ") || "no place";
}

function showHeight(row: Fields, source: Source | undefined): string {
  const { x, y, z, height } = row;
  if (x !== undefined && y !== undefined && z !== undefined) {
    return `${rounded(ecefToGeodetic(x, y, z).height, 1)} m above the ellipsoid`;
  }
  if (height === undefined) return "no height";
  const metres = row.units === "ft" && !row.statesUnit("height") ? height * METRES_PER_FOOT : height;
  const feet =
    row.units === "ft" || source?.unit?.symbol === "ft" ? ` (${rounded(metres / METRES_PER_FOOT, 1)} ft)` : "";
  return `${rounded(metres, 1)} m${feet} above ${row.heightReference === "ellipsoid" ? "the ellipsoid" : "sea level"}`;
}

/** One row as it was understood, in which a user can see what no rule can. */
function describeFirstRow({ fields, place }: FirstRow, sources: readonly Source[], defaults: Fields): string {
  const row = fields.without([]);
  applyDefaults(row, defaults);
  const { date, month, season, elevation, azimuth } = row;
  const parts = [
    showPlace(row),
    showHeight(
      row,
      sources.find(({ parameter }) => parameter.name === "height"),
    ),
    date !== undefined
      ? new Date(date).toISOString()
      : month !== undefined
        ? `month ${month}`
        : (season ?? (row.has("date") ? "a date that cannot be read" : "no date")),
    elevation === undefined ? "no elevation" : `elevation ${rounded(elevation, 3)}°`,
    ...(azimuth === undefined ? [] : [`azimuth ${rounded(azimuth, 3)}°`]),
  ];
  return `${place ? `First full row (${place})` : "First row"}: ${parts.join(", ")}.`;
}

/** The reading, a line for each matter. */
export function describeReading(reading: Reading, defaults: Fields): string[] {
  const { noun, sources, firstRow, passed, remarks, advice } = reading;
  const row = fullRow(sources, defaults);
  const read = sources.map((source) => {
    const meaning = meaningOf(source, row);
    return `${source.parameter.name} from ${nameOf(source)}${meaning && ` (${meaning})`}`;
  });
  const left = defaultsLeft(row);
  const isKey = noun === "key";
  return [
    `${isKey ? "Read, in the first row" : "Read"}: ${read.join("; ") || "nothing"}.`,
    ...(firstRow ? [describeFirstRow(firstRow, sources, defaults)] : []),
    ...defaultsUsed(sources, defaults),
    ...(left.length > 0 ? [`Left at the default: ${left.join(", ")}.`] : []),
    ...(passed.length > 0 ? [`${isKey ? "Ignored" : "Passed through"}: ${listHeaders(passed, MAX_PASSED)}.`] : []),
    ...remarks,
    ...advice,
  ];
}
