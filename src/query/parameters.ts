import { SEASONS } from "../atmosphere/calendar.ts";
import { REFRACTIVITY_RANGE } from "../models/1974/surface.ts";
import type { Range } from "../models/model.ts";
import { DEFAULT_MODEL, NAMED_MODELS } from "../models/registry.ts";
import { foldName } from "../support/spelling.ts";
import type { Quantity } from "./quantities.ts";
import type { ParameterName } from "./query.ts";

/** The parameters of `time`, or of `moisture`, say one thing and must agree. `moisture` is a part of `weather`. */
export type Group = "ecef" | "time" | "weather" | "moisture" | "base";

interface Common {
  readonly description: string;
  readonly aliases?: readonly string[];
  readonly example: string | number;
  readonly group?: Group;
  /**
   * Absent for an input of the models, which each declares or leaves unused. A `frame` is converted before a model
   * sees it. An `option` says how to answer, so the answer reports it at its top level and not in `input`.
   */
  readonly role?: "satellite" | "frame" | "option";
  /** In CSV it is read only when mapped, because users' files have columns of this name that are not meant as input. */
  readonly mappedOnly?: true;
}

interface NumberDefinition extends Common {
  readonly kind: "number";
  readonly quantity: Quantity;
  /** Absent where the model decides. */
  readonly range?: Range;
  /** A value above the range, up to this, is read as the range's top, with a warning. */
  readonly tolerated?: number;
  /** Set for a length whose bare number is in the query's `units`. */
  readonly inQueryUnits?: true;
  /** The letters for the positive and the negative direction. */
  readonly hemispheres?: "ns" | "ew";
}

interface ChoiceDefinition extends Common {
  readonly kind: "choice";
  readonly choices: readonly string[];
  /** What leaving it out means, where that is always the same. */
  readonly default?: string;
  readonly synonyms?: Readonly<Record<string, string>>;
}

interface TimeDefinition extends Common {
  readonly kind: "month" | "date";
}

type Definition = NumberDefinition | ChoiceDefinition | TimeDefinition;

/** `index` is its place in `PARAMETERS`. */
export type Parameter = Definition & { readonly name: ParameterName; readonly index: number };
export type NumberParameter = Extract<Parameter, { kind: "number" }>;
export type ChoiceParameter = Extract<Parameter, { kind: "choice" }>;

function ecef(example: number): Definition {
  const description = "WGS 84 ECEF metres; x, y and z together replace latitude, longitude and height.";
  const range: Range = [-6_500_000, 6_500_000];
  return { description, example, kind: "number", quantity: "length", range, group: "ecef", role: "frame" };
}

/**
 * The one table of parameters. Parsing, an answer's `input`, cache keys, flags, CSV headers, OpenAPI and the page's
 * form all follow from it. It does not compile without an entry for each key of `Query`.
 */
