import { ForecastError } from "../../models/forecast/tiles.ts";
import type { Bucket, UploadedPart } from "./bucket.ts";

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
  signal?: AbortSignal,
): Promise<void> {
  const multipart = await bucket.createMultipartUpload(key);
  try {
    const parts: UploadedPart[] = [];
    let sent = 0;
    for (const part of inParts(pieces, Math.min(PART_BYTES, byteLength))) {
      signal?.throwIfAborted();
      parts.push(await multipart.uploadPart(parts.length + 1, part));
      sent += part.length;
    }
    if (sent !== byteLength) {
      throw new ForecastError(`The forecast has ${sent} bytes, but its header says ${byteLength}.`);
    }
    await multipart.complete(parts);
  } catch (error) {
    // If this fails too, or the process is killed, R2 drops the parts itself after seven days.
    await multipart.abort().catch(() => {});
    throw error;
  }
}
