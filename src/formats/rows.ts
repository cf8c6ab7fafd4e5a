import { QueryError } from "../query/errors.ts";
import type { Fields } from "../query/fields.ts";
import type { Batch } from "../service/batch.ts";
import type { RowResult } from "../service/results.ts";
import type { Reading } from "./reading/reading.ts";
import type { Syntax } from "./reading/syntax.ts";

/** No honest row or header comes near this. It bounds what a reader holds while it waits for a row's end. */
export const MAX_ROW_LENGTH = 64 * 1024;

/** Input that is refused for its size: 413 over HTTP. */
export class LimitError extends QueryError {}

/** A fault of the body as a whole, after which no row can be trusted. */
export function bodyError(detail: string): QueryError {
  return new QueryError([{ parameter: "body", detail }]);
}

export function limitError(detail: string): LimitError {
  return new LimitError([{ parameter: "body", detail }]);
}

export function tooManyRows(maxRows: number): LimitError {
  return limitError(`The batch has more than ${maxRows} rows. Split it, or use the tropo command, which has no limit.`);
}

/** What the user and the entry point tell a reader. */
export interface ReadOptions {
  /** Pairs of a parameter's name, in any spelling, and the header or key that holds it; an empty one if none does. */
  readonly columns?: readonly (readonly [parameter: string, header: string])[] | undefined;
  /** Values that mean "absent". */
  readonly missing?: readonly string[] | undefined;
  /** Keys or headers that are not read. Each entry may list several, with commas. */
  readonly ignore?: readonly string[] | undefined;
  /** What rows fall back on: a file needs no column for these. */
  readonly defaults: Fields;
  /** A declared character encoding. */
  readonly encoding?: string | undefined;
  readonly maxRows: number;
  readonly syntax: Syntax;
  /** Hears a table's headers, or the best guess at them, even if the table is then refused. */
  readonly onHeaders?: ((headers: readonly string[]) => void) | undefined;
  /** Hears what is doubtful about the input as a whole. */
  readonly onNotice: (notice: string) => void;
}

export function ignoreTest(ignore: ReadOptions["ignore"] = []): (name: string) => boolean {
  const names = new Set(ignore.flatMap((list) => list.split(",")).map((name) => name.trim()));
  names.delete("");
  return (name) => names.has(name);
}

export interface RowSink {
  /** Called at most once, before the first row that is read by it. */
  reading(reading: Reading): void;
  /** Called once, before any row, by a reader whose input has columns. */
  columns(names: readonly string[]): void;
  /** `cells` has one entry for each column; `line` is where the row starts in a text file, from 1. */
  row(fields: Fields, cells: readonly string[], line?: number): void;
}

/** Takes a body in pieces cut anywhere, and hands each row on as it is complete. Both methods throw QueryError. */
export interface RowReader {
  /** The reader may keep `bytes`, so the caller must not reuse them. */
  push(bytes: Uint8Array): void;
  /** The input has paused, as a live one does. Rows that wait for a better first row are handed on now. */
  hurry?(): void;
  end(): void;
}

/** Encodes results. The reply is `opening`, then what each `flush` gave, then `closing`. */
export interface ResultWriter {
  columns(names: readonly string[]): void;
  /** `result` is already rounded. */
  row(result: RowResult, cells: readonly string[]): void;
  /** What has been written since the last call. */
  flush(): Uint8Array;
  /** MessagePack states its counts here, so its opening is right only after the last row. */
  opening(batch: Batch): Uint8Array;
  closing(batch: Batch): Uint8Array;
}
