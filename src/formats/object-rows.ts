import { Fields } from "../query/fields.ts";
import { findParameter, PARAMETERS } from "../query/parameters.ts";
import { readObject } from "../query/text/read.ts";
import { show } from "../support/wording.ts";
import { misspelt } from "./csv/header/words.ts";
import { missingTest } from "./missing.ts";
import type { Reading, Source } from "./reading/reading.ts";
import { isQuotable } from "./reading/syntax.ts";
import { ignoreTest, type ReadOptions, type RowSink } from "./rows.ts";

/** Takes a decoded row of JSON or MessagePack, the number of keys that it had as written, and its line if it has one. */
export type ObjectSink = (row: unknown, keys: number, line?: number) => void;

/** Stands for a row that could not be decoded. */
export class UnreadableRow extends Error {}

type Entry = [key: string, value: unknown];

const NO_CELLS: readonly string[] = [];
const MAX_UNKNOWN_KEYS = 40;

function isRecord(row: unknown): row is Record<string, unknown> {
  return typeof row === "object" && row !== null && Object.getPrototypeOf(row) === Object.prototype;
}

function entriesOf(row: unknown): Entry[] {
  return isRecord(row) ? Object.entries(row) : [];
}

function cellOf(value: unknown): string {
  if (value instanceof Date) return String(value.toJSON());
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

/** Turns objects into rows. With `columns`, each row also carries its values as cells, for a CSV reply. */
export class ObjectRows {
  private readonly sink: RowSink;
  private readonly options: ReadOptions;
  private readonly columns: readonly string[] | undefined;
  private readonly isIgnored: (key: string) => boolean;
  private readonly isMissing: ((value: string) => boolean) | undefined;
  private described = false;
  /** The keys that have failed a row for being no parameter, and whether each held a list of objects. */
  private readonly unknown = new Map<string, boolean>();

  constructor(sink: RowSink, options: ReadOptions, columns?: readonly string[]) {
    this.sink = sink;
    this.options = options;
    this.columns = columns;
    this.isIgnored = ignoreTest(options.ignore);
    this.isMissing = missingTest(options.missing);
    if (columns) sink.columns(columns);
  }

  readonly add: ObjectSink = (row, keys, line) => {
    if (!this.described && isRecord(row)) this.sink.reading(this.describe(Object.keys(row)));
    const fields = row instanceof UnreadableRow ? new Fields().abandon("row", row.message) : readObject(this.kept(row));
    // A decoder keeps only the last of two equal keys.
    if (keys > 0 && !fields.abandoned && Object.keys(row as object).length < keys) {
      fields.fault("query", "The row gives a parameter more than once.");
    }
    if (fields.faults.length > 0) this.noteUnknown(row);
    this.sink.row(fields, this.columns ? this.cellsOf(row, this.columns) : NO_CELLS, line);
  };

  /** Says how to get past the keys that failed rows. */
  remedies(): string[] {
    const nested = [...this.unknown].find(([, holdsRows]) => holdsRows)?.[0];
    if (nested) return [`The key ${show(nested)} holds a list, but a row is one satellite. Make each item a row.`];
    const keys = [...this.unknown.keys()].filter((key) => isQuotable(key) && !key.includes(",") && !misspelt(key));
    const option = this.options.syntax(["ignore", keys.join(",")]);
    return keys.length > 0 ? [`Give ${option} to leave out the keys that are no parameter.`] : [];
  }

  private kept(row: unknown): unknown {
    const { isIgnored, isMissing } = this;
    if ((!isMissing && !this.options.ignore?.length) || !isRecord(row)) return row;
    const isAbsent = (value: unknown): boolean => typeof value !== "object" && isMissing?.(String(value)) === true;
    const entries = entriesOf(row).filter(([key]) => !isIgnored(key));
    return Object.fromEntries(entries.map(([key, value]) => [key, isAbsent(value) ? null : value]));
  }

  private describe(keys: readonly string[]): Reading {
    this.described = true;
    const sources = new Map<unknown, Source>();
    for (const key of keys) {
      const parameter = this.isIgnored(key) ? undefined : findParameter(key);
      if (parameter)
        sources.set(parameter, {
          parameter,
          headers: [key],
          indexes: [keys.indexOf(key)],
          unmap: ["ignore", isQuotable(key) ? key : parameter.name],
        });
    }
    return {
      noun: "key",
      headers: keys,
      sources: [...sources.values()],
      passed: keys.filter(this.isIgnored),
      remarks: [],
      advice: [],
    };
  }

  private noteUnknown(row: unknown): void {
    for (const [key, value] of this.unknown.size < MAX_UNKNOWN_KEYS ? entriesOf(row) : []) {
      if (this.unknown.size === MAX_UNKNOWN_KEYS || findParameter(key) || this.isIgnored(key)) continue;
      const holdsRows =
        Array.isArray(value) && entriesOf(value[0]).some(([name]) => findParameter(name)?.role === "satellite");
      this.unknown.set(key, holdsRows);
    }
  }

  private cellsOf(row: unknown, columns: readonly string[]): string[] {
    const cells = columns.map(() => "");
    for (const [key, value] of entriesOf(row)) {
      const column = columns.indexOf(this.isIgnored(key) ? key : (findParameter(key)?.name ?? ""));
      if (column >= 0 && value !== null) cells[column] = cellOf(value);
    }
    return cells;
  }
}

/** Notes which parameters any row has, and then which of the ignored keys: the columns of a CSV reply. */
export class ColumnSurvey {
  private readonly read = new Set<string | undefined>();
  private readonly ignored = new Set<string>();
  private readonly isIgnored: (key: string) => boolean;

  constructor(ignore: ReadOptions["ignore"]) {
    this.isIgnored = ignoreTest(ignore);
  }

  readonly sink: ObjectSink = (row) => {
    for (const [key] of entriesOf(row)) {
      if (this.isIgnored(key)) this.ignored.add(key);
      else this.read.add(findParameter(key)?.name);
    }
  };

  get columns(): string[] {
    const names: string[] = PARAMETERS.map(({ name }) => name).filter((name) => this.read.has(name));
    // An ignored "date" beside a "time" that is read would give the reply two columns of one name.
    return [...names, ...[...this.ignored].filter((key) => !names.includes(key))];
  }
}
