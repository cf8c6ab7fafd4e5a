import { lstatSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { ForecastFile } from "../../../forecast/file/forecast-file.ts";
import { isOurGrid, Vmf3Export, vmf3Name } from "../../../forecast/vmf/export.ts";
import { type Orography, readOrography } from "../../../forecast/vmf/orography.ts";
import { QueryError } from "../../../query/errors.ts";
import { counted, listed, show } from "../../../support/wording.ts";
import { CommandError, explained, tell } from "../../failure.ts";
import type { Flags } from "../../flags.ts";
import { version } from "../../installation.ts";
import { isStandardOutput, writeWhole } from "../../io/output.ts";
import { about, RangeReader, reading } from "../../io/range-reader.ts";
import { refuseToReplaceInput } from "../../io/same-file.ts";

/** The 1° orography has half a megabyte. */
const MAX_OROGRAPHY_BYTES = 10_000_000;
const NAMED_FILES = 3;

interface Job {
  readonly orography: string;
  readonly folder: string;
  readonly force: boolean;
}

function readJob(flags: Flags): Job {
  const { fields } = flags.read(["orography", "output", "force"]);
  // The flags know only the formats of answers.
  const faults = fields.faults.filter(({ parameter }) => parameter !== "format");
  const fault = (parameter: string, detail: string): number => faults.push({ parameter, detail });
  const [formats, [orography], [folder]] = ["format", "orography", "output"].map((name) => flags.all(name));
  const other = formats.find((format) => format.toLowerCase() !== "vmf3");
  if (!fields.isEmpty) fault("query", "forecast takes none of a query's flags.");
  if (formats.length === 0) fault("format", "Give the format to write, with --format vmf3.");
  if (other !== undefined) fault("format", `--format is ${show(other)}, but export writes only vmf3.`);
  if (orography === undefined) {
    fault("orography", "Give the orography_ell_1x1 that your GNSS software uses, with --orography FILE.");
  }
  if (isStandardOutput(folder)) fault("output", "Give the folder to write the grids to, with --output FOLDER.");
  if (faults.length > 0) throw new QueryError(faults);
  return { orography, folder, force: flags.all("force").length > 0 };
}

function orographyIn(path: string): Orography {
  return reading(path, ({ read, size }) => {
    if (size > MAX_OROGRAPHY_BYTES) throw new CommandError(`${path} is too large to be an orography.`);
    return readOrography(new TextDecoder().decode(read(0, size)));
  });
}

/** Every target is checked before any is written, so that a refusal changes nothing. */
function refuseToReplaceOthers(targets: readonly string[]): void {
  const foreign = targets.filter(
    (path) =>
      lstatSync(path, { throwIfNoEntry: false }) &&
      !reading(path, ({ read }) => isOurGrid(new TextDecoder().decode(read(0, 256)))),
  );
  if (foreign.length === 0) return;
  const more = foreign.length - NAMED_FILES;
  const names = listed([...foreign.slice(0, NAMED_FILES), ...(more > 0 ? [`${more} more`] : [])], "and");
  const remedy = "Give another folder, or --force to replace what is there";
  throw new CommandError(
    `Nothing was written: tropo did not write ${names}, and will not replace another's grid. ${remedy}.`,
  );
}

export async function runExport(path: string, flags: Flags): Promise<void> {
  const job = readJob(flags);
  const orography = orographyIn(job.orography);
  const reader = new RangeReader(path);
  try {
    const file = about(path, () => new ForecastFile(reader.read, reader.size));
    const grids = new Vmf3Export(file.runs, orography);
    const targets = grids.epochs.map((epoch) => join(job.folder, vmf3Name(epoch)));
    for (const target of targets) refuseToReplaceInput(target, [path, job.orography]);
    if (!job.force) refuseToReplaceOthers(targets);
    about(path, () => file.verify());

    if (file.runs.some(({ area }) => area)) tell(["The forecast's regional runs are left out."]);
    if (!grids.orographyFits()) {
      tell([`${job.orography} is unlike the forecast's ground. Check that it is the file that your software uses.`]);
    }
    try {
      mkdirSync(job.folder, { recursive: true });
    } catch (error) {
      throw explained(error, `make the folder ${job.folder}`);
    }
    for (const [i, epoch] of grids.epochs.entries()) {
      await writeWhole(targets[i], undefined, grids.grid(epoch, version()));
    }
    const names = [...new Set([grids.epochs[0], grids.epochs[targets.length - 1]])].map(vmf3Name).join(" to ");
    tell([`Wrote ${counted(targets.length, "grid")} of ${grids.spacing}° to ${job.folder}: ${names}.`]);
  } finally {
    reader.close();
  }
}
