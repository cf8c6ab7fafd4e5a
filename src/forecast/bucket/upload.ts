import { ForecastError } from "../../models/forecast/tiles.ts";
import { cutRun } from "../file/cut.ts";
import { type Bucket, type BucketObject, listAll, readText, type UploadedPart } from "./bucket.ts";
import { runKey, type StoredRun, storedRunOf, UPLOADS_PREFIX } from "./layout.ts";
import { retried } from "./retry.ts";
import { openRunFile } from "./run-file.ts";

type Pieces = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** The file of one run. */
export interface EncodedRun {
  readonly header: StoredRun;
  readonly spacing?: number | undefined;
  /** The whole file, in order. */
  readonly parts: Pieces;
}

/** R2's least. It also wants every part but the last to be of one size. */
const PART_BYTES = 5 * 1024 * 1024;

/** Cuts a stream of pieces into R2's parts. Each part is overwritten by the next. */
async function* inParts(pieces: Pieces, partBytes: number): AsyncGenerator<Uint8Array> {
  const part = new Uint8Array(partBytes);
  let filled = 0;
  for await (const piece of pieces) {
    for (let at = 0; at < piece.length; ) {
      const taken = piece.subarray(at, at + partBytes - filled);
      part.set(taken, filled);
      at += taken.length;
      filled = (filled + taken.length) % partBytes;
      if (filled === 0) yield part;
    }
  }
  if (filled > 0) yield part.subarray(0, filled);
}

/** Stores an object of a known length while holding one part of it. It appears whole or not at all. */
async function upload(bucket: Bucket, key: string, pieces: Pieces, byteLength: number): Promise<BucketObject> {
  const multipart = await retried(() => bucket.createMultipartUpload(key));
  const note = UPLOADS_PREFIX + crypto.randomUUID();
  let object: BucketObject;
  try {
    await retried(() => bucket.put(note, `${key}\n${multipart.uploadId}`));
    const parts: UploadedPart[] = [];
    let sent = 0;
    for await (const part of inParts(pieces, Math.min(PART_BYTES, byteLength))) {
      parts.push(await retried(() => multipart.uploadPart(parts.length + 1, part)));
      sent += part.length;
    }
    if (sent !== byteLength) {
      throw new ForecastError(`The forecast has ${sent} bytes, but its header says ${byteLength}.`);
    }
    object = await retried(() => multipart.complete(parts));
  } catch (error) {
    // If the bucket fails here too, the note stays for `dropUploads`.
    await multipart
      .abort()
      .then(() => bucket.delete(note))
      .catch(() => {});
    throw error;
  }
  await retried(() => bucket.delete(note));
  return object;
}

/** Stores a run's file, and gives its entry for the pointer. */
export async function storeRun(bucket: Bucket, { header, spacing, parts }: EncodedRun): Promise<StoredRun> {
  const { etag } = await upload(bucket, runKey(header.id), parts, header.byteLength);
  return storedRunOf({ ...header, spacing, etag });
}

/** Stores some steps of a stored run as a file of their own. @throws ForecastError if the run is damaged. */
export async function storeSteps(bucket: Bucket, { id }: StoredRun, times: readonly number[]): Promise<StoredRun> {
  const { header, read } = await openRunFile(bucket, id);
  return storeRun(bucket, await cutRun(header, read, times));
}

/** Drops the parts of uploads that began before an instant and never ended, as when a publisher was killed. */
export async function dropUploads(bucket: Bucket, before: number): Promise<void> {
  for (const note of await listAll(bucket, UPLOADS_PREFIX)) {
    if (note.uploaded.getTime() > before) continue;
    const [key, uploadId] = (await readText(bucket, note.key))?.text.split("\n") ?? [];
    try {
      await bucket.resumeMultipartUpload(key, uploadId).abort();
    } catch {
      // It had ended after all. If not, R2 drops it by itself after seven days.
    }
    await retried(() => bucket.delete(note.key));
  }
}
