import { QueryError } from "../query/errors.ts";
import type { Fields } from "../query/fields.ts";
import type { Batch } from "../service/batch.ts";
import type { RowResult } from "../service/results.ts";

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

export interface RowSink {
  /** Called once, before any row, by a reader whose input has columns. */
  columns(names: readonly string[]): void;
  /** `cells` has one entry for each column; `line` is where the row starts in a text file, from 1. */
  row(fields: Fields, cells: readonly string[], line?: number): void;
}

/** Takes a body in pieces cut anywhere, and hands each row on as it is complete. Both methods throw QueryError. */
export interface RowReader {
  /** The reader may keep `bytes`, so the caller must not reuse them. */
  push(bytes: Uint8Array): void;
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
