import { ForecastError, type ForecastRun } from "../../models/forecast/tiles.ts";
import { type Bucket, type Condition, listAll } from "./bucket.ts";
import {
  isRunId,
  NewerPointerError,
  POINTER_KEY,
  type Pointer,
  RUNS_PREFIX,
  readPointer,
  runKey,
  type StoredRun,
  type SupersededRun,
  writePointer,
} from "./layout.ts";
import { dropUploads, upload } from "./upload.ts";

/** A listing may be cached for an hour fresh and an hour stale, in two layers: four hours, and a margin. */
const KEEP_MS = 6 * 3_600_000;
/** A conditional write fails only because another publisher's succeeded, so few are ever needed. */
const MAX_POINTER_WRITES = 10;

export interface EncodedRun {
  readonly header: StoredRun;
  /** The whole file, in order. */
  readonly parts: Iterable<Uint8Array>;
}

export interface PublishOptions {
  /** An operator chose this run, so it replaces even a newer one. */
  readonly byHand?: boolean;
  readonly now?: () => number;
}

export interface Publication {
  /** False if a run at least as new was there first. */
  readonly published: boolean;
  readonly serving: Pointer;
}

/** The pointer, unless it is missing or damaged, and the condition that it has not changed since. */
async function readState(bucket: Bucket): Promise<{ pointer?: Pointer; unchanged: Condition }> {
  const object = await bucket.get(POINTER_KEY);
  if (!object) return { unchanged: { etagDoesNotMatch: "*" } };
  const [text, unchanged] = [await object.text(), { etagMatches: object.etag }];
  try {
    return { pointer: readPointer(text), unchanged };
  } catch (error) {
    if (error instanceof NewerPointerError) throw error;
    return { unchanged };
  }
}

async function isStored(bucket: Bucket, run: StoredRun): Promise<boolean> {
  return (await bucket.head(runKey(run.id)))?.size === run.byteLength;
}

/** The run being served. Undefined if its pointer is missing or damaged or its file is gone: any run may mend that. */
export async function servedRun(bucket: Bucket): Promise<Pointer | undefined> {
  const { pointer } = await readState(bucket);
  return pointer && (await isStored(bucket, pointer)) ? pointer : undefined;
}

/** Whether a run began later than another, or is the same run carried further. */
export function isNewer(run: Omit<ForecastRun, "source">, than: ForecastRun): boolean {
  return run.run === than.run
    ? run.times[run.times.length - 1] > than.times[than.times.length - 1]
    : run.run > than.run;
}

/** Only objects named as ours: the bucket may hold other things. */
async function listRuns(bucket: Bucket): Promise<{ id: string; uploaded: number }[]> {
  return (await listAll(bucket, RUNS_PREFIX)).flatMap(({ key, uploaded }) => {
    const id = key.slice(RUNS_PREFIX.length).split(".")[0];
    return isRunId(id) && key === runKey(id) ? [{ id, uploaded: uploaded.getTime() }] : [];
  });
}

function stillCached(pointer: Pointer, now: number): SupersededRun[] {
  return pointer.superseded.filter(({ at }) => now - at < KEEP_MS);
}

async function nextPointer(bucket: Bucket, last: Pointer | undefined, run: StoredRun, now: number): Promise<Pointer> {
  // With no pointer to say which run was served last, any of them may have been.
  const replaced = (last ? [last] : await listRuns(bucket)).map(({ id }) => ({ id, at: now }));
  const superseded = [...(last ? stillCached(last, now) : []), ...replaced].filter(({ id }) => id !== run.id);
  const { id, source, times, formatVersion, byteLength } = run;
  return { id, source, run: run.run, times, formatVersion, byteLength, published: now, superseded };
}

/**
 * Stores a run and then points to it. Until the pointer's one write, readers see the last run, so a failure at any
 * moment leaves that serving. Of publishers that overlap, the one with the newest run wins, whichever ends last.
 */
export async function publish(
  bucket: Bucket,
  { header, parts }: EncodedRun,
  { byHand = false, now = Date.now }: PublishOptions = {},
): Promise<Publication> {
  const mustStay = async (pointer: Pointer): Promise<boolean> =>
    !byHand && !isNewer(header, pointer) && (await isStored(bucket, pointer));

  const before = (await readState(bucket)).pointer;
  if (before && (await mustStay(before))) return { published: false, serving: before };
  // Even if the object is there: that mends a damaged one, and renews its date, so that no clean-up takes it.
  await upload(bucket, runKey(header.id), parts, header.byteLength);

  for (let writes = 0; writes < MAX_POINTER_WRITES; writes++) {
    const { pointer, unchanged } = await readState(bucket);
    if (pointer && (await mustStay(pointer))) return { published: false, serving: pointer };
    const serving = await nextPointer(bucket, pointer, header, now());
    const written = await bucket.put(POINTER_KEY, writePointer(serving), { onlyIf: unchanged });
    if (written) return { published: true, serving };
  }
  throw new ForecastError(`The bucket's ${POINTER_KEY} changed under each of ${MAX_POINTER_WRITES} tries to write it.`);
}

/**
 * Removes the runs that no cached listing can name, and gives their ids. One that was never served, or never
 * finished, is kept as long after its upload, since its publisher may still be at work.
 */
export async function removeOldRuns(bucket: Bucket, now: number = Date.now()): Promise<string[]> {
  await dropUploads(bucket, now - KEEP_MS);
  const old = (await listRuns(bucket)).filter(({ uploaded }) => now - uploaded >= KEEP_MS);
  const removed: string[] = [];
  for (const { id } of old) {
    // R2 has no conditional delete, so both are read again just before each: an operator may be bringing a run back.
    const { pointer } = await readState(bucket);
    if (!pointer || [pointer, ...stillCached(pointer, now)].some((kept) => kept.id === id)) continue;
    const object = await bucket.head(runKey(id));
    if (!object || now - object.uploaded.getTime() < KEEP_MS) continue;
    await bucket.delete(runKey(id));
    removed.push(id);
  }
  return removed;
}
