import type { GribGrid } from "../../src/forecast/grib/field.ts";
import { joinBytes } from "../../src/support/bytes.ts";
import { type FieldToEncode, globalGrid, messageParts, packValues } from "./grib-encoder.ts";
import {
  airAtHeight,
  airAtPressure,
  type InventedAir,
  type InventedColumn,
  inventedSaturation,
  precipitableWater,
} from "./invented-atmosphere.ts";
import { weatherColumn } from "./invented-weather.ts";

// Invented weather as one of NOAA's files: its levels, its order, and fields that a forecast does not need.

export interface InventedStep {
  /** Unix milliseconds. */
  readonly run: number;
  /** Hours. */
  readonly step: number;
  /** Degrees; it divides 180. */
  readonly spacing: number;
  /** A region at that spacing. By default, the globe. */
  readonly grid?: GribGrid;
  /** Of GFS, whose relative humidity differs. By default 16. */
  readonly version?: 16 | 17;
  /** A factor on the precipitable water, and so on the wet delay. */
  readonly water?: number;
  /** By default `weatherColumn`. */
  readonly columnAt?: (latitude: number, longitude: number, time: number) => InventedColumn;
}

export interface InventedField extends FieldToEncode {
  /** As in an inventory. */
  readonly variable: string;
  readonly level: string;
}

const LEVELS = [
  10, 20, 30, 50, 70, 100, 150, 200, 250, 300, 350, 400, 450, 500, 550, 600, 650, 700, 750, 800, 850, 900, 925, 950,
  975, 1000,
];

/** hPa. GFS has had specific humidity at every level since v16. One is enough here. */
const SPECIFIC_LEVEL = 300;

/** The category and number of code table 4.2, and the decimals kept. */
const VARIABLES = {
  TMP: [0, 0, 3],
  SPFH: [1, 0, 8],
  RH: [1, 1, 2],
  PWAT: [1, 3, 3],
  UGRD: [2, 2, 2],
  VGRD: [2, 3, 2],
  PRES: [3, 0, 1],
  HGT: [3, 5, 2],
};

/** Either way, in the last decimal kept. It makes a 0.25° field 0.9 MB, and moves a delay by 0.2 mm at most. */
const NOISE = 12;

type Variable = keyof typeof VARIABLES;
type Level = Pick<InventedField, "level" | "levelType" | "levelValue">;
const SURFACE: Level = { level: "surface", levelType: 1, levelValue: 0 };
const SCREEN: Level = { level: "2 m above ground", levelType: 103, levelValue: 2 };
const COLUMN: Level = { level: "entire atmosphere (considered as a single layer)", levelType: 200, levelValue: 0 };

const MONTH_MS = 30 * 86_400_000;

/**
 * The instant whose weather a file holds. That is its own, except on global grids finer than 1°: they take many seconds
 * to make, so all the steps of a month hold the same weather, which is encoded once.
 */
function weatherTime({ run, step, spacing, grid }: InventedStep): number {
  return spacing < 1 && !grid ? Math.round(run / MONTH_MS) * MONTH_MS : run + step * 3_600_000;
}

function gridOf({ grid, spacing }: InventedStep): GribGrid {
  return grid ?? globalGrid(spacing);
}

