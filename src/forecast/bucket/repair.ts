// Finds runs whose files are not what the pointer says, and repairs the past ones.
import { ForecastError } from "../../models/forecast/tiles.ts";
import { tilesOf } from "../file/cut.ts";
import { encodeForecast } from "../file/write.ts";
import { type FetchOptions, fetchRun } from "../noaa/fetch-run.ts";
import { isFaultOfRun } from "../noaa/fetch-span.ts";
import { type Bucket, type BucketObject, listRunFiles } from "./bucket.ts";
import { HOUR_MS, runKey, type StoredRun } from "./layout.ts";
import { changeRuns, readRuns, readState, replacing } from "./pointer.ts";
import { retried } from "./retry.ts";
import { getRange, missingRun, openRunFile, spotCheck } from "./run-file.ts";
import { storeRun } from "./upload.ts";

/** Each takes up to 100 requests and a few seconds. The next invocation goes on with the rest. */
const MAX_PAST_RUNS_CHECKED = 8;

type StoredFile = Pick<BucketObject, "size" | "etag">;

export interface Repair {
  readonly run: StoredRun;
  /** What was wrong with it. */
  readonly damage: string;
  /** Why it could not be fetched again. It is then no longer listed. */
  readonly withdrawn?: string;
}

async function faultOf(work: () => Promise<unknown>): Promise<string | undefined> {
  try {
    await work();
    return undefined;
  } catch (error) {
    if (error instanceof ForecastError) return error.message;
    throw error;
  }
}

/** A file that has been written since it was listed is read whole. If it is intact, its new ETag is noted. */
async function verify(bucket: Bucket, run: StoredRun, file: StoredFile | null | undefined): Promise<void> {
  const { size, etag } = file ?? missingRun();
  if (size !== run.byteLength) throw new ForecastError(`Its file has ${size} bytes, not ${run.byteLength}.`);
  if (etag === run.etag) return;
  const { header, read } = await openRunFile(bucket, run.id);
  for await (const _ of tilesOf(header, read));
  await changeRuns(bucket, (runs) => runs.map((listed) => (listed.id === run.id ? { ...listed, etag } : listed)));
}

/** What is wrong with the current run's file, if anything. */
export function damageOf(bucket: Bucket, run: StoredRun): Promise<string | undefined> {
  return faultOf(async () => {
    await verify(bucket, run, await retried(() => bucket.head(runKey(run.id))));
    await spotCheck(run, (range) => retried(() => getRange(bucket, run.id, range)));
  });
}

/** Writes a missing or damaged pointer again from its copy, and gives whether it did. */
export async function restorePointer(bucket: Bucket): Promise<boolean> {
  return (await readState(bucket)).fromCopy && (await changeRuns(bucket, (runs) => runs)).changed;
}

/**
 * Returns why the run can never be fetched again, if that is so.
 * @throws ForecastError if the source fails for now. The run stays listed, and the next publisher tries again.
 */
async function fetchAgain(bucket: Bucket, run: StoredRun, options: FetchOptions): Promise<string | undefined> {
  // More steps than the schedule's own might not fit in memory.
  if (run.source !== "gfs" || run.area || run.times.length > options.steps.length) {
    return "It came from a file, which has to be published again.";
  }
  const steps = run.times.map((time) => (time - run.run) / HOUR_MS);
  try {
    const stored = await storeRun(bucket, encodeForecast(await fetchRun({ ...options, run: run.run, steps })));
    await changeRuns(bucket, (runs) => replacing(runs, run, stored));
    return undefined;
  } catch (error) {
    if (isFaultOfRun(error)) return error.message;
    throw error;
  }
}

/** Fetches each damaged past run again. One that is gone for good is withdrawn, and the runs around it are joined. */
export async function repairPast(bucket: Bucket, options: FetchOptions): Promise<Repair[]> {
  const past = (await readRuns(bucket)).slice(0, -1);
  if (past.length === 0) return [];
  const files = new Map((await listRunFiles(bucket)).map((file) => [file.id, file]));
  const doubtful = past.filter(({ id, etag }) => etag === undefined || files.get(id)?.etag !== etag);
  const repairs: Repair[] = [];
  for (const run of doubtful.slice(-MAX_PAST_RUNS_CHECKED)) {
    const damage = await faultOf(() => verify(bucket, run, files.get(run.id)));
    if (damage === undefined) continue;
    const withdrawn = await fetchAgain(bucket, run, options);
    if (withdrawn !== undefined) await changeRuns(bucket, (runs) => replacing(runs, run, undefined));
    repairs.push({ run, damage, withdrawn });
  }
  return repairs;
}
