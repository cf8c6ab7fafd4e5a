import { joinBytes } from "../../src/support/bytes.ts";
import { type FieldToEncode, globalGrid, messageParts, packValues } from "./grib-encoder.ts";
import {
  airAtHeight,
  airAtPressure,
  type InventedAir,
  inventedColumn,
  inventedSaturation,
  precipitableWater,
} from "./invented-atmosphere.ts";

// The invented atmosphere as one of NOAA's files: its levels, its order, and fields that a forecast does not need.

export interface InventedStep {
  /** Unix milliseconds. */
  readonly run: number;
  /** Hours. */
  readonly step: number;
  /** Degrees; it divides 180. */
  readonly spacing: number;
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

type Level = Pick<InventedField, "level" | "levelType" | "levelValue">;
const SURFACE: Level = { level: "surface", levelType: 1, levelValue: 0 };
const SCREEN: Level = { level: "2 m above ground", levelType: 103, levelValue: 2 };
const COLUMN: Level = { level: "entire atmosphere (considered as a single layer)", levelType: 200, levelValue: 0 };

/**
 * The instant whose weather a file holds, for `inventedDelays`. That is its own, except on grids finer than 1°: they
 * take many seconds to make, so all their steps hold the same weather, which is encoded once.
 */
function weatherTime({ run, step, spacing }: InventedStep): number {
  return spacing < 1 ? 0 : run + step * 3_600_000;
}

function relativeHumidity({ vapourPressure, temperature }: InventedAir): number {
  return (100 * vapourPressure) / inventedSaturation(temperature);
}

/** The fields of each message. */
function encodeWeather(spacing: number, time: number): InventedField[][] {
  const { columns, rows } = globalGrid(spacing);
  const places = Array.from({ length: columns * rows }, (_, point) =>
    inventedColumn(90 - spacing * Math.floor(point / columns), spacing * (point % columns), time),
  );
  let seed = 1;
  const blank = (): Float64Array => new Float64Array(places.length);

  const encode = (variable: keyof typeof VARIABLES, level: Level, values: Float64Array): InventedField => {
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
    const [height, temperature, humidity] = [blank(), blank(), blank()];
    for (let point = 0; point < places.length; point++) {
      const air = airAtPressure(places[point], pressure);
      height[point] = air.height;
      temperature[point] = air.temperature;
      humidity[point] = relativeHumidity(air);
    }
    const eastward = { ...wind, ...level };
    return [
      [encode("HGT", level, height)],
      [encode("TMP", level, temperature)],
      [encode("RH", level, humidity)],
      [eastward, { ...eastward, variable: "VGRD", number: VARIABLES.VGRD[1] }],
    ];
  });

  const ground = places.map((place) => airAtHeight(place, place.ground));
  const atGround = (value: (air: InventedAir) => number): Float64Array => new Float64Array(ground.map(value));
  const surface = [
    encode(
      "PRES",
      SURFACE,
      atGround((air) => 100 * air.pressure),
    ),
    encode(
      "HGT",
      SURFACE,
      atGround((air) => air.height),
    ),
    encode(
      "TMP",
      SURFACE,
      atGround((air) => air.temperature + 5),
    ),
    encode(
      "TMP",
      SCREEN,
      atGround((air) => air.temperature),
    ),
    encode(
      "SPFH",
      SCREEN,
      atGround((air) => air.humidity),
    ),
    encode("RH", SCREEN, atGround(relativeHumidity)),
    // Last, so that a needed message runs to the end of the file, where an inventory gives no length.
    encode("PWAT", COLUMN, atGround(precipitableWater)),
  ];
  return [...messages, ...surface.map((field) => [field])];
}

let latest: { readonly key: string; readonly messages: InventedField[][] } | undefined;

/** The fields of each message of a file, for a test to change before it encodes them. */
export function inventedMessages(file: InventedStep): readonly (readonly InventedField[])[] {
  const time = weatherTime(file);
  const key = `${file.spacing} ${time}`;
  if (latest?.key !== key) latest = { key, messages: encodeWeather(file.spacing, time) };
  return latest.messages;
}

/** A step's file, 120 MB at 0.25°, and the text of its `.idx`. */
export function inventedGfsFile(file: InventedStep): { bytes: Uint8Array<ArrayBuffer>; inventory: string } {
  const { run, step, spacing } = file;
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
    for (const part of messageParts({ run, step, grid: globalGrid(spacing), fields })) {
      parts.push(part);
      offset += part.length;
    }
  }
  return { bytes: joinBytes(parts), inventory };
}
