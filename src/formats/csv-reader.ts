import type { Fields } from "../query/fields.ts";
import { bodyError, type RowReader, type RowSink } from "./rows.ts";

export interface CsvOptions {
  /** Pairs of a parameter's name, in any spelling, and the header that holds it. */
  readonly columns: readonly (readonly [parameter: string, header: string])[];
  /** What rows fall back on: a file needs no column for these. */
  readonly defaults: Fields;
  /** A declared character encoding. */
  readonly encoding?: string | undefined;
  readonly mostRows: number;
}

export function createCsvReader(_sink: RowSink, _options: CsvOptions): RowReader {
  throw bodyError("CSV is not read yet.");
}
