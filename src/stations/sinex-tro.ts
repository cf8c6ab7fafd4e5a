// Reads the zenith delays of a SINEX_TRO file: version 2.00, and the older layout of versions 0.01 and 1.00.
import type { Metres } from "../atmosphere/units.ts";
import { gpsToUtc } from "../query/text/gps-time.ts";
import { printable, show } from "../support/wording.ts";
import { type Line, SinexError, type SinexFile, splitSinex } from "./sinex-blocks.ts";
import { type StationPosition, stationPositions } from "./sinex-positions.ts";

export interface Station extends StationPosition {
  readonly name: string;
  /** Total zenith delays by Unix milliseconds, in UTC. */
  readonly delays: Map<number, Metres>;
}

export interface Solution {
  readonly stations: readonly Station[];
  /** How the delays were read, such as "TROTOT in mm, GPS time". */
  readonly reading: string;
  /** Stations that have delays, but no position. */
  readonly unplaced: readonly string[];
}

/** A column of the solution. */
interface Field {
  readonly name: string;
  /** Among the values that follow the station and the epoch. */
  readonly index: number;
  /** The file's number for one metre. */
  readonly perMetre: number;
}

const UNIT_NAMES: Readonly<Record<number, string>> = { 1: "m", 100: "cm", 1000: "mm" };
const EPOCH = /^(\d{2}|\d{4}):(\d{3}):(\d{5})$/;
const DAY = 86_400_000;

/** The words after a keyword of TROP/DESCRIPTION. A keyword may have several lines. */
function described(file: SinexFile, keyword: RegExp): string[] {
  const lines = file.blocks.get("TROP/DESCRIPTION")?.lines ?? [];
  return lines.flatMap(({ words }) => {
    const text = words.join(" ");
    return keyword.test(text) ? text.replace(keyword, "").split(" ").filter(Boolean) : [];
  });
}

export function fieldNames(file: SinexFile): string[] {
  const declared = described(file, /^(?:TROPO PARAMETERS? NAMES|SOLUTION_FIELDS_\d)/);
  // Some centres name the fields only in the comment above them.
  const heading = file.blocks.get("TROP/SOLUTION")?.heading.slice(2) ?? [];
  return (declared.length > 0 ? declared : heading).map((name) => name.replace(/^_+|_+$/g, "").toUpperCase());
}

/** The fields whose sum is the total delay. */
function totalFields(file: SinexFile, names: readonly string[]): Field[] {
  const parts = [["TROTOT"], ["TRODRY", "TROWET"]].find((wanted) => wanted.every((name) => names.includes(name)));
  if (!parts) {
    const found = names.length > 0 ? `Its fields are ${printable(names.join(" "))}` : "It names no fields";
    throw new SinexError(`has no total delay: neither TROTOT, nor TRODRY and TROWET. ${found}.`);
  }
  const units = described(file, /^TROPO PARAMETERS? UNITS/);
  if (units.length > 0 && units.length !== names.length) {
    throw new SinexError(`names ${names.length} fields, but gives ${units.length} units.`);
  }
  return parts.map((name) => {
    const index = names.indexOf(name);
    // The older layout states no units, and is always in millimetres.
    const perMetre = units.length > 0 ? Number(units[index]) : 1000;
    if (perMetre > 0 && Number.isFinite(perMetre)) return { name, index, perMetre };
    throw new SinexError(`gives ${name} the unit ${show(units[index])}, which is not a factor such as 1e+03.`);
  });
}

/** The older layout states none. Its makers use GPS time. */
function timeSystem(file: SinexFile): "GPS time" | "UTC" {
  const [system = "G"] = described(file, /^TIME SYSTEM/);
  if (system === "UTC") return "UTC";
  // Galileo's clock keeps step with GPS's.
  if (["G", "GPS", "E", "GAL"].includes(system)) return "GPS time";
  throw new SinexError(`has the time system ${show(system)}, but only G (GPS time) and UTC are read.`);
}

/** YEAR:DAY:SECOND, as the file's own clock shows it. A year of two digits is 1951 to 2050. */
export function readEpoch({ words, number }: Line): number {
  const [, digits, day, second] = (EPOCH.exec(words[1] ?? "") ?? []).map(Number);
  const year = digits > 99 ? digits : digits + (digits <= 50 ? 2000 : 1900);
  const midnight = Date.UTC(year, 0, 1) + (day - 1) * DAY;
  if (new Date(midnight).getUTCFullYear() === year && second <= 86_400) return midnight + 1000 * second;
  throw new SinexError(`has the epoch ${show(words[1] ?? "")} on line ${number}, which is not like 2024:035:43200.`);
}

/** Undefined for a missing value, which the format writes as a negative number such as -999. */
function readTotal({ words, number }: Line, fields: readonly Field[]): Metres | undefined {
  let total = 0;
  for (const { name, index, perMetre } of fields) {
    const text = words[2 + index];
    if (/^(?:nan|\*+)$/i.test(text) || Number(text) <= -99) return undefined;
    if (!/^[+-]?\d*\.?\d+(?:e[+-]?\d+)?$|^\d+\.$/i.test(text) || !Number.isFinite(Number(text))) {
      throw new SinexError(`has ${name} ${show(text)} on line ${number}, which is not a number.`);
    }
    total += Number(text) / perMetre;
  }
  return total > 0 ? total : undefined;
}

function readSolution(file: SinexFile): Solution {
  const lines = file.blocks.get("TROP/SOLUTION")?.lines;
  if (!lines) throw new SinexError("has no TROP/SOLUTION block, and so no zenith delays.");
  const names = fieldNames(file);
  const fields = totalFields(file, names);
  const system = timeSystem(file);
  const positions = stationPositions(file);
  const series = new Map<string, Map<number, Metres>>();
  for (const line of lines) {
    const [name] = line.words;
    const shown = readEpoch(line);
    // A value that is left blank would move the others into the wrong fields.
    if (line.words.length - 2 !== names.length) {
      throw new SinexError(
        `has ${line.words.length - 2} values on line ${line.number}, but names ${names.length} fields.`,
      );
    }
    const total = readTotal(line, fields);
    if (total === undefined) continue;
    series.set(name, (series.get(name) ?? new Map()).set(system === "UTC" ? shown : gpsToUtc(shown), total));
  }
  const stations = [...series].flatMap(([name, delays]) => {
    const position = positions.get(name);
    return position ? { ...position, name, delays } : [];
  });
  const read = fields.map(({ name, perMetre }) => `${name} in ${UNIT_NAMES[perMetre] ?? `1/${perMetre} m`}`);
  const unplaced = [...series.keys()].filter((name) => !positions.has(name));
  return { stations, reading: `${read.join(" + ")}, ${system}`, unplaced };
}

/**
 * One solution for each file in the text, since files may have been joined by `cat`.
 * @throws SinexError if it is cut short or malformed, or has no station with both a delay and a position.
 */
export function readSinexTro(text: string): Solution[] {
  const solutions = splitSinex(text).map(readSolution);
  if (solutions.some(({ stations }) => stations.length > 0)) return solutions;
  if (solutions.every(({ unplaced }) => unplaced.length === 0)) throw new SinexError("has no zenith delays.");
  throw new SinexError(
    "gives no position for its stations, in SITE/COORDINATES, TROP/STA_COORDINATES or SITE/ID. " +
      "For one station, give --base-delay, --base-latitude, --base-longitude and --base-height.",
  );
}
