import { bodyError, limitError } from "../formats/rows.ts";
import { MAX_BODY_BYTES } from "../service/limits.ts";
import { joinBytes } from "../support/bytes.ts";
import { show } from "../support/wording.ts";
import { isGzip } from "./compress.ts";
import { gunzip } from "./gunzip.ts";
import type { RequestMemory } from "./memory.ts";
import { Refusal } from "./problem.ts";

/** Small enough that the rows of one block, however bad, make a small reply; large enough to be read efficiently. */
const BLOCK = 16 * 1024;

function checkSize(bytes: number, when = ""): void {
  if (bytes <= MAX_BODY_BYTES) return;
  throw limitError(
    `The body is over ${MAX_BODY_BYTES / 2 ** 20} MiB${when}. Split it, or use the tropo command, which has no limit.`,
  );
}

/** Whatever ends the reading, the rest of the body is left to be drained. */
async function* chunksOf({ body, headers }: Request, memory: RequestMemory): AsyncGenerator<Uint8Array> {
  checkSize(Number(headers.get("content-length")));
  const reader: ReadableStreamDefaultReader<Uint8Array> | undefined = body?.getReader();
  let paused: Refusal | undefined;
  try {
    while (reader) {
      memory.awaitClient((refusal) => {
        paused = refusal;
        reader.cancel().catch(() => {});
      });
      const { value, done } = await reader.read().catch(() => {
        throw paused ?? bodyError("The body broke off before its end.");
      });
      memory.heardClient();
      if (paused) throw paused;
      if (done) return;
      yield value;
    }
  } finally {
    reader?.releaseLock();
  }
}

async function* inBlocks(chunks: AsyncIterable<Uint8Array>, when?: string): AsyncGenerator<Uint8Array> {
  let held: Uint8Array[] = [];
  let total = 0;
  let given = 0;
  function* give(): Generator<Uint8Array> {
    const bytes = held.length === 1 ? held[0] : joinBytes(held);
    held = [];
    given = total;
    for (let at = 0; at < bytes.length; at += BLOCK) yield bytes.subarray(at, at + BLOCK);
  }
  for await (const chunk of chunks) {
    total += chunk.length;
    checkSize(total, when);
    held.push(chunk);
    if (total - given >= BLOCK) yield* give();
  }
  yield* give();
}

/**
 * A request's body in blocks, read and inflated only as they are asked for. They throw as soon as the body is too
 * large, as sent or inflated, or if it pauses while its memory is needed.
 * @throws Refusal, at once, for a coding that is not read.
 */
export function blocksOf(request: Request, memory: RequestMemory): AsyncIterable<Uint8Array> {
  const header = request.headers.get("content-encoding") ?? "";
  const codings = header.split(/\s*,\s*/).filter((coding) => !/^(?:identity)?$/i.test(coding));
  const sent = inBlocks(chunksOf(request, memory));
  if (codings.length === 0) return sent;
  if (codings.length === 1 && isGzip(codings[0])) return inBlocks(gunzip(sent), " once inflated");
  const detail = `Content-Encoding is ${show(header)}, but the body must be compressed once with gzip, or not at all.`;
  throw new Refusal(415, [{ parameter: "Content-Encoding", detail }], { "accept-encoding": "gzip" });
}
