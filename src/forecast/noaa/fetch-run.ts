import { ForecastError } from "../../models/forecast/tiles.ts";
import { inParallel, MAX_CONNECTIONS } from "../../support/in-parallel.ts";
import { toMinute } from "../../support/wording.ts";
import type { Delays } from "../delays.ts";
import { GFS_FIELDS } from "../gfs/fields.ts";
import { GfsImport } from "../gfs/import.ts";
import { ImplausibleError, type ImportOptions } from "../plausibility.ts";
import { BodyBuffer } from "./body-buffer.ts";
import { BadFieldsError, MissingFileError, WrongInventoryError } from "./faults.ts";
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

/** What every download is told, whichever runs it is of. */
export interface DownloadOptions extends RequestOptions, ImportOptions {
  readonly source: Source;
  readonly clock?: Clock;
  readonly onProgress?: (progress: FetchProgress) => void;
  /** What a user should know although the download goes on, such as that a run was passed over. */
  readonly onNotice?: (text: string) => void;
}

export interface FetchOptions extends DownloadOptions {
  /** Hours after the start of the run, ascending. */
  readonly steps: readonly number[];
  /** Unix milliseconds. By default, the newest run that has every step. */
  readonly run?: number;
}

/** Marks what an import refuses as a fault of the run, and not of the server or the network. */
function importing(task: () => void): void {
  try {
    task();
  } catch (error) {
    const isUnmarked = error instanceof ForecastError && !(error instanceof ImplausibleError);
    throw isUnmarked ? new BadFieldsError(error.message) : error;
  }
}

/** Downloads runs from one source, at the pace that it allows. */
export class Downloader {
  private readonly options: DownloadOptions;
  private readonly clock: Clock;
  private readonly pace: Pace;

  constructor(options: DownloadOptions) {
    this.options = options;
    this.clock = options.clock ?? SYSTEM_CLOCK;
    this.pace = new Pace(options.source.root, this.clock);
  }

  /**
   * Finds the files of some steps, in hours, for `use` to download.
   * @throws MissingFileError if the source lacks the last step.
   */
  async withRun<T>(run: number, steps: readonly number[], use: (files: readonly StepFile[]) => Promise<T>): Promise<T> {
    const requests = new Requests(this.pace, this.clock, this.options);
    try {
      return await use(await this.locate(requests, run, steps));
    } finally {
      requests.close();
    }
  }

  /** `onField` is told the size of each message. */
  async download(files: readonly StepFile[], onField: (bytes: number) => void): Promise<Delays> {
    await inParallel(files, (file) => file.open());
    const imported = new GfsImport(this.options);
    const buffers = Array.from({ length: MAX_CONNECTIONS }, () => new BodyBuffer());
    // A step at a time, since the import holds a step's fields until it has them all.
    for (const file of files) {
      await inParallel(GFS_FIELDS, async (wanted, connection) => {
        const { field, bytes } = await file.download(wanted, buffers[connection]);
        importing(() => imported.add(field));
        onField(bytes);
      });
    }
    return imported.finish();
  }

  /** Steps appear in order, so the last is looked for first. It also tells which pattern the run's files follow. */
  private async locate(requests: Requests, run: number, steps: readonly number[]): Promise<StepFile[]> {
    const { root, patterns } = this.options.source;
    const reasons: string[] = [];
    for (const pattern of patterns) {
      const files = steps.map((step) => new StepFile(requests, fileUrl(root, pattern, run, step), run, step));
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
  isWanted: (run: number) => boolean = () => true,
): Promise<Delays | undefined> {
  const { steps, clock = SYSTEM_CLOCK, onProgress, onNotice } = options;
  const newest = Math.floor(clock.now() / RUN_INTERVAL_MS) * RUN_INTERVAL_MS;
  const runs =
    options.run === undefined
      ? Array.from({ length: RUNS_SEARCHED }, (_, age) => newest - age * RUN_INTERVAL_MS)
      : [options.run];
  const downloader = new Downloader(options);
  let missing = "";
  let wrong = "";
  for (const run of runs) {
    const progress = { run, fields: 0, totalFields: steps.length * GFS_FIELDS.length, bytes: 0 };
    const onField = (bytes: number): void => {
      progress.fields++;
      progress.bytes += bytes;
      onProgress?.({ ...progress });
    };
    try {
      return await downloader.withRun(run, steps, async (files) =>
        isWanted(run) ? downloader.download(files, onField) : undefined,
      );
    } catch (error) {
      if (error instanceof MissingFileError) missing = error.message;
      else if (error instanceof WrongInventoryError && options.run === undefined) {
        wrong ||= error.message;
        onNotice?.(`The run of ${toMinute(run)} has a wrong inventory, so the one before is tried. ${error.message}`);
      } else throw error;
    }
  }
  const searched = `No run from ${toMinute(runs[runs.length - 1])} to ${toMinute(newest)} has every step`;
  if (wrong) throw new ForecastError(`${searched} and a sound inventory. ${wrong}`);
  if (options.run === undefined) throw new ForecastError(`${searched}. ${missing}`);
  throw new MissingFileError(
    `The run of ${toMinute(options.run)} lacks a step: it is not out yet, or is no longer kept. ${missing}`,
  );
}
