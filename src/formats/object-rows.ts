import { findParameter, PARAMETERS } from "../query/parameters.ts";
import { readObject } from "../query/text/read.ts";
import type { RowSink } from "./rows.ts";

/** Takes a decoded row of JSON or MessagePack, and the number of keys that it had as written. */
export type ObjectSink = (row: unknown, keys: number) => void;

const NO_CELLS: readonly string[] = [];

function entriesOf(row: unknown): [string, unknown][] {
  return typeof row === "object" && row !== null && !Array.isArray(row) ? Object.entries(row) : [];
}

function cellsOf(row: unknown, columns: readonly string[]): string[] {
  const cells = columns.map(() => "");
  for (const [name, value] of entriesOf(row)) {
    const column = columns.indexOf(findParameter(name)?.name ?? "");
    if (column < 0 || value === null) continue;
    cells[column] =
      value instanceof Date
        ? String(value.toJSON())
        : typeof value === "object"
          ? JSON.stringify(value)
          : String(value);
  }
  return cells;
}

/** Turns objects into rows. With `columns`, each row also carries its values as cells, for a CSV reply. */
export function objectRows(sink: RowSink, columns?: readonly string[]): ObjectSink {
  if (columns) sink.columns(columns);
  return (row, keys) => {
    const fields = readObject(row);
    // A decoder keeps only the last of two equal keys.
    if (keys > 0 && !fields.abandoned && Object.keys(row as object).length < keys) {
      fields.fault("query", "The row gives a parameter more than once.");
    }
    sink.row(fields, columns ? cellsOf(row, columns) : NO_CELLS);
  };
}

/** Notes which parameters any row has: the columns of a CSV reply. */
export class ColumnSurvey {
  private readonly seen = new Set<string | undefined>();

  readonly sink: ObjectSink = (row) => {
    for (const [name] of entriesOf(row)) this.seen.add(findParameter(name)?.name);
  };

  get columns(): string[] {
    return PARAMETERS.map(({ name }) => name).filter((name) => this.seen.has(name));
  }
}
