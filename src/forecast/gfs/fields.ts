import type { Hectopascals } from "../../atmosphere/units.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import type { GribField } from "../grib/field.ts";

/** A field that the delays are made from. */
export interface GfsField {
  /** As NOAA's inventories name them: "TMP" and "850 mb". */
  readonly variable: string;
  readonly level: string;
  /** Whether a field is this one, at any run and step. */
  matches(field: GribField): boolean;
  /** The least and the most that it can physically be, in its unit. */
  readonly range: readonly [number, number];
  readonly unit: string;
}

/** Code table 4.2, for discipline 0. */
const VARIABLES = {
  TMP: { category: 0, number: 0, unit: "K" },
  SPFH: { category: 1, number: 0, unit: "kg/kg" },
  RH: { category: 1, number: 1, unit: "%" },
  PWAT: { category: 1, number: 3, unit: "kg/m²" },
  PRES: { category: 3, number: 0, unit: "Pa" },
  HGT: { category: 3, number: 5, unit: "gpm" },
};

interface Level {
  readonly text: string;
  /** Code table 4.5. */
  readonly types: readonly number[];
  readonly value?: number;
}

const SURFACE: Level = { text: "surface", types: [1] };
const SCREEN: Level = { text: "2 m above ground", types: [103], value: 2 };
/** 200 is NCEP's own code, and 10 the WMO's. */
const WHOLE_COLUMN: Level = { text: "entire atmosphere (considered as a single layer)", types: [200, 10] };

function isobaric(pressure: Hectopascals): Level {
  return { text: `${pressure} mb`, types: [100], value: 100 * pressure };
}

function define(variable: keyof typeof VARIABLES, level: Level, range: readonly [number, number]): GfsField {
  const { category, number, unit } = VARIABLES[variable];
  const matches = (field: GribField): boolean =>
    field.discipline === 0 &&
    field.productTemplate === 0 &&
    field.category === category &&
    field.number === number &&
    level.types.some((type) => type === field.levelType) &&
    (level.value === undefined || (field.levelValue === level.value && !field.isLayer));
  return { variable, level: level.text, matches, range, unit };
}

// The ranges lie well outside the Earth's records: they catch damage and wrong units, never weather.
const TEMPERATURES = [150, 350] as const;
const HUMIDITIES = [-1, 150] as const;
const SPECIFIC_HUMIDITIES = [-1e-4, 0.06] as const;

/** Scale heights of 5.5 to 9 km, give or take the deepest cyclone. */
function heightRange(pressure: Hectopascals): [number, number] {
  const scaleHeights = Math.log(1000 / pressure);
  return [Math.round(5500 * scaleHeights - 2000), Math.round(9000 * scaleHeights + 1500)];
}

export const SURFACE_FIELDS = {
  pressure: define("PRES", SURFACE, [35_000, 115_000]),
  height: define("HGT", SURFACE, [-600, 9000]),
  temperature: define("TMP", SCREEN, TEMPERATURES),
  humidity: define("RH", SCREEN, HUMIDITIES),
  water: define("PWAT", WHOLE_COLUMN, [-0.1, 200]),
};

/** Stands in for the relative humidity at 2 m, in a file that lacks it. */
export const SCREEN_SPECIFIC_HUMIDITY = define("SPFH", SCREEN, SPECIFIC_HUMIDITIES);

/** A pressure level, and those of its fields that are read. The others are interpolated. */
export interface GfsLevel {
  readonly pressure: Hectopascals;
  readonly height: GfsField | undefined;
  readonly temperature: GfsField | undefined;
  readonly humidity: GfsField | undefined;
}

// Each field costs a request at each step, so each is read only where it matters. Humidity changes quickly with height
// and temperature slowly; above the humid air, the heights alone give the pressure. GFS has had all these since 2011.
const HEIGHT_LEVELS = [850, 700, 500, 400, 300, 200, 150, 100, 70, 50, 30, 20, 10];
const TEMPERATURE_LEVELS = [925, 850, 700, 500, 300];
const HUMIDITY_LEVELS = [950, 900, 850, 800, 750, 700, 650, 600, 500, 400, 300];
/** These keep the layers thin enough to sum the vapour by trapezoids. */
const INTERPOLATED_LEVELS = [550, 450, 350];