/** The fields of each message. */
function encodeWeather(file: InventedStep): InventedField[][] {
  const { spacing, version, water = 1, columnAt = weatherColumn } = file;
  const { columns, rows, firstLatitude, lastLatitude, firstLongitude } = gridOf(file);
  const northwards = Math.sign(lastLatitude - firstLatitude) * spacing;
  const time = weatherTime(file);
  const places = Array.from({ length: columns * rows }, (_, point) => {
    const [row, column] = [Math.floor(point / columns), point % columns];
    return columnAt(firstLatitude + northwards * row, (firstLongitude + spacing * column) % 360, time);
  });
  const relativeHumidity = ({ vapourPressure, temperature }: InventedAir): number =>
    (100 * vapourPressure) / inventedSaturation(temperature, version);
  let seed = 1;
  const blank = (): Float64Array => new Float64Array(places.length);

  const encode = (variable: Variable, level: Level, values: Float64Array): InventedField => {
    const [category, number, decimals] = VARIABLES[variable];
    const noise = NOISE / 10 ** decimals;
    for (let point = 0; point < values.length; point++) {
      seed = (Math.imul(seed, 1_664_525) + 1_013_904_223) | 0;
      values[point] = Math.max(values[point] + (noise * seed) / 2 ** 31, Math.min(values[point], 0));
    }
    return { variable, ...level, category, number, packed: packValues(values, decimals) };
  };

  const wind = encode("UGRD", SURFACE, blank().fill(10));
  const messages = LEVELS.flatMap((pressure) => {
    const level = { level: `${pressure} mb`, levelType: 100, levelValue: 100 * pressure };
    const [height, temperature, humidity, specific] = [blank(), blank(), blank(), blank()];
    for (let point = 0; point < places.length; point++) {
      const air = airAtPressure(places[point], pressure);
      height[point] = air.height;
      temperature[point] = air.temperature;
      // Under high ground the formulas pass saturation, which GFS never does.
      humidity[point] = Math.min(relativeHumidity(air), 100);
      specific[point] = air.humidity;
    }
    const eastward = { ...wind, ...level };
    return [
      [encode("HGT", level, height)],
      [encode("TMP", level, temperature)],
      [encode("RH", level, humidity)],
      ...(pressure === SPECIFIC_LEVEL ? [[encode("SPFH", level, specific)]] : []),
      [eastward, { ...eastward, variable: "VGRD", number: VARIABLES.VGRD[1] }],
    ];
  });

  const ground = places.map((place) => airAtHeight(place, place.ground));
  const atGround = (variable: Variable, level: Level, value: (air: InventedAir, point: number) => number) =>
    encode(variable, level, new Float64Array(ground.map(value)));
  const surface = [
    atGround("PRES", SURFACE, (air) => 100 * air.pressure),
    atGround("HGT", SURFACE, (air) => air.height),
    atGround("TMP", SURFACE, (air) => air.temperature + 5),
    atGround("TMP", SCREEN, (air) => air.temperature),
    atGround("SPFH", SCREEN, (air) => air.humidity),
    atGround("RH", SCREEN, relativeHumidity),
    // Last, so that a needed message runs to the end of the file, where an inventory gives no length.
    atGround("PWAT", COLUMN, (air, point) => water * precipitableWater(air, places[point].drying)),
  ];
  return [...messages, ...surface.map((field) => [field])];
}

let latest: { readonly key: string; readonly messages: InventedField[][] } | undefined;

/** The fields of each message of a file, for a test to change before it encodes them. */
export function inventedMessages(file: InventedStep): readonly (readonly InventedField[])[] {
  if (file.columnAt) return encodeWeather(file);
  const key = JSON.stringify([gridOf(file), weatherTime(file), file.version ?? 16, file.water ?? 1]);
  if (latest?.key !== key) latest = { key, messages: encodeWeather(file) };
  return latest.messages;
}

/** A step's file, 120 MB at 0.25°, and the text of its `.idx`. */
export function inventedGfsFile(file: InventedStep): { bytes: Uint8Array<ArrayBuffer>; inventory: string } {
  const { run, step } = file;
  const date = new Date(run).toISOString().slice(0, 13).replace(/\D/g, "");
  const when = step === 0 ? "anl" : `${step} hour fcst`;
  const parts: Uint8Array[] = [];
  let inventory = "";
  let offset = 0;
  for (const [message, fields] of inventedMessages(file).entries()) {
    for (const [i, { variable, level }] of fields.entries()) {
      const number = fields.length > 1 ? `${message + 1}.${i + 1}` : message + 1;
      inventory += `${number}:${offset}:d=${date}:${variable}:${level}:${when}:\n`;
    }
    for (const part of messageParts({ run, step, grid: gridOf(file), fields })) {
      parts.push(part);
      offset += part.length;
    }
  }
  return { bytes: joinBytes(parts), inventory };
}
