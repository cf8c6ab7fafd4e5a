import { ForecastError } from "../../models/forecast/tiles.ts";
import { show, toMinute } from "../../support/wording.ts";
import { Catalogue, MAX_JOIN_MS } from "../catalogue/catalogue.ts";
import { type Bucket, listRunFiles } from "./bucket.ts";
import { DAY_MS, endOf, isArchived, runKey, runsOf, type StoredRun, startOf } from "./layout.ts";
import { changeRuns, LINGER_MS, readRuns, readState, replacing, stillCached } from "./pointer.ts";
import { retried } from "./retry.ts";
import { dropUploads, storeSteps } from "./upload.ts";

export const DEFAULT_KEEP_DAYS = 30;
/** Every isolate holds the pointer, which takes about 900 bytes for each day. */
const MAX_KEEP_DAYS = 1000;

/** @throws ForecastError */
export function readKeepDays(setting: unknown = DEFAULT_KEEP_DAYS): number {
  const text = String(setting).trim();
  if (/^\d+(?:\.\d+)?$/.test(text) && Number(text) <= MAX_KEEP_DAYS) return Number(text);
  throw new ForecastError(`KEEP_DAYS is ${show(setting)}, but must be a number of days from 0 to ${MAX_KEEP_DAYS}.`);
}

/**
 * The steps of each run that can still answer. An archived run is shortened only by later archived ones of its own
 * source, and shortens no others, so that neither kind leaves a gap in the other when it goes.
 */
function stepsToKeep(runs: readonly StoredRun[], keepDays: number): Map<StoredRun, readonly number[]> {
  const archived = runs.filter(isArchived);
  const sources = new Set(archived.map(({ source }) => source));
  const archives = new Map(
    [...sources].map((source) => [source, new Catalogue(archived.filter((run) => run.source === source))]),
  );
  const recent = new Catalogue(runs.filter((run) => !isArchived(run)));
  const current = runs[runs.length - 1];
  // A regional file does not move the limit, unless the bucket has nothing else.
  const limit = (current ? startOf(current) : 0) - keepDays * DAY_MS;
  const reaches = (run: StoredRun): boolean => endOf(run) + MAX_JOIN_MS >= limit;
  const kept = new Set(recent.during(limit, Number.POSITIVE_INFINITY).filter(reaches));
  const stepsOf = (run: StoredRun): readonly number[] => {
    if (run === current) return run.times;
    if (isArchived(run)) return archives.get(run.source)?.stepsNeeded(run) ?? run.times;
    return kept.has(run) ? recent.stepsNeeded(run) : [];
  };
  return new Map(runs.map((run) => [run, stepsOf(run)]));
}

export interface Trimmed {
  /** Runs that are no longer listed. */
  readonly expired: readonly StoredRun[];
  /** Runs whose files now hold fewer steps. */
  readonly shortened: readonly StoredRun[];
}

/**
 * Keeps only what answers from `keepDays` before the current run's start, and what is archived. No answer there changes.
 * @throws ForecastError if a run's file is damaged, after it has trimmed the others.
 */
export async function trimPast(bucket: Bucket, keepDays: number, now?: () => number): Promise<Trimmed> {
  const cuts: { run: StoredRun; cut: StoredRun }[] = [];
  let failure: ForecastError | undefined;
  for (const [run, times] of stepsToKeep(await readRuns(bucket), keepDays)) {
    if (times.length === 0 || times.length === run.times.length) continue;
    try {
      cuts.push({ run, cut: await storeSteps(bucket, run, times) });
    } catch (cause) {
      if (!(cause instanceof ForecastError)) throw cause;
      failure ??= new ForecastError(`The run of ${toMinute(run.run)} could not be cut down. ${cause.message}`, {
        cause,
      });
    }
  }
  let trimmed: Trimmed = { expired: [], shortened: [] };
  await changeRuns(
    bucket,
    (runs) => {
      // They are judged again, since another publisher may have rolled back meanwhile.
      const steps = stepsToKeep(runs, keepDays);
      const expired = runs.filter((run) => steps.get(run)?.length === 0);
      const shortened: StoredRun[] = [];
      let next = runs.filter((run) => !expired.includes(run));
      for (const [run, times] of steps) {
        const cut = cuts.find((made) => made.run.id === run.id && String(made.cut.times) === String(times))?.cut;
        if (!cut) continue;
        next = replacing(next, run, cut);
        shortened.push(cut);
      }
      trimmed = { expired, shortened };
      return expired.length + shortened.length > 0 ? next : undefined;
    },
    now,
  );
  if (failure) throw failure;
  return trimmed;
}

/**
 * Deletes the files that no cached listing can name, and gives their ids. One that was never served, or never
 * finished, is kept as long after its upload, since its publisher may still be at work.
 */
export async function removeOldRuns(bucket: Bucket, now: number = Date.now()): Promise<string[]> {
  await dropUploads(bucket, now - LINGER_MS);
  const isNeeded = async (): Promise<(id: string) => boolean> => {
    const { pointer, fromCopy } = await readState(bucket);
    if (!pointer || fromCopy) return () => true;
    const ids = new Set([...runsOf(pointer), ...stillCached(pointer, now)].map(({ id }) => id));
    return (id) => ids.has(id);
  };
  const [files, wasNeeded] = [await listRunFiles(bucket), await isNeeded()];
  const removed: string[] = [];
  for (const { id, uploaded } of files) {
    if (wasNeeded(id) || now - uploaded.getTime() < LINGER_MS) continue;
    // R2 has no conditional delete, so both are read again just before each: an operator may be bringing a run back.
    if ((await isNeeded())(id)) continue;
    const object = await retried(() => bucket.head(runKey(id)));
    if (!object || now - object.uploaded.getTime() < LINGER_MS) continue;
    await retried(() => bucket.delete(runKey(id)));
    removed.push(id);
  }
  return removed;
}
