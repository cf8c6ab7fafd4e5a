import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { StationNetwork } from "../stations/network.ts";
import { SinexError } from "../stations/sinex-blocks.ts";
import { readSinexTro, type Solution } from "../stations/sinex-tro.ts";
import { counted, listed, printable, toMinute } from "../support/wording.ts";
import { CommandError, explained } from "./failure.ts";

/** The stations of the files that `--base` names. */
export interface BaseFiles {
  readonly stations: StationNetwork;
  /** How the files were read, and which stations have been used. */
  reading(): string[];
  /** What was left out. */
  doubts(): string[];
}

const MOST_NAMED = 40;

function readText(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    throw explained(error, `read ${path}`);
  }
  if (bytes[0] === 0x1f && bytes[1] === 0x9d) {
    throw new CommandError(`--base ${path} is compressed as .Z, which is not read. Unpack it with gunzip.`);
  }
  try {
    return (bytes[0] === 0x1f && bytes[1] === 0x8b ? gunzipSync(bytes) : bytes).toString();
  } catch (error) {
    throw new CommandError(`--base ${path} cannot be unpacked: ${error instanceof Error ? error.message : error}.`);
  }
}

function readFile(path: string): Solution[] {
  try {
    return readSinexTro(readText(path));
  } catch (error) {
    throw error instanceof SinexError ? new CommandError(`--base ${path}: ${error.message}`) : error;
  }
}

function named(names: Iterable<string>): string {
  const all = [...new Set(names)].sort().map(printable);
  return listed(
    all.length > MOST_NAMED ? [...all.slice(0, MOST_NAMED), `${all.length - MOST_NAMED} more`] : all,
    "and",
  );
}

function describe(path: string, solutions: readonly Solution[]): string {
  const stations = solutions.flatMap((solution) => solution.stations);
  const times = stations.flatMap(({ delays }) => [...delays.keys()]).sort((a, b) => a - b);
  const count = counted(new Set(stations.map(({ name }) => name)).size, "station");
  const readings = [...new Set(solutions.map(({ reading }) => reading))].join("; ");
  return `--base ${path}: SINEX_TRO with ${count}, ${toMinute(times[0])} to ${toMinute(times[times.length - 1])} (${readings}).`;
}

/** @throws CommandError */
export function openBaseFiles(paths: readonly string[]): BaseFiles {
  const files = paths.map((path) => ({ path, solutions: readFile(path) }));
  const solutions = files.flatMap((file) => file.solutions);
  const stations = new StationNetwork(solutions.flatMap((solution) => solution.stations));
  const unplaced = solutions.flatMap((solution) => solution.unplaced);
  const described = files.map((file) => describe(file.path, file.solutions));
  return {
    stations,
    reading: () =>
      stations.used.size > 0 ? [...described, `Base stations used: ${named(stations.used)}.`] : described,
    doubts: () => [
      ...(unplaced.length > 0 ? [`Base stations left out for want of a position: ${named(unplaced)}.`] : []),
      ...[...stations.leftOut].map(
        ([name, reason]) => `Base station ${printable(name)} is left out where it is far from the model: ${reason}.`,
      ),
      ...(stations.used.size + stations.leftOut.size > 0
        ? []
        : ["No station of --base was used. It needs a position and a date near a station's."]),
    ],
  };
}
