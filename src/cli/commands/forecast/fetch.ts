import { mkdirSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import type { Delays } from "../../../forecast/delays.ts";
import type { FileRun } from "../../../forecast/file/file-run.ts";
import { ForecastFile, type ForecastSummary } from "../../../forecast/file/forecast-file.ts";
import type { ForecastHeader } from "../../../forecast/file/header.ts";
import { type FetchOptions, fetchRun } from "../../../forecast/noaa/fetch-run.ts";
import { fetchSpan, type Span } from "../../../forecast/noaa/fetch-span.ts";
import type { ImportOptions } from "../../../forecast/plausibility.ts";
import { sameArea } from "../../../models/forecast/area.ts";
import { ForecastError } from "../../../models/forecast/tiles.ts";
import { counted } from "../../../support/wording.ts";
import { CommandError, explained, tell } from "../../failure.ts";
import type { Flags } from "../../flags.ts";
import { writeForecastFile } from "../../forecast-output.ts";
import { about, RangeReader, reading } from "../../io/range-reader.ts";
import { describeShortfalls, describeWritten, readOptions, requiredOutput } from "./common.ts";
import { FETCH_FLAGS, readFetchFlags, withProgress } from "./download.ts";

const KEPT_NAME = /^gfs-\d{10}(?:-forced)?\.forecast$/;

/**
 * The runs of a long download, each a forecast file in a folder beside the output. The folder outlives a failure, so
 * that the same command goes on from there.
 */
class KeptRuns {
  readonly folder: string;
  private readonly options: ImportOptions;
  /** Undefined for a run that has no intact file. */
  private readonly headers = new Map<number, ForecastHeader | undefined>();
  /** The runs that are to be in the output. */
  readonly used = new Set<number>();
  private readonly open: RangeReader[] = [];

  constructor(output: string, options: ImportOptions) {
    const isStream = output === "-" || output.startsWith("/dev/");
    this.folder = `${isStream ? "forecast" : output}.partial`;
    this.options = options;
  }

  has(run: number, times: readonly number[]): boolean {
    if (!this.headers.has(run)) this.headers.set(run, this.intactHeader(run));
    const header = this.headers.get(run);
    const fits = header?.run === run && sameArea(header.area, this.options.area);
    const has = fits && times.every((time) => header.times.includes(time));
    if (has) this.used.add(run);
    return has;
  }

  async add(delays: Delays): Promise<void> {
    try {
      mkdirSync(this.folder, { recursive: true });
    } catch (error) {
      throw explained(error, `write ${this.folder}`);
    }
    const { runs } = await writeForecastFile(this.pathOf(delays.run), [delays]);
    this.headers.set(delays.run, runs[0]);
    this.used.add(delays.run);
  }

  /** Oldest first. The writer reads a run after it has been given the next, so two files are open at a time. */
  *runs(): Generator<FileRun> {
    for (const run of [...this.used].sort((a, b) => a - b)) {
      if (this.open.length > 1) this.open.shift()?.close();
      const file = new RangeReader(this.pathOf(run));
      this.open.push(file);
      yield about(file.path, () => new ForecastFile(file.read, file.size).runs[0]);
    }
  }

  /** Whatever else is in the folder stays, and then so does the folder. */
  remove(): void {
    for (const file of this.open.splice(0)) file.close();
    const names = readdirSync(this.folder);
    for (const name of names) if (KEPT_NAME.test(name)) rmSync(join(this.folder, name));
    if (names.every((name) => KEPT_NAME.test(name))) rmdirSync(this.folder);
  }

  /** A run that was not checked must not pass for one that was. */
  private pathOf(run: number): string {
    const hour = new Date(run).toISOString().slice(0, 13).replace(/\D/g, "");
    return join(this.folder, `gfs-${hour}${this.options.force ? "-forced" : ""}.forecast`);
  }

  private intactHeader(run: number): ForecastHeader | undefined {
    try {
      return reading(this.pathOf(run), ({ read, size }) => {
        const file = new ForecastFile(read, size);
        file.verify();
        return file.runs[0].header;
      });
    } catch (error) {
      // It is absent or damaged, and is downloaded again.
      if (error instanceof ForecastError || error instanceof CommandError) return undefined;
      throw error;
    }
  }
}

// The writer opens the output before it asks for the first run, so a mistake in its path does not cost a download.

function writeRun(output: string, options: FetchOptions): Promise<ForecastSummary> {
  async function* download(): AsyncGenerator<Delays> {
    yield await withProgress((listeners) => fetchRun({ ...options, ...listeners }));
  }
  return writeForecastFile(output, download());
}

async function writeSpan(output: string, options: FetchOptions, span: Span): Promise<ForecastSummary> {
  const kept = new KeptRuns(output, options);
  async function* download(): AsyncGenerator<FileRun> {
    await withProgress(async (listeners) => {
      const has = kept.has.bind(kept);
      for await (const delays of fetchSpan({ ...options, ...span, ...listeners, has })) await kept.add(delays);
    });
    yield* kept.runs();
  }
  try {
    const written = await writeForecastFile(output, download());
    kept.remove();
    return written;
  } catch (error) {
    if (kept.used.size > 0) {
      tell([`${kept.folder} keeps ${counted(kept.used.size, "run")}. The same command goes on from there.`]);
    }
    throw error;
  }
}

export async function runFetch(flags: Flags): Promise<void> {
  readOptions(flags, [...FETCH_FLAGS, "area", "output"]);
  const output = requiredOutput(flags);
  const { span, ...options } = readFetchFlags(flags);
  const written = await (span ? writeSpan(output, options, span) : writeRun(output, options));
  tell([...describeShortfalls(written.runs, options, span), describeWritten(output, written)]);
}
