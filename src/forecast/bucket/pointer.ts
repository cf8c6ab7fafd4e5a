// The one way in which publishers change what a bucket serves.
import { ForecastError } from "../../models/forecast/tiles.ts";
import { type Bucket, type Condition, listRunFiles, readText } from "./bucket.ts";
import {
  HOUR_MS,
  isArchived,
  NewerPointerError,
  POINTER_COPY_KEY,
  POINTER_KEY,
  type Pointer,
  readPointer,
  runKey,
  runsOf,
  type StoredRun,
  type SupersededRun,
  startOf,
  writePointer,
} from "./layout.ts";
import { retried } from "./retry.ts";

/** How long a file outlives its listing, which two layers of caches may each keep for over an hour. */
export const LINGER_MS = 6 * HOUR_MS;
/** A conditional write fails only because another publisher's succeeded, so few are ever needed. */
const MAX_WRITES = 10;

export interface BucketState {
  /** Undefined if nothing is published, or both the pointer and its copy are lost. */
  readonly pointer: Pointer | undefined;
  /** Set if the pointer is missing or damaged, and `pointer` is its copy. */
  readonly fromCopy: boolean;
  /** That the pointer has not changed since. */
  readonly unchanged: Condition;
}

function unlessDamaged(text: string | undefined): Pointer | undefined {
  try {
    return text === undefined ? undefined : readPointer(text);
  } catch (error) {
    if (error instanceof NewerPointerError) throw error;
    return undefined;
  }
}

/** @throws NewerPointerError */
export async function readState(bucket: Bucket): Promise<BucketState> {
  const stored = await readText(bucket, POINTER_KEY);
  const unchanged: Condition = stored ? { etagMatches: stored.etag } : { etagDoesNotMatch: "*" };
  const pointer = unlessDamaged(stored?.text);
  if (pointer) return { pointer, fromCopy: false, unchanged };
  const copy = unlessDamaged((await readText(bucket, POINTER_COPY_KEY))?.text);
  return { pointer: copy, fromCopy: copy !== undefined, unchanged };
}

export async function readRuns(bucket: Bucket): Promise<StoredRun[]> {
  return runsOf((await readState(bucket)).pointer);
}

export function stillCached(pointer: Pointer, now: number): SupersededRun[] {
  return pointer.superseded.filter(({ at }) => now - at < LINGER_MS);
}

/** The last is the current run: the newest that is global and not archived, or else the nearest to that. */
function byClaimToBeCurrent(a: StoredRun, b: StoredRun): number {
  const rank = (run: StoredRun): number => (run.area ? 0 : 2) + (isArchived(run) ? 0 : 1);
  return rank(a) - rank(b) || startOf(a) - startOf(b);
}

async function nextPointer(
  bucket: Bucket,
  last: Pointer | undefined,
  runs: StoredRun[],
  now: number,
): Promise<Pointer> {
  const others = [...runs].sort(byClaimToBeCurrent);
  const [current] = others.splice(-1);
  // With no pointer to say which runs were served, any of them may have been.
  const before = new Set((last ? runsOf(last) : await listRunFiles(bucket)).map(({ id }) => id));
  const listed = new Set(runs.map(({ id }) => id));
  const superseded = [...(last ? stillCached(last, now) : []), ...[...before].map((id) => ({ id, at: now }))];
  return {
    ...current,
    published: last?.id === current.id ? last.published : now,
    superseded: superseded.filter(({ id }) => !listed.has(id)),
    others: others.length > 0 ? others : undefined,
  };
}

/** A pointer cannot be empty. Without one nothing is cleaned up, so the files go now. */
async function removeAll(bucket: Bucket, last: Pointer | undefined): Promise<void> {
  const files = last ? [...runsOf(last), ...last.superseded].map(({ id }) => runKey(id)) : [];
  for (const key of [POINTER_COPY_KEY, POINTER_KEY, ...files]) await retried(() => bucket.delete(key));
}

/**
 * Changes the list of runs in one conditional write, so readers see all of the change or none. If another publisher
 * writes first, `change` is applied again to what that one wrote. The runs' files must be stored already.
 * @param change Gives undefined to leave the pointer as it is. The current run is the last that it is given.
 */
export async function changeRuns(
  bucket: Bucket,
  change: (runs: StoredRun[]) => StoredRun[] | undefined,
  now: () => number = Date.now,
): Promise<{ changed: boolean; pointer: Pointer | undefined }> {
  for (let writes = 0; writes < MAX_WRITES; writes++) {
    const { pointer: last, unchanged } = await readState(bucket);
    const runs = change(runsOf(last));
    if (!runs) return { changed: false, pointer: last };
    if (runs.length === 0) {
      await removeAll(bucket, last);
      return { changed: true, pointer: undefined };
    }
    const pointer = await nextPointer(bucket, last, runs, now());
    const text = writePointer(pointer);
    if (!(await retried(() => bucket.put(POINTER_KEY, text, { onlyIf: unchanged })))) continue;
    if (pointer.others) await retried(() => bucket.put(POINTER_COPY_KEY, text));
    else if (last?.others) await retried(() => bucket.delete(POINTER_COPY_KEY));
    return { changed: true, pointer };
  }
  throw new ForecastError(`The bucket's ${POINTER_KEY} changed under each of ${MAX_WRITES} tries to write it.`);
}

/** Puts another file, or none, in the place of one that is listed. Whether it is archived stays as it is. */
export function replacing(runs: readonly StoredRun[], old: StoredRun, next: StoredRun | undefined): StoredRun[] {
  return runs.flatMap((run) => {
    if (run.id !== old.id || isArchived(run) !== isArchived(old)) return [run];
    return next ? [{ ...next, archivedFor: run.archivedFor }] : [];
  });
}
