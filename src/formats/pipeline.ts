import type { Fields } from "../query/fields.ts";
import type { Batch } from "../service/batch.ts";
import type { Need } from "../service/data.ts";
import type { RowResult } from "../service/results.ts";
import { type CsvOptions, createCsvReader } from "./csv/reader.ts";
import { createCsvWriter } from "./csv/writer.ts";
import type { Format } from "./format.ts";
import { JsonReader } from "./json-reader.ts";
import { MessagePackReader } from "./messagepack-reader.ts";
import { ColumnSurvey, type ObjectSink, objectRows } from "./object-rows.ts";
import { JsonWriter, MessagePackWriter } from "./object-writers.ts";
import type { ResultWriter, RowReader, RowSink } from "./rows.ts";
import { roundRow } from "./wire.ts";

export interface PipelineOptions extends Omit<CsvOptions, "defaults"> {
  readonly input: Format;
  readonly output: Format;
  /** For a CSV reply to JSON or MessagePack: the input columns, from `surveyColumns`. */
  readonly objectColumns?: readonly string[] | undefined;
  /** Whether a row can be answered now. Default: every row can. */
  readonly atHand?: ((need: Need) => boolean) | undefined;
  /** Sees each result as it is made. */
  readonly onRow?: ((result: RowResult, line: number | undefined) => void) | undefined;
}

/**
 * Bytes pushed into `reader` come out of `writer` as results. The worker and the command share it.
 * A row whose data is not at hand is held, and so are those after it. After each push, the door loads
 * what they need and resumes.
 */
export interface Pipeline {
  readonly reader: RowReader;
  readonly writer: ResultWriter;
  needs(): readonly Need[];
  resume(): void;
}

type HeldRow = readonly [fields: Fields, cells: readonly string[], line: number | undefined];

function objectReader(input: Format, sink: ObjectSink, maxRows: number): RowReader {
  return input === "json" ? new JsonReader(sink, maxRows) : new MessagePackReader(sink, maxRows);
}

/** A first pass over a JSON or MessagePack body, because a CSV header must name columns that only later rows may have. */
export function surveyColumns(input: Format, blocks: Iterable<Uint8Array>, maxRows: number): string[] {
  const survey = new ColumnSurvey();
  const reader = objectReader(input, survey.sink, maxRows);
  for (const block of blocks) reader.push(block);
  reader.end();
  return survey.columns;
}

export function createPipeline(batch: Batch, options: PipelineOptions): Pipeline {
  const { input, output, onRow, atHand } = options;
  const writer: ResultWriter =
    output === "csv" ? createCsvWriter() : output === "json" ? new JsonWriter() : new MessagePackWriter();
  let held: HeldRow[] = [];
  let needs: Need[] = [];

  function answer(fields: Fields, cells: readonly string[], line: number | undefined): void {
    const result = roundRow(batch.answer(fields));
    onRow?.(result, line);
    writer.row(result, cells);
  }

  function resume(): void {
    const rows = held;
    [held, needs] = [[], []];
    for (const row of rows) answer(...row);
  }

  const sink: RowSink = {
    columns: (names) => writer.columns(names),
    row(fields, cells, line): void {
      const need = batch.needOf(fields);
      if (atHand && !atHand(need)) needs.push(need);
      if (needs.length > 0) held.push([fields, cells, line]);
      else answer(fields, cells, line);
    },
  };
  const reader =
    input === "csv"
      ? createCsvReader(sink, { ...options, defaults: batch.defaults })
      : objectReader(input, objectRows(sink, options.objectColumns), options.maxRows);
  return { reader, writer, needs: () => needs, resume };
}
