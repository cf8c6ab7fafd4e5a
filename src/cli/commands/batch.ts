import { BATCH_FORMATS, type BatchFormat } from "../../formats/format.ts";
import { createPipeline, type Pipeline, type PipelineOptions, surveyColumns } from "../../formats/pipeline.ts";
import type { Fields } from "../../query/fields.ts";
import { Batch } from "../../service/batch.ts";
import { NO_BYTES } from "../../support/bytes.ts";
import { show } from "../../support/wording.ts";
import { CommandData } from "../data.ts";
import { CommandError, EXIT, tell } from "../failure.ts";
import { COMMAND_LINE, type Flags, formatOfOutput } from "../flags.ts";
import { type Input, openInput, PAUSE } from "../io/input.ts";
import { type Write, writeTo } from "../io/output.ts";
import { type Recode, recoded, recoderFor } from "../io/recode.ts";
import { Spool } from "../io/spool.ts";
import { Progress } from "../progress.ts";
import { describeProblems } from "../summary.ts";

/** The rows of one block are garbage before the collector would move them to its old generation. */
const BLOCK = 16 * 1024;
const NO_LIMIT = Number.POSITIVE_INFINITY;

/** Whether a reply's opening holds the counts, and so must wait for the rows; and whether it lacks a line end. */
const FRAMING: Readonly<Record<BatchFormat, { countsFirst: boolean; finalNewline: boolean }>> = {
  csv: { countsFirst: false, finalNewline: false },
  json: { countsFirst: false, finalNewline: true },
  jsonl: { countsFirst: false, finalNewline: false },
  msgpack: { countsFirst: true, finalNewline: false },
};

const TAKES_ENCODING: Readonly<Record<BatchFormat, boolean>> = { csv: true, jsonl: true, json: false, msgpack: false };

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
  recode: Recode,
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
    if (chunk === PAUSE) {
      reader.hurry?.();
      await flush();
    }
    for (let at = 0; at < chunk.length; at += BLOCK) {
      reader.push(recode(chunk.subarray(at, at + BLOCK), false));
      await flush();
    }
    onBytes(chunk.length);
  }
  reader.push(recode(NO_BYTES, true));
  reader.end();
  await flush();
}

/** Puts the rows between the reply's opening and closing. */
async function frame(
  format: BatchFormat,
  batch: Batch,
  { writer }: Pipeline,
  write: Write,
  rows: (write: Write) => Promise<void>,
): Promise<void> {
  const { countsFirst, finalNewline } = FRAMING[format];
  if (countsFirst) {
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
  if (finalNewline) await write(Buffer.from("\n"));
}

/** CSV from JSON takes two passes, and a pipe can be read only once. */
async function spooled(input: Input): Promise<Spool> {
  const spool = new Spool();
  for await (const chunk of input.chunks) spool.add(chunk);
  return spool;
}

export async function runBatch(file: string, flags: Flags): Promise<number> {
  const { fields, format, extras } = flags.readAmong(BATCH_FORMATS, ["encoding", "output", "details", "quiet"]);
  const columns = readMappings(flags, fields);
  const [[encoding], [path]] = [flags.all("encoding"), flags.all("output")];
  const data = await CommandData.open(flags);
  const batch = new Batch(fields, data, { details: extras.details !== undefined });
  const asked = format ?? formatOfOutput(BATCH_FORMATS, path);
  const input = await openInput(file);
  const progress = new Progress(batch, input.size, path);
  const say = (lines: readonly string[]): void => {
    progress.clear();
    tell(lines);
  };
  let closingLines: string[];
  try {
    if (encoding && !TAKES_ENCODING[input.format]) {
      throw new CommandError(`--encoding is for CSV and JSON Lines, but the input is ${input.format}.`);
    }
    const output = asked ?? input.format;
    const ignore = flags.all("ignore");
    const newRecode = await recoderFor(encoding, input.format === "json" && output === "csv" && ignore.length > 0);
    const options: PipelineOptions = {
      input: input.format,
      output,
      columns,
      missing: flags.all("missing"),
      ignore,
      maxRows: NO_LIMIT,
      syntax: COMMAND_LINE,
      hasForecast: data.forecast !== undefined,
      isLoaded: (need) => data.has(need),
      onReading: extras.quiet ? undefined : say,
      onNotice: (notice) => say([notice]),
    };
    const spool = output === "csv" && input.format !== "csv" ? await spooled(input) : undefined;
    const objectColumns = spool && surveyColumns(options, recoded(spool, newRecode()));
    const pipeline = createPipeline(batch, { ...options, objectColumns });
    await writeTo(path, output, (write) =>
      frame(output, batch, pipeline, write, (writeRows) =>
        pump(spool ?? input.chunks, newRecode(), pipeline, data, writeRows, (count) => progress.advance(count)),
      ),
    );
    const summary = extras.quiet ? [] : pipeline.summary();
    closingLines = [...summary, ...describeProblems(batch, pipeline.tally), ...pipeline.remedies()];
  } finally {
    progress.clear();
    input.close();
  }
  data.report();
  tell(closingLines);
  return batch.failed > 0 ? EXIT.failedRows : EXIT.ok;
}
