import leven from "leven";
import { SEASONS } from "../atmosphere/calendar.ts";
import { REFRACTIVITY_RANGE } from "../models/1974/surface.ts";
import type { Range } from "../models/model.ts";
import { DEFAULT_MODEL, MODELS } from "../models/registry.ts";
import type { Quantity } from "./quantities.ts";
import type { ParameterName } from "./query.ts";

interface Common {
  readonly name: ParameterName;
  readonly description: string;
  readonly aliases?: readonly string[];
  readonly example: string | number;
}

interface NumberDefinition extends Common {
  readonly kind: "number";
  readonly quantity: Quantity;
  /** Absent where the model decides. */
  readonly range?: Range;
  /** The letters for the positive and the negative direction. */
  readonly hemispheres?: "ns" | "ew";
}

interface ChoiceDefinition extends Common {
  readonly kind: "choice";
  readonly choices: readonly string[];
  readonly synonyms?: Readonly<Record<string, string>>;
}

interface TimeDefinition extends Common {
  readonly kind: "month" | "date";
}

type Definition = NumberDefinition | ChoiceDefinition | TimeDefinition;

/** A definition with its bit in the masks that record which parameters a query has. */
export type Parameter = Definition & { readonly bit: number };
export type NumberParameter = Extract<Parameter, { kind: "number" }>;
export type ChoiceParameter = Extract<Parameter, { kind: "choice" }>;

function ecef(name: "x" | "y" | "z", example: number): Definition {
  const description = "WGS 84 ECEF metres; x, y and z together replace latitude, longitude and height.";
  return { name, description, example, kind: "number", quantity: "length", range: [-6_500_000, 6_500_000] };
}

const DEFINITIONS: readonly Definition[] = [
  {
    name: "elevation",
    description: "The satellite's angle above the horizon, in degrees.",
    aliases: ["el", "elev", "theta"],
    example: 5,
    kind: "number",
    quantity: "angle",
  },
  {
    name: "elevationType",
    description: "Receivers compute geometric; refraction lifts it to apparent. Default: the model's own.",
    example: "geometric",
    kind: "choice",
    choices: ["apparent", "geometric"],
  },
  {
    name: "height",
    description: "The observer's height, in metres, or in feet if units is ft. Default 0.",
    aliases: ["h", "alt", "altitude"],
    example: 156,
    kind: "number",
    quantity: "length",
  },
  {
    name: "heightReference",
    description: "What height is measured from. Default msl (sea level); ellipsoid needs latitude and longitude.",
    example: "ellipsoid",
    kind: "choice",
    choices: ["msl", "ellipsoid"],
    synonyms: { ellipsoidal: "ellipsoid" },
  },
  {
    name: "groundHeight",
    description: "The ground below an aircraft, above sea level, in the units of height and not above it.",
    example: 100,
    kind: "number",
    quantity: "length",
  },
  {
    name: "latitude",
    description: "Degrees, north positive.",
    aliases: ["lat"],
    example: 45,
    kind: "number",
    quantity: "angle",
    range: [-90, 90],
    hemispheres: "ns",
  },
  {
    name: "longitude",
    description: "Degrees, east positive.",
    aliases: ["lon", "lng"],
    example: 16.4,
    kind: "number",
    quantity: "angle",
    range: [-180, 360],
    hemispheres: "ew",
  },
  ecef("x", 4_085_900),
  ecef("y", 1_202_500),
  ecef("z", 4_731_900),
  {
    name: "season",
    description: "The local season. Give one of season, month and date.",
    example: "summer",
    kind: "choice",
    choices: SEASONS,
    synonyms: { autumn: "fall" },
  },
  { name: "month", description: "The calendar month, 1 to 12, or its English name.", example: 7, kind: "month" },
  {
    name: "date",
    description: "An instant: ISO 8601 (UTC if it has no zone), or Unix seconds or milliseconds.",
    aliases: ["time"],
    example: "2024-03-15T12:00:00Z",
    kind: "date",
  },
  {
    name: "refractivity",
    description: "Surface refractivity in N units, in place of weather.",
    aliases: ["ns"],
    example: 320,
    kind: "number",
    quantity: "refractivity",
    range: REFRACTIVITY_RANGE,
  },
  {
    name: "pressure",
    description: "Station pressure in hPa, not reduced to sea level.",
    example: 995,
    kind: "number",
    quantity: "pressure",
    range: [1, 1200],
  },
  {
    name: "temperature",
    description: "Air temperature in °C.",
    example: 18,
    kind: "number",
    quantity: "temperature",
    range: [-100, 60],
  },
  {
    name: "humidity",
    description: "Relative humidity in percent. Give one of humidity, dewPoint and vapourPressure.",
    aliases: ["rh"],
    example: 65,
    kind: "number",
    quantity: "percentage",
    range: [0, 100],
  },
  {
    name: "dewPoint",
    description: "Dew point in °C.",
    example: 11,
    kind: "number",
    quantity: "temperature",
    range: [-120, 40],
  },
  {
    name: "vapourPressure",
    description: "Partial pressure of water vapour in hPa.",
    aliases: ["vaporPressure"],
    example: 13.4,
    kind: "number",
    quantity: "pressure",
    range: [0, 80],
  },
  {
    name: "model",
    description: `Default ${DEFAULT_MODEL.name}. If you know latitude and longitude, ask for climate.`,
    example: DEFAULT_MODEL.name,
    kind: "choice",
    choices: MODELS.map((model) => model.name),
  },
  {
    name: "method",
    description: "Interpolate a precomputed grid, or compute. Default: grid where one covers the query, else exact.",
    example: "exact",
    kind: "choice",
    choices: ["grid", "exact"],
  },
  {
    name: "units",
    description: "Of heights going in and lengths coming out. Default m.",
    example: "m",
    kind: "choice",
    choices: ["m", "ft"],
    synonyms: { metres: "m", meters: "m", feet: "ft" },
  },
];