/** From the ground up. */
export const GFS_LEVELS: readonly GfsLevel[] = [
  ...new Set([...HEIGHT_LEVELS, ...TEMPERATURE_LEVELS, ...HUMIDITY_LEVELS, ...INTERPOLATED_LEVELS]),
]
  .sort((a, b) => b - a)
  .map((pressure) => ({
    pressure,
    height: HEIGHT_LEVELS.includes(pressure) ? define("HGT", isobaric(pressure), heightRange(pressure)) : undefined,
    temperature: TEMPERATURE_LEVELS.includes(pressure) ? define("TMP", isobaric(pressure), TEMPERATURES) : undefined,
    humidity: HUMIDITY_LEVELS.includes(pressure) ? define("RH", isobaric(pressure), HUMIDITIES) : undefined,
  }));

/** What each step needs. */
export const GFS_FIELDS: readonly GfsField[] = [
  ...Object.values(SURFACE_FIELDS),
  ...GFS_LEVELS.flatMap(({ height, temperature, humidity }) => [height, temperature, humidity]),
].filter((field) => field !== undefined);

const COLDEST = GFS_LEVELS.filter(({ humidity }) => humidity).at(-1) as GfsLevel;

/** The highest level of humidity, by which GFS's versions are told apart. */
export const COLD_LEVEL = {
  pressure: COLDEST.pressure,
  temperature: COLDEST.temperature as GfsField,
  humidity: COLDEST.humidity as GfsField,
  specific: define("SPFH", isobaric(COLDEST.pressure), SPECIFIC_HUMIDITIES),
};

/** An import uses these if a file has them. A download does without. */
export const OPTIONAL_FIELDS: readonly GfsField[] = [SCREEN_SPECIFIC_HUMIDITY, COLD_LEVEL.specific];
const READ_FIELDS = [...GFS_FIELDS, ...OPTIONAL_FIELDS];

/** Which of the needed or optional fields this is, if any. */
export function readFieldOf(field: GribField): GfsField | undefined {
  return READ_FIELDS.find(({ matches }) => matches(field));
}

/** Hours from the run. Undefined unless the field is a forecast for one instant. */
export function stepOf({ productTemplate, step }: GribField): number | undefined {
  return productTemplate === 0 ? step : undefined;
}

/** Common code table C-11. */
const NCEP = 7;
const OTHER_CENTRES: Readonly<Record<number, string>> = {
  1: "Australia's Bureau of Meteorology",
  34: "JMA",
  38: "CMA",
  54: "Environment Canada",
  58: "FNMOC",
  74: "the Met Office",
  78: "DWD",
  85: "Météo-France",
  98: "ECMWF",
};
/** Table A of NCEP's Office Note 388. */
const OTHER_MODELS: Readonly<Record<number, string>> = { 83: "HRRR", 84: "NAM", 98: "CFS", 105: "RAP", 107: "GEFS" };
/** Code table 4.0. */
const ENSEMBLE_PRODUCTS: Readonly<Record<number, string>> = {
  1: "an ensemble member",
  2: "an ensemble's mean or spread",
  11: "an ensemble member",
  12: "an ensemble's mean or spread",
};

/** @throws ForecastError if a field is of another weather model, whose delays must not pass for GFS's. */
export function checkIsGfs({ centre, productTemplate, process = 0 }: GribField): void {
  const refusal = (what: string) => new ForecastError(`The fields are ${what}. Only NCEP's GFS can be read.`);
  if (centre !== NCEP) throw refusal(`from ${OTHER_CENTRES[centre] ?? "another centre"} (centre ${centre})`);
  if (productTemplate in ENSEMBLE_PRODUCTS) throw refusal(`of ${ENSEMBLE_PRODUCTS[productTemplate]}`);
  if (process in OTHER_MODELS) throw refusal(`of NCEP's ${OTHER_MODELS[process]}`);
}

/** "TMP at 850 mb". */
export function fieldName({ variable, level }: GfsField): string {
  return `${variable} at ${level}`;
}
