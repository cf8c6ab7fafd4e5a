import { ForecastError } from "../../models/forecast/tiles.ts";
import { inParallel, MAX_CONNECTIONS } from "../../support/in-parallel.ts";
import { toMinute } from "../../support/wording.ts";
import type { Delays } from "../delays.ts";
import { GFS_FIELDS } from "../gfs/fields.ts";
import { GfsImport } from "../gfs/import.ts";
import { BodyBuffer } from "./body-buffer.ts";
import { MissingFileError } from "./faults.ts";
import { type Clock, Pace, SYSTEM_CLOCK } from "./pace.ts";
import { type RequestOptions, Requests } from "./requests.ts";
import { fileUrl, RUN_INTERVAL_MS, type Source } from "./source.ts";
import { StepFile } from "./step-file.ts";

/** The run of these six hours, and those of two days before. By default an older one would end in the past. */
const RUNS_SEARCHED = 9;

export interface FetchProgress {
  readonly run: number;
  readonly fields: number;
  readonly totalFields: number;
  /** Of the messages downloaded so far. */
  readonly bytes: number;
}

export interface FetchOptions extends RequestOptions {
  readonly source: Source;
  /** Hours after the start of the run, ascending. */
  readonly steps: readonly number[];
  /** Unix milliseconds. By default, the newest run that has every step. */
  readonly run?: number;
  readonly clock?: Clock;
  readonly onProgress?: (progress: FetchProgress) => void;
}

/** Steps appear in order, so the last is looked for first. It also tells which pattern the run's files follow. */
async function locate(requests: Requests, { source, steps }: FetchOptions, run: number): Promise<StepFile[]> {
  const reasons: string[] = [];
  for (const pattern of source.patterns) {
    const files = steps.map((step) => new StepFile(requests, fileUrl(source.root, pattern, run, step), run, step));
    try {
      await files[files.length - 1].open();
      return files;
    } catch (error) {
      if (!(error instanceof MissingFileError)) throw error;
      reasons.push(error.message);
    }
  }
  throw new MissingFileError(reasons.join(" "));
}

async function download(files: readonly StepFile[], run: number, { onProgress }: FetchOptions): Promise<Delays> {
  await inParallel(files, (file) => file.open());
  const imported = new GfsImport();
  const buffers = Array.from({ length: MAX_CONNECTIONS }, () => new BodyBuffer());
  const progress = { run, fields: 0, totalFields: files.length * GFS_FIELDS.length, bytes: 0 };
  // A step at a time, since the import holds a step's fields until it has them all.
  for (const file of files) {
    await inParallel(GFS_FIELDS, async (wanted, connection) => {
      const { field, bytes } = await file.download(wanted, buffers[connection]);
      imported.add(field);
      progress.fields++;
      progress.bytes += bytes;
      onProgress?.({ ...progress });
    });
  }
  return imported.finish();
}

/**
 * Downloads from NOAA just the fields that a run's delays need.
 * @param isWanted Asked when a run has been found, before its fields are downloaded. If not, the result is undefined.
 * @throws ForecastError, naming the cause.
 */
export function fetchRun(options: FetchOptions): Promise<Delays>;
export function fetchRun(options: FetchOptions, isWanted: (run: number) => boolean): Promise<Delays | undefined>;
export async function fetchRun(
  options: FetchOptions,
  isWanted?: (run: number) => boolean,
): Promise<Delays | undefined> {
  const { source, clock = SYSTEM_CLOCK } = options;
  const newest = Math.floor(clock.now() / RUN_INTERVAL_MS) * RUN_INTERVAL_MS;
  const runs =
    options.run === undefined
      ? Array.from({ length: RUNS_SEARCHED }, (_, age) => newest - age * RUN_INTERVAL_MS)
      : [options.run];
  const pace = new Pace(source.root, clock);
  let reason = "";
  for (const run of runs) {
    const requests = new Requests(pace, clock, options);
    try {
      const files = await locate(requests, options, run);
      return !isWanted || isWanted(run) ? await download(files, run, options) : undefined;
    } catch (error) {
      if (!(error instanceof MissingFileError)) throw error;
      reason = error.message;
    } finally {
      requests.close();
    }
  }
  throw new ForecastError(
    options.run === undefined
      ? `No run from ${toMinute(runs[runs.length - 1])} to ${toMinute(newest)} has every step. ${reason}`
      : `The run of ${toMinute(options.run)} lacks a step: it is not out yet, or is no longer kept. ${reason}`,
  );
}
