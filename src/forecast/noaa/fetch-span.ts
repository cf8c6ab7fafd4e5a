import { ForecastError } from "../../models/forecast/tiles.ts";
import { toMinute } from "../../support/wording.ts";
import type { Delays } from "../delays.ts";
import { GFS_FIELDS } from "../gfs/fields.ts";
import { ImplausibleError } from "../plausibility.ts";
import { BadFieldsError, MissingFileError, WrongInventoryError } from "./faults.ts";
import { Downloader, type DownloadOptions } from "./fetch-run.ts";
import { SYSTEM_CLOCK } from "./pace.ts";
import { RUN_INTERVAL_MS } from "./source.ts";

// The past, from the first steps of each run. A period is the six hours from one run's start to the next's.

const HOUR_MS = 3_600_000;
const STEP_MS = 3 * HOUR_MS;
/** Wrong inventories have lasted two days. A forecast this old is still better than the climate, and gets a larger sigma. */
const MAX_BRIDGE_MS = 72 * HOUR_MS;

/** Unix milliseconds, with both ends included. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface SpanOptions extends DownloadOptions, Span {
  /** Whether the caller already has a run with steps at all these instants. It is then neither downloaded nor yielded. */
  readonly has?: (run: number, times: readonly number[]) => boolean;
}

interface Period {
  readonly start: number;
  /** The instants that are wanted of it. */
  readonly times: readonly number[];
}

/** The latest run that has supplied a period. */
interface Supplier {
  readonly run: number;
  readonly times: readonly number[];
  /** Undefined if the caller had it. */
  readonly delays?: Delays;
}

/** A step is added at each end, since a GPS day starts 18 s before the UTC day. */
function periodsOf({ from, to }: Span): Period[] {
  const first = (Math.floor(from / STEP_MS) - 1) * STEP_MS;
  const last = (Math.ceil(to / STEP_MS) + 1) * STEP_MS;
  const periods: Period[] = [];
  for (let start = Math.floor(first / RUN_INTERVAL_MS) * RUN_INTERVAL_MS; start <= last; start += RUN_INTERVAL_MS) {
    periods.push({ start, times: [start, start + STEP_MS].filter((time) => time >= first && time <= last) });
  }
  return periods;
}

/** Any other failure is the source's or the network's, and would meet the next run too. */
export function isFaultOfRun(error: unknown): error is ForecastError {
  return [MissingFileError, WrongInventoryError, BadFieldsError, ImplausibleError].some(
    (kind) => error instanceof kind,
  );
}

function describeBridge(run: number, failure: ForecastError, supplier: Supplier | undefined): string {
  const outcome = supplier ? `The run of ${toMinute(supplier.run)} bridges it.` : "No earlier run can bridge it.";
  if (failure instanceof MissingFileError) return `The run of ${toMinute(run)} is missing. ${outcome}`;
  const why = failure instanceof WrongInventoryError ? "has a wrong inventory" : "is refused";
  return `The run of ${toMinute(run)} ${why}. ${outcome} ${failure.message}`;
}

class SpanDownload {
  private readonly options: SpanOptions;
  private readonly downloader: Downloader;
  /** The first failure of each run that has had one. */
  private readonly failures = new Map<number, ForecastError>();
  private latest: Supplier | undefined;
  /** Of the steps that are to be downloaded. */
  private readonly totalFields: number;
  private fields = 0;
  private bytes = 0;
  private announced = false;

  constructor(options: SpanOptions, periods: readonly Period[]) {
    this.options = options;
    this.downloader = new Downloader(options);
    const lacking = periods.filter(({ start, times }) => !options.has?.(start, times));
    this.totalFields = GFS_FIELDS.length * lacking.reduce((sum, { times }) => sum + times.length, 0);
  }

  failureOf(run: number): ForecastError | undefined {
    return this.failures.get(run);
  }

  /** Takes a period from its own run, or else from the latest before it that can be used. */
  async supply(period: Period): Promise<Supplier | undefined> {
    const oldest = Math.max(period.start - MAX_BRIDGE_MS, this.latest?.run ?? Number.NEGATIVE_INFINITY);
    for (let run = period.start; run >= oldest; run -= RUN_INTERVAL_MS) {
      if (this.failures.has(run)) continue;
      const { fields } = this;
      try {
        this.latest = await this.extend(run === this.latest?.run ? this.latest : { run, times: [] }, period);
        return this.latest;
      } catch (error) {
        if (!isFaultOfRun(error)) throw error;
        this.failures.set(run, error);
        this.fields = fields;
      }
    }
    return undefined;
  }

  private async extend({ run, times: earlier, delays }: Supplier, period: Period): Promise<Supplier> {
    const times = [...earlier, ...period.times];
    if (this.options.has?.(run, times)) return { run, times };
    const steps = (delays ? period.times : times).map((time) => (time - run) / HOUR_MS);
    const added = await this.downloader.withRun(run, steps, async (files) => {
      if (!this.announced) this.announce(await files[0].size());
      return this.downloader.download(files, (bytes) => this.report(run, bytes));
    });
    return { run, times, delays: delays ? { ...delays, steps: [...delays.steps, ...added.steps] } : added };
  }

  private announce(bytesPerStep: number): void {
    this.announced = true;
    const steps = this.totalFields / GFS_FIELDS.length;
    const megabytes = Number(((steps * bytesPerStep) / 1e6).toPrecision(2));
    this.options.onNotice?.(`About ${megabytes} MB to download, for ${steps} ${steps === 1 ? "step" : "steps"}.`);
  }

  private report(run: number, bytes: number): void {
    const fields = ++this.fields;
    this.bytes += bytes;
    this.options.onProgress?.({ run, fields, totalFields: Math.max(this.totalFields, fields), bytes: this.bytes });
  }
}

/**
 * Downloads the runs that cover a span, oldest first and one at a time, each with its steps at 0 and 3 hours.
 * A run that is missing, has a wrong inventory or is refused is bridged by later steps of the run before, which is
 * then yielded again with all its steps so far: the second replaces the first. Every such case gets a notice.
 * @throws ForecastError if the source fails, or has nothing for the span.
 */
export async function* fetchSpan(options: SpanOptions): AsyncGenerator<Delays> {
  const { from, to, clock = SYSTEM_CLOCK, onNotice } = options;
  const periods = periodsOf(options);
  const download = new SpanDownload(options, periods);
  let found = false;
  for (const period of periods) {
    const supplier = await download.supply(period);
    const failure = download.failureOf(period.start);
    if (failure) onNotice?.(describeBridge(period.start, failure, supplier));
    if (supplier?.delays) yield supplier.delays;
    found ||= supplier !== undefined && period.start + RUN_INTERVAL_MS > from && period.start <= to;
    if (!supplier && period.start > clock.now()) break;
  }
  if (found) return;
  const failure =
    download.failureOf(Math.floor(from / RUN_INTERVAL_MS) * RUN_INTERVAL_MS) ?? download.failureOf(periods[0].start);
  throw new ForecastError(`No usable run covers ${toMinute(from)} to ${toMinute(to)}. ${failure?.message}`, {
    cause: failure,
  });
}
