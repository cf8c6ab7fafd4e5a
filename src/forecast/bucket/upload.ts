import { ForecastError } from "../../models/forecast/tiles.ts";
import { type Bucket, listAll, type UploadedPart } from "./bucket.ts";
import { UPLOADS_PREFIX } from "./layout.ts";

/** R2's least. It also wants every part but the last to be of one size. */
const PART_BYTES = 5 * 1024 * 1024;

/** Cuts a stream of pieces into R2's parts. Each part is overwritten by the next. */
function* inParts(pieces: Iterable<Uint8Array>, partBytes: number): Generator<Uint8Array> {
  const part = new Uint8Array(partBytes);
  let filled = 0;
  for (const piece of pieces) {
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
export async function upload(
  bucket: Bucket,
  key: string,
  pieces: Iterable<Uint8Array>,
  byteLength: number,
): Promise<void> {
  const multipart = await bucket.createMultipartUpload(key);
  const note = UPLOADS_PREFIX + crypto.randomUUID();
  try {
    await bucket.put(note, `${key}\n${multipart.uploadId}`);
    const parts: UploadedPart[] = [];
    let sent = 0;
    for (const part of inParts(pieces, Math.min(PART_BYTES, byteLength))) {
      parts.push(await multipart.uploadPart(parts.length + 1, part));
      sent += part.length;
    }
    if (sent !== byteLength) {
      throw new ForecastError(`The forecast has ${sent} bytes, but its header says ${byteLength}.`);
    }
    await multipart.complete(parts);
  } catch (error) {
    // If the bucket fails here too, the note stays for `dropUploads`.
    await multipart
      .abort()
      .then(() => bucket.delete(note))
      .catch(() => {});
    throw error;
  }
  await bucket.delete(note);
}

/** Drops the parts of uploads that began before an instant and never ended, as when a publisher was killed. */
export async function dropUploads(bucket: Bucket, before: number): Promise<void> {
  for (const note of await listAll(bucket, UPLOADS_PREFIX)) {
    if (note.uploaded.getTime() > before) continue;
    const [key, uploadId] = (await (await bucket.get(note.key))?.text())?.split("\n") ?? [];
    try {
      await bucket.resumeMultipartUpload(key, uploadId).abort();
    } catch {
      // It had ended after all. If not, R2 drops it by itself after seven days.
    }
    await bucket.delete(note.key);
  }
}