/** Every key in one order, so that all parameters have one shape and the engine reads them quickly. */
const BLANK = Object.fromEntries(DEFINITIONS.flatMap(Object.keys).map((key) => [key, undefined]));

/** The one vocabulary of the query string, JSON, CSV headers, the library and the command's flags. */
export const PARAMETERS: readonly Parameter[] = DEFINITIONS.map((definition, i) => ({
  ...BLANK,
  ...definition,
  bit: 1 << i,
}));

/** A name with its letter case, spaces, hyphens and underscores taken out of account. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, "");
}

const BY_NAME = new Map<string, Parameter>(
  PARAMETERS.flatMap((parameter) =>
    [parameter.name, ...(parameter.aliases ?? [])].flatMap((name): [string, Parameter][] => [
      [name, parameter],
      [foldName(name), parameter],
    ]),
  ),
);

export function findParameter(name: string): Parameter | undefined {
  return BY_NAME.get(name) ?? BY_NAME.get(foldName(name));
}

export function parameterNamed(name: ParameterName): Parameter {
  return BY_NAME.get(name) as Parameter;
}

export function maskOf(...names: ParameterName[]): number {
  return names.reduce((mask, name) => mask | parameterNamed(name).bit, 0);
}

/** The names of the parameters in a mask. */
export function namesIn(mask: number): ParameterName[] {
  return PARAMETERS.filter((parameter) => mask & parameter.bit).map((parameter) => parameter.name);
}

/** " Did you mean …?" if `text` looks like a misspelling or the start of a candidate, else nothing. */
export function suggest(text: string, candidates: readonly string[]): string {
  const typed = foldName(text.slice(0, 40));
  let best = "";
  let least = typed.length < 5 ? 2 : 3;
  for (const candidate of candidates) {
    const folded = foldName(candidate);
    const partial =
      Math.min(typed.length, folded.length) >= 3 && (folded.startsWith(typed) || typed.startsWith(folded));
    const distance = Math.min(partial ? 1.5 : 3, typed.length > 2 ? leven(typed, folded, { maxDistance: 3 }) : 3);
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best && ` Did you mean ${best}?`;
}
