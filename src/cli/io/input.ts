import { createReadStream, fstatSync, openSync, type Stats } from "node:fs";
import type { Readable } from "node:stream";
import type { BatchFormat } from "../../formats/format.ts";
import { CommandError, explained } from "../failure.ts";
import { formatOfFile } from "../flags.ts";

export interface Input {
  readonly format: BatchFormat;
  /** In bytes; unknown for a pipe. */
  readonly size: number | undefined;
  readonly chunks: AsyncIterable<Uint8Array>;
  close(): void;
}

const UNDECIDED = /^\s*(?:[[{]\s*)?$/;
/** A CSV file may start with a title in brackets, but not like this. */
const ARRAY_START = /^\s*\[\s*[{\]]/;
const OBJECT_START = /^\s*\{\s*["}]/;
const MAX_SNIFFED = 4096;

async function* chunksOf(stream: Readable, name: string): AsyncGenerator<Uint8Array, void> {
  try {
    yield* stream;
  } catch (error) {
    throw explained(error, `read ${name}`);
  }
}

async function* joined(first: readonly Uint8Array[], rest: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield* first;
  yield* rest;
}

/** The empty chunk that says that a pipe has gone quiet. */
export const PAUSE = new Uint8Array(0);
const PAUSE_MS = 200;

async function* withPauses(chunks: AsyncIterator<Uint8Array>): AsyncGenerator<Uint8Array> {
  for (;;) {
    const next = chunks.next();
    let timer: NodeJS.Timeout | undefined;
    const pause = new Promise<undefined>((resolve) => {
      timer = setTimeout(() => resolve(undefined), PAUSE_MS);
    });
    const prompt = await Promise.race([next, pause]).finally(() => clearTimeout(timer));
    if (!prompt) yield PAUSE;
    const { done, value } = await next;
    if (done) return;
    yield value;
  }
}

function open(path: string, name: string): { stream: Readable; stats: Stats } {
  try {
    const fd = path === "-" ? 0 : openSync(path, "r");
    const stats = fstatSync(fd);
    const output = fstatSync(1);
    if (stats.isFile() && stats.ino === output.ino && stats.dev === output.dev) {
      throw new CommandError(`The shell sends the output into ${name}, which is the input. Use --output.`);
    }
    return { stream: path === "-" ? process.stdin : createReadStream(path, { fd }), stats };
  } catch (error) {
    throw explained(error, `read ${name}`);
  }
}

/** Opens a file, or standard input for "-". It is CSV unless its name or its first characters say otherwise. */
export async function openInput(path: string): Promise<Input> {
  const name = path === "-" ? "standard input" : path;
  const { stream, stats } = open(path, name);
  const rest = chunksOf(stream, name);
  const first: Uint8Array[] = [];
  let start = "";
  while (UNDECIDED.test(start) && start.length < MAX_SNIFFED) {
    const next = await rest.next();
    if (next.done) break;
    first.push(next.value);
    start = Buffer.concat(first).toString("utf8", 0, MAX_SNIFFED);
    // Without its byte-order mark and its zeros, UTF-16 starts as UTF-8 does.
    start = start.replace(/^\ufffd{1,2}/, "").replaceAll("\0", "");
  }
  return {
    format: ARRAY_START.test(start) ? "json" : OBJECT_START.test(start) ? "jsonl" : (formatOfFile(path) ?? "csv"),
    size: stats.isFile() ? stats.size : undefined,
    chunks: joined(first, stats.isFile() ? rest : withPauses(rest)),
    close: () => stream.destroy(),
  };
}
