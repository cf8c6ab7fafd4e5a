/** Networks of GNSS stations with hourly delays and gradients, from SINEX_TRO. */
import type { Gradient } from "../../src/atmosphere/gradient.ts";
import { SinexError, splitSinex } from "../../src/stations/sinex-blocks.ts";
import { fieldNames, readEpoch, readSinexTro } from "../../src/stations/sinex-tro.ts";
import { type Measurement, positionOf, ZENITH } from "./measurements.ts";
import { DataError, parseNumber, readText } from "./table.ts";

export const HOUR = 3_600_000;

/** One station at one whole hour. */
export interface Observation extends Measurement {
  readonly station: string;
  readonly gradient: Gradient;
}

/** Epochs are whole hours of GPS time, and so 18 s before those of UTC. That is too little to matter here. */
function wholeHour(time: number): number {
  return HOUR * Math.round(time / HOUR);
}

/** By station and hour. The gradients must be in millimetres. */
function readGradients(text: string, path: string): Map<string, Gradient> {
  const [file] = splitSinex(text);
  const names = fieldNames(file);
  const gradients = new Map<string, Gradient>();
  for (const line of file.blocks.get("TROP/SOLUTION")?.lines ?? []) {
    const [north, east] = ["TGNTOT", "TGETOT"].map((name) => {
      if (!names.includes(name)) throw new DataError(`${path} has no field ${name}.`);
      return parseNumber(line.words[2 + names.indexOf(name)], `${path}, line ${line.number}: ${name}`) / 1000;
    });
    gradients.set(`${line.words[0]} ${wholeHour(readEpoch(line))}`, { north, east });
  }
  return gradients;
}

export function readNetwork(path: string): Observation[] {
  const text = readText(path);
  try {
    const [{ stations }] = readSinexTro(text);
    const gradients = readGradients(text, path);
    return stations.flatMap(({ name, latitude, longitude, height, delays }) =>
      [...delays].map(([time, delay]) => {
        const date = wholeHour(time);
        const gradient = gradients.get(`${name} ${date}`) as Gradient;
        const position = positionOf(latitude, longitude, height, "height_msl_m", date);
        return { ...ZENITH, station: name, position, delay, gradient };
      }),
    );
  } catch (error) {
    throw error instanceof SinexError ? new DataError(`${path}: ${error.message}`) : error;
  }
}
