import type { Delays } from "../../../forecast/delays.ts";
import { GfsImport } from "../../../forecast/gfs/import.ts";
import { scanFields } from "../../../forecast/grib/scan.ts";
import { readVmfGrid } from "../../../forecast/vmf/grid.ts";
import { VmfImport } from "../../../forecast/vmf/import.ts";
import { orographyName, readOrography } from "../../../forecast/vmf/orography.ts";
import { CommandError, tell } from "../../failure.ts";
import type { Flags } from "../../flags.ts";
import { refuseToReplaceInput } from "../../io/same-file.ts";
import { describeWritten } from "./describe.ts";
import { about, reading, writeForecast } from "./files.ts";
import { readOptions, requiredOutput } from "./options.ts";
import { type InputKind, recognise, textOf } from "./recognise.ts";

/** Looks at every file before any is decoded, so that a slip in the last does not wait for the others. */
function kindOf(paths: readonly string[]): InputKind {
  const kinds = paths.map((path) => reading(path, recognise));
  const other = kinds.findIndex((kind) => kind !== kinds[0]);
  if (other < 0) return kinds[0];
  throw new CommandError(`The sources are mixed: ${paths[0]} is ${kinds[0]}, and ${paths[other]} is ${kinds[other]}.`);
}

function importVmf(paths: readonly string[], orographyPath: string | undefined): Delays {
  if (orographyPath === undefined) {
    const name = orographyName(reading(paths[0], (file) => readVmfGrid(textOf(file))));
    throw new CommandError(`${paths[0]} needs the heights of its nodes. Give TU Wien's ${name} with --orography.`);
  }
  const run = new VmfImport(reading(orographyPath, (file) => readOrography(textOf(file))));
  for (const path of paths) reading(path, (file) => run.add(readVmfGrid(textOf(file))));
  return run.finish();
}

function importGfs(paths: readonly string[], orographyPath: string | undefined): Delays {
  if (orographyPath !== undefined) throw new CommandError("--orography is for VMF grids. GFS files hold their own.");
  const run = new GfsImport();
  for (const path of paths) {
    reading(path, ({ read, size }) => {
      for (const field of scanFields(read, size)) run.add(field);
    });
  }
  // A step may be spread over several files, and then the error's step number is the only guide.
  return paths.length === 1 ? about(paths[0], () => run.finish()) : run.finish();
}

export async function runImport(paths: readonly string[], flags: Flags): Promise<void> {
  readOptions(flags, ["orography", "output"]);
  const output = requiredOutput(flags);
  const orography = flags.all("orography");
  refuseToReplaceInput(output, [...paths, ...orography]);
  const delays = (kindOf(paths) === "VMF" ? importVmf : importGfs)(paths, orography[0]);
  tell([describeWritten(output, await writeForecast(output, delays))]);
}
