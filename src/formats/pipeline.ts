import { Fields } from "../query/fields.ts";
import type { Batch } from "../service/batch.ts";
import { dependsOnData, type Need } from "../service/data.ts";
import type { RowResult } from "../service/results.ts";
import { listed } from "../support/wording.ts";
import { createCsvReader } from "./csv/reader.ts";
import { createCsvWriter } from "./csv/writer.ts";
import type { BatchFormat } from "./format.ts";
import { createJsonLinesReader } from "./json-lines-reader.ts";
import { JsonReader } from "./json-reader.ts";
import { MessagePackReader } from "./messagepack-reader.ts";
import { ColumnSurvey, ObjectRows, type ObjectSink } from "./object-rows.ts";
import { JsonLinesWriter, JsonWriter, MessagePackWriter } from "./object-writers.ts";
import { Failures } from "./reading/failures.ts";
import { Gaps } from "./reading/gaps.ts";
import { describeReading, doubtsOfDefaults, type Reading } from "./reading/reading.ts";
import { QUERY_STRING } from "./reading/syntax.ts";
import { Tally } from "./reading/tally.ts";
import type { ReadOptions, ResultWriter, RowReader, RowSink } from "./rows.ts";
import { roundRow } from "./wire.ts";

export interface PipelineOptions extends Partial<Omit<ReadOptions, "defaults">> {
  readonly input: BatchFormat;
  readonly output: BatchFormat;
  readonly maxRows: number;
  /** Hears how the input is read, before any row is answered. */
  readonly onReading?: ((lines: readonly string[], reading: Reading) => void) | undefined;
  /** For a CSV reply to JSON or MessagePack: the input columns, from `surveyColumns`. */
  readonly objectColumns?: readonly string[] | undefined;
  /** Whether the entry point has a forecast. It matters only where `mayNameRuns`. */
  readonly hasForecast?: boolean | undefined;
  /** Whether a row can be answered now. Default: every row can. */
  readonly isLoaded?: ((need: Need) => boolean) | undefined;
  /** Sees each result as it is made. */
  readonly onRow?: ((result: RowResult, line: number | undefined) => void) | undefined;
}

/**
 * Bytes pushed into `reader` come out of `writer` as results. The worker and the command share it.
 * A row whose data is not loaded is held, and so are those after it. After each push, the entry point loads
 * what they need and resumes.
 */
export interface Pipeline {
  readonly reader: RowReader;
  readonly writer: ResultWriter;
  readonly tally: Tally;
  needs(): readonly Need[];
  resume(): void;
  /** After the last row: the doubts that the rows raised, and the options that would fix those that failed. */
  remedies(): string[];
  /** After the last row: how many rows each model answered, if `auto` chose for any. */
  summary(): string[];
}

function ignoreNotice(): void {}

type HeldRow = readonly [fields: Fields, cells: readonly string[], line: number | undefined];

function createDecoder({ input, maxRows, encoding }: PipelineOptions, sink: ObjectSink): RowReader {
  switch (input) {
    case "json":
      return new JsonReader(sink, maxRows);
    case "jsonl":
      return createJsonLinesReader(sink, maxRows, encoding);
    case "msgpack":
      return new MessagePackReader(sink, maxRows);
    case "csv":
      throw new TypeError("CSV has columns, not objects.");
  }
}

function createObjectReader(options: PipelineOptions, rows: { add: ObjectSink } & Omit<RowReader, "push">): RowReader {
  const decoder = createDecoder(options, rows.add);
  return {
    push: (bytes) => decoder.push(bytes),
    hurry: () => rows.hurry?.(),
    end(): void {
      decoder.end();
      rows.end();
    },
  };
}

/** Whether the reply has the columns forecastSource and forecastRun, provided that there is a forecast. */
export function mayNameRuns({ details, defaults }: Batch, output: BatchFormat): boolean {
  return details && output === "csv" && dependsOnData(defaults);
}

function createWriter(batch: Batch, { output, hasForecast = false }: PipelineOptions): ResultWriter {
  switch (output) {
    case "csv":
      return createCsvWriter(batch.details, hasForecast && mayNameRuns(batch, output));
    case "json":
      return new JsonWriter();
    case "jsonl":
      return new JsonLinesWriter();
    case "msgpack":
      return new MessagePackWriter();
  }
}

/** A first pass over a JSON or MessagePack body, because a CSV header must name columns that only later rows may have. */
export function surveyColumns(options: PipelineOptions, blocks: Iterable<Uint8Array>): string[] {
  const survey = new ColumnSurvey({ onNotice: ignoreNotice, syntax: QUERY_STRING, ...options, defaults: new Fields() });
  const reader = createObjectReader(options, survey);
  for (const block of blocks) reader.push(block);
  reader.end();
  return survey.columns;
}

export function createPipeline(batch: Batch, options: PipelineOptions): Pipeline {
  const { input, onRow, onReading, isLoaded, syntax = QUERY_STRING, onNotice = ignoreNotice } = options;
  const { defaults } = batch;
  const writer = createWriter(batch, options);
  const tally = new Tally();
  let usedAuto = false;
  let failures: Failures | undefined;
  let gaps: Gaps | undefined;
  let held: HeldRow[] = [];
  let needs: Need[] = [];

  function answer(fields: Fields, cells: readonly string[], line: number | undefined): void {
    const result = roundRow(batch.answer(fields));
    tally.add(result, line);
    usedAuto ||= fields.model === "auto";
    failures?.add(fields);
    onRow?.(result, line);
    writer.row(result, cells);
  }

  function resume(): void {
    const rows = held;
    [held, needs] = [[], []];
    for (const row of rows) answer(...row);
  }

  const sink: RowSink = {
    reading(reading): void {
      failures = new Failures(reading);
      gaps = new Gaps(reading, defaults);
      onReading?.(describeReading(reading, defaults), reading);
      for (const doubt of doubtsOfDefaults(reading, defaults, syntax)) onNotice(doubt);
    },
    columns: (names) => writer.columns(names),
    row(fields, cells, line): void {
      gaps?.add(fields, line);
      const need = batch.needOf(fields);
      if (isLoaded && !isLoaded(need)) needs.push(need);
      if (needs.length > 0) held.push([fields, cells, line]);
      else answer(fields, cells, line);
    },
  };
  const readOptions = { ...options, defaults, syntax, onNotice };
  const objects = input === "csv" ? undefined : new ObjectRows(sink, readOptions, options.objectColumns);
  const reader = objects ? createObjectReader(options, objects) : createCsvReader(sink, readOptions);
  const remedies = (): string[] => [
    ...(gaps?.notices() ?? []),
    ...(failures?.notices(defaults, syntax) ?? []),
    ...(objects?.remedies() ?? []),
  ];
  const summary = (): string[] => {
    const counts = [...tally.models].map(([model, rows]) => `${rows} by ${model}`);
    return usedAuto && counts.length > 0 ? [`Rows answered: ${listed(counts, "and")}.`] : [];
  };
  return { reader, writer, tally, needs: () => needs, resume, remedies, summary };
}