const DEFINITIONS: Readonly<Record<ParameterName, Definition>> = {
  elevation: {
    description: "The satellite's angle above the horizon, in degrees.",
    aliases: ["el", "elev", "theta"],
    example: 5,
    kind: "number",
    quantity: "angle",
    role: "satellite",
  },
  azimuth: {
    description:
      "The satellite's direction, in degrees from north through east. Default: the mean over all directions.",
    example: 135,
    kind: "number",
    quantity: "angle",
    range: [-360, 360],
    role: "satellite",
    mappedOnly: true,
  },
  elevationType: {
    description: "Receivers compute geometric; refraction lifts it to apparent. Default: the model's own.",
    example: "geometric",
    kind: "choice",
    choices: ["apparent", "geometric"],
    role: "frame",
  },
  height: {
    description: "The observer's height, in metres, or in feet if units is ft. Default 0.",
    aliases: ["h", "alt", "altitude"],
    example: 156,
    kind: "number",
    quantity: "length",
    inQueryUnits: true,
  },
  heightReference: {
    description: "What height is measured from. Default msl (sea level); ellipsoid needs latitude and longitude.",
    example: "ellipsoid",
    kind: "choice",
    choices: ["msl", "ellipsoid"],
    synonyms: { ellipsoidal: "ellipsoid" },
    role: "frame",
    default: "msl",
  },
  groundHeight: {
    description: "The ground below an aircraft, above sea level, in the units of height and not above it.",
    example: 100,
    kind: "number",
    quantity: "length",
    inQueryUnits: true,
  },
  latitude: {
    description: "Degrees, north positive.",
    aliases: ["lat"],
    example: 45,
    kind: "number",
    quantity: "angle",
    range: [-90, 90],
    hemispheres: "ns",
  },
  longitude: {
    description: "Degrees, east positive.",
    aliases: ["lon", "lng"],
    example: 16.4,
    kind: "number",
    quantity: "angle",
    range: [-360, 360],
    hemispheres: "ew",
  },
  x: ecef(4_085_900),
  y: ecef(1_202_500),
  z: ecef(4_731_900),
  season: {
    description: "The local season. With month or date, they must agree.",
    example: "summer",
    kind: "choice",
    choices: SEASONS,
    synonyms: { autumn: "fall" },
    group: "time",
  },
  month: { group: "time", description: "The calendar month, 1 to 12, or its English name.", example: 7, kind: "month" },
  date: {
    description: "An instant: ISO 8601 (UTC if it has no zone), or Unix seconds or milliseconds.",
    aliases: ["time"],
    example: "2024-03-15T12:00:00Z",
    kind: "date",
    group: "time",
  },
  refractivity: {
    description: "Surface refractivity in N units, in place of weather.",
    aliases: ["ns"],
    example: 320,
    kind: "number",
    quantity: "refractivity",
    range: REFRACTIVITY_RANGE,
  },
  pressure: {
    description: "Station pressure in hPa, not reduced to sea level.",
    example: 995,
    kind: "number",
    quantity: "pressure",
    range: [1, 1200],
    group: "weather",
  },
  temperature: {
    description: "Air temperature in °C.",
    example: 18,
    kind: "number",
    quantity: "temperature",
    range: [-100, 60],
    group: "weather",
  },
  humidity: {
    description:
      "Relative humidity in percent; up to 105 is read as 100. With dewPoint or vapourPressure, they must agree.",
    aliases: ["rh"],
    example: 65,
    kind: "number",
    quantity: "percentage",
    range: [0, 100],
    tolerated: 105,
    group: "moisture",
  },
  dewPoint: {
    description: "Dew point in °C.",
    example: 11,
    kind: "number",
    quantity: "temperature",
    range: [-120, 40],
    group: "moisture",
  },
  vapourPressure: {
    description: "Partial pressure of water vapour in hPa.",
    aliases: ["vaporPressure"],
    example: 13.4,
    kind: "number",
    quantity: "pressure",
    range: [0, 80],
    group: "moisture",
  },
  zenithDelay: {
    description: "Your own total zenith delay above the antenna, in the units of height. The model only maps it.",
    aliases: ["ztd"],
    example: 2.41,
    kind: "number",
    quantity: "delay",
    inQueryUnits: true,
    mappedOnly: true,
  },
  baseDelay: {
    description: "A total zenith delay measured at a station nearby, in the units of height. It corrects the model.",
    example: 2.41,
    kind: "number",
    quantity: "delay",
    inQueryUnits: true,
    group: "base",
    mappedOnly: true,
  },
  baseLatitude: {
    description: "The latitude of the station that measured baseDelay.",
    example: 48.1,
    kind: "number",
    quantity: "angle",
    range: [-90, 90],
    hemispheres: "ns",
    group: "base",
    mappedOnly: true,
  },
  baseLongitude: {
    description: "The longitude of the station that measured baseDelay.",
    example: 16.3,
    kind: "number",
    quantity: "angle",
    range: [-360, 360],
    hemispheres: "ew",
    group: "base",
    mappedOnly: true,
  },
  baseHeight: {
    description: "The height of the station that measured baseDelay, in the units and on the reference of height.",
    example: 180,
    kind: "number",
    quantity: "length",
    inQueryUnits: true,
    group: "base",
    mappedOnly: true,
  },
  baseDate: {
    description: "When baseDelay was measured. Default: date.",
    example: "2024-03-15T11:30:00Z",
    kind: "date",
    group: "base",
    mappedOnly: true,
  },
  model: {
    description: `Default ${DEFAULT_MODEL.name}. Ask for auto to get the best that your inputs allow.`,
    example: DEFAULT_MODEL.name,
    kind: "choice",
    choices: NAMED_MODELS.map((model) => model.name),
    role: "option",
    default: DEFAULT_MODEL.name,
  },
  method: {
    description: "Interpolate a precomputed grid, or compute. Default: grid where one covers the query, else exact.",
    example: "exact",
    kind: "choice",
    choices: ["grid", "exact"],
    role: "option",
  },
  units: {
    description: "Of heights going in and lengths coming out. Default m.",
    example: "m",
    kind: "choice",
    choices: ["m", "ft"],
    synonyms: { metres: "m", meters: "m", feet: "ft" },
    role: "option",
    default: "m",
  },
};

/** Every key in one order. With one shape for all parameters, an epoch takes a twentieth less time. */
const BLANK = Object.fromEntries(
  Object.values(DEFINITIONS)
    .flatMap(Object.keys)
    .map((key) => [key, undefined]),
);

export const PARAMETERS: readonly Parameter[] = Object.entries(DEFINITIONS).map(([name, definition], index) => ({
  ...BLANK,
  ...definition,
  name: name as ParameterName,
  index,
}));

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

export function isIn(parameter: Parameter, group: Group): boolean {
  return parameter.group === group || (group === "weather" && parameter.group === "moisture");
}

export function namesOf(group: Group): ParameterName[] {
  return PARAMETERS.filter((parameter) => isIn(parameter, group)).map((parameter) => parameter.name);
}
