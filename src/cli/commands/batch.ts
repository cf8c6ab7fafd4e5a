import type { Format } from "../../formats/format.ts";
import { createPipeline, type Pipeline, surveyColumns } from "../../formats/pipeline.ts";
import type { Fields } from "../../query/fields.ts";
import { Batch } from "../../service/batch.ts";
import { show } from "../../support/wording.ts";
import { CommandData } from "../data.ts";
import { CommandError, EXIT, tell } from "../failure.ts";
import { type Flags, formatOfFile } from "../flags.ts";

import { type Input, openInput } from "../io/input.ts";
import { type Write, writeTo } from "../io/output.ts";
import { Spool } from "../io/spool.ts";
import { Progress } from "../progress.ts";
import { Summary } from "../summary.ts";

/** The rows of one block are garbage before the collector would move them to its old generation. */
const BLOCK = 16 * 1024;
const NO_LIMIT = Number.POSITIVE_INFINITY;

type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

function readMappings(flags: Flags, fields: Fields): [string, string][] {
  return flags.all("column").flatMap((text): [string, string][] => {
    const equals = text.indexOf("=");
    if (equals >= 0) return [[text.slice(0, equals), text.slice(equals + 1)]];
    fields.fault("column", `--column is ${show(text)}, but must be like elevation=SvElevationDegrees.`);
    return [];
  });
}

/** Reads no further until what it has written is taken, so a slow reader of the output costs no memory. */
async function pump(
  chunks: Chunks,
  { reader, writer, needs, resume }: Pipeline,
  data: CommandData,
  write: Write,
  onBytes: (count: number) => void,
): Promise<void> {
  const flush = async (): Promise<void> => {
    if (needs().length > 0) await data.load(needs());
    resume();
    await write(writer.flush());
  };
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += BLOCK) {
      reader.push(chunk.subarray(at, at + BLOCK));
      await flush();
    }
    onBytes(chunk.length);
  }
  reader.end();
  await flush();
}

/** Puts the rows between the reply's opening and closing. */
async function frame(
  format: Format,
  batch: Batch,
  { writer }: Pipeline,
  write: Write,
  rows: (write: Write) => Promise<void>,
): Promise<void> {
  if (format === "msgpack") {
    // Its opening holds the counts.
    const spool = new Spool();
    await rows(async (bytes) => spool.add(bytes));
    await write(writer.opening(batch));
    for (const bytes of spool) await write(bytes);
  } else {
    // The opening waits for the first row, so that a file refused for its header leaves no output.
    let opening: Uint8Array | undefined = writer.opening(batch);
    await rows(async (bytes) => {
      if (bytes.length === 0) return;
      if (opening) await write(opening);
      opening = undefined;
      await write(bytes);
    });
    if (opening) await write(opening);
  }
  await write(writer.closing(batch));
  if (format === "json") await write(Buffer.from("\n"));
}

/** CSV from JSON takes two passes, and a pipe can be read only once. */
async function spooled(input: Input): Promise<Spool> {
  const spool = new Spool();
  for await (const chunk of input.chunks) spool.add(chunk);
  return spool;
}

export async function runBatch(file: string, flags: Flags): Promise<number> {
  const { fields, format } = flags.read(["encoding", "output", "forecast"]);
  const columns = readMappings(flags, fields);
  const [[encoding], [path]] = [flags.all("encoding"), flags.all("output")];
  const data = new CommandData(flags);
  const batch = new Batch(fields, data);
  const input = await openInput(file);
  const summary = new Summary(batch);
  const progress = new Progress(batch, input.size, path);
  try {
    if (input.format !== "csv" && (columns.length > 0 || encoding)) {
      throw new CommandError(`--column and --encoding are for CSV, but the input is ${input.format}.`);
    }
    const output = format ?? formatOfFile(path) ?? input.format;
    const spool = output === "csv" && input.format !== "csv" ? await spooled(input) : undefined;
    const pipeline = createPipeline(batch, {
      input: input.format,
      output,
      columns,
      encoding,
      maxRows: NO_LIMIT,
      objectColumns: spool && surveyColumns(input.format, spool, NO_LIMIT),
      mappingPrefix: "--column ",
      atHand: (need) => data.has(need),
      onNotice: (notice) => summary.notice(notice),
      onRow: (result, line) => summary.add(result, line),
    });
    await writeTo(path, output, (write) =>
      frame(output, batch, pipeline, write, (writeRows) =>
        pump(spool ?? input.chunks, pipeline, data, writeRows, (count) => progress.advance(count)),
      ),
    );
  } finally {
    progress.clear();
    input.close();
  }
  data.tellIfUnused();
  tell(summary.lines());
  return batch.failed > 0 ? EXIT.failedRows : EXIT.ok;
}
