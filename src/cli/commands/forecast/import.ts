import type { Delays } from "../../../forecast/delays.ts";
import type { ImportOptions } from "../../../forecast/plausibility.ts";
import { findEpochs, readVmfGrid } from "../../../forecast/vmf/grid.ts";
import { VmfImport } from "../../../forecast/vmf/import.ts";
import { orographyName, readOrography } from "../../../forecast/vmf/orography.ts";
import { toMinute } from "../../../support/wording.ts";
import { CommandError, tell } from "../../failure.ts";
import type { Flags } from "../../flags.ts";
import { writeForecastFile } from "../../forecast-output.ts";
import { about, reading } from "../../io/range-reader.ts";
import { refuseToReplaceInput } from "../../io/same-file.ts";
import {
  describeShortfalls,
  describeWritten,
  readImportOptions,
  readOptions,
  requiredOutput,
  withForceHint,
} from "./common.ts";
import { importGfs } from "./import-gfs.ts";
import { type InputKind, recognise, textOf } from "./recognise.ts";

/** Looks at every file before any is decoded, so that a mistake in the last is reported at once. */
function kindOf(paths: readonly string[]): InputKind {
  const kinds = paths.map((path) => reading(path, recognise));
  const other = kinds.findIndex((kind) => kind !== kinds[0]);
  if (other < 0) return kinds[0];
  throw new CommandError(`The sources are mixed: ${paths[0]} is ${kinds[0]}, and ${paths[other]} is ${kinds[other]}.`);
}

/** The epochs of all the files, one at a time and in order of time. */
function* importVmf(
  paths: readonly string[],
  orography: string | undefined,
  options: ImportOptions,
): Generator<Delays> {
  const epochs = paths
    .flatMap((path) => reading(path, findEpochs).map((epoch) => ({ path, ...epoch })))
    .sort((a, b) => a.time - b.time);
  if (orography === undefined) {
    const [{ path, offset, length }] = epochs;
    const name = orographyName(reading(path, (file) => readVmfGrid(textOf(file, offset, length))));
    throw new CommandError(`${path} needs the heights of its nodes. Give TU Wien's ${name} with --orography.`);
  }
  const heights = reading(orography, (file) => readOrography(textOf(file, 0, file.size)));
  const run = new VmfImport(heights, options);
  for (const { path, offset, length, time } of epochs) {
    yield reading(path, (file) => {
      const add = (): Delays => run.add(readVmfGrid(textOf(file, offset, length)));
      // Lines are counted from the start of the epoch.
      return length === file.size ? add() : about(`Epoch ${toMinute(time)}`, add);
    });
  }
}

export async function runImport(paths: readonly string[], flags: Flags): Promise<void> {
  readOptions(flags, ["orography", "area", "force", "output"]);
  const [output, options, orography] = [requiredOutput(flags), readImportOptions(flags), flags.all("orography")];
  refuseToReplaceInput(output, [...paths, ...orography]);
  const isVmf = kindOf(paths) === "VMF";
  if (!isVmf && orography.length > 0) throw new CommandError("--orography is for VMF grids. GFS files hold their own.");
  const steps = isVmf ? importVmf(paths, orography[0], options) : importGfs(paths, options);
  const written = await writeForecastFile(output, steps).catch((error: unknown) => {
    throw withForceHint(error);
  });
  tell([...describeShortfalls(written.runs, options), describeWritten(output, written)]);
}
