import { Fields } from "../query/fields.ts";
import { findParameter, PARAMETERS } from "../query/parameters.ts";
import { readObject } from "../query/text/read.ts";
import { listed, show } from "../support/wording.ts";
import type { Advice } from "./csv/header/advice.ts";
import { uses } from "./csv/header/table.ts";
import { mentioned, misspelt } from "./csv/header/words.ts";
import { RowFields } from "./csv/rows/fields.ts";
import { missingTest } from "./missing.ts";
import { cellOf, cellsOf, type DecodedRow, entriesOf, isRecord, Keys } from "./object-keys.ts";
import { announce } from "./reading/announce.ts";
import { nameOf, placeOf } from "./reading/reading.ts";
import { isQuotable } from "./reading/syntax.ts";
import type { ReadOptions, RowSink } from "./rows.ts";

export type ObjectSink = (...decoded: DecodedRow) => void;

/** Stands for a row that could not be decoded. */
export class UnreadableRow extends Error {}

const NO_CELLS: readonly string[] = [];
const MAX_UNKNOWN_KEYS = 40;
/** Turns objects into rows. With `columns`, each row also carries its values as cells, for a CSV reply. */
export class ObjectRows {
  private readonly sink: RowSink;
  private readonly options: ReadOptions;
  private readonly columns: readonly string[] | undefined;
  private readonly keys: Keys;
  private readonly isMissing: ((value: string) => boolean) | undefined;
  /** Set once the first rows have shown how the keys are read. */
  private read: ((row: unknown) => Fields) | undefined;
  private advice: readonly Advice[] = [];
  /** The keys that have failed a row for being no parameter, and whether each held a list of objects. */
  private readonly unknown = new Map<string, boolean>();

  constructor(sink: RowSink, options: ReadOptions, columns?: readonly string[]) {
    this.sink = sink;
    this.options = options;
    this.columns = columns;
    this.keys = new Keys(options);
    this.isMissing = missingTest(options.missing);
  }

  readonly add: ObjectSink = (row, keys, line) => {
    if (!this.read) {
      if (this.keys.hold([row, keys, line])) this.start();
      return;
    }
    const fields = row instanceof UnreadableRow ? new Fields().abandon("row", row.message) : this.read(row);
    // A decoder keeps only the last of two equal keys.
    if (keys > 0 && !fields.abandoned && Object.keys(row as object).length < keys) {
      fields.fault("query", "The row gives a parameter more than once.");
    }
    if (fields.faults.length > 0) this.noteUnknown(row);
    this.sink.row(fields, this.columns ? this.replyCells(row, this.columns) : NO_CELLS, line);
  };

  hurry(): void {
    if (!this.read && this.keys.first.isEnough) this.start();
  }

  end(): void {
    if (!this.read) this.start();
  }

  /** Says how to get past the keys that failed rows. */
  remedies(): string[] {
    const nested = [...this.unknown].find(([, holdsRows]) => holdsRows)?.[0];
    if (nested) return [`The key ${show(nested)} holds a list, but a row is one satellite. Make each item a row.`];
    const { plan } = this.keys;
    const reads = ({ columns }: Advice, key: string): boolean =>
      columns.some((column) => uses(column, plan.headers.indexOf(key)));
    const unknown = [...this.unknown.keys()];
    const advice = this.advice.filter((each) => unknown.some((key) => reads(each, key)));
    const others = unknown.filter(
      (key) => isQuotable(key) && !key.includes(",") && !misspelt(key) && !advice.some((each) => reads(each, key)),
    );
    const options = advice.flatMap((each) => each.options);
    const readAs = advice
      .flatMap(({ columns }) => columns)
      .map((column) => `${nameOf(plan.sourceOf(column))} as ${column.parameter.name}`);
    const effects = readAs.length > 0 ? [`read ${listed(readAs, "and")}`] : [];
    if (others.length > 0) {
      options.push(["ignore", others.join(",")]);
      effects.push("leave out the keys that are no parameter");
    }
    const hasHeight =
      plan.columnOf("height") ||
      this.options.defaults.has("height") ||
      options.some(([name]) => name === "column.height");
    const height = hasHeight ? undefined : others.find((key) => mentioned(key) === "height");
    const caution = height
      ? ` The height is then 0, though ${show(height)} may hold it: convert that key, or give ${this.options.syntax(["height"])}.`
      : "";
    return options.length > 0
      ? [`Give ${this.options.syntax(...options)} to ${effects.join(", and ")}.${caution}`]
      : [];
  }

  private start(): void {
    const { rows, best } = this.keys.settle();
    const { plan } = this.keys;
    if (rows.some(([row]) => isRecord(row))) {
      const place = best && best !== rows[0] ? placeOf(best[2], rows.indexOf(best) + 1) : undefined;
      const firstRow = best && { fields: this.newReader()(best[0]), place };
      this.advice = announce(this.sink, { plan, separator: ",", firstRow });
    }
    if (this.columns) this.sink.columns(this.columns);
    this.read = this.newReader();
    for (const row of rows) this.add(...row);
  }

  private newReader(): (row: unknown) => Fields {
    const { keys, isMissing, options } = this;
    const { special, plan } = keys;
    if (!isMissing && !options.ignore?.length && !options.columns?.length && special.length === 0) return readObject;
    const cells = new RowFields(special, plan.headers, ",", options.missing);
    const isAbsent = (value: unknown): boolean => typeof value !== "object" && isMissing?.(String(value)) === true;
    return (row) => {
      if (!isRecord(row)) return readObject(row);
      const own = entriesOf(row).filter(([key]) => !keys.isSetAside(key));
      const fields = readObject(Object.fromEntries(own.map(([key, value]) => [key, isAbsent(value) ? null : value])));
      return special.length > 0 ? cells.read(cellsOf(row, plan.headers), fields) : fields;
    };
  }

  private noteUnknown(row: unknown): void {
    for (const [key, value] of this.unknown.size < MAX_UNKNOWN_KEYS ? entriesOf(row) : []) {
      if (this.unknown.size === MAX_UNKNOWN_KEYS || this.keys.columnOf(key) !== undefined) continue;
      const holdsRows =
        Array.isArray(value) && entriesOf(value[0]).some(([name]) => findParameter(name)?.role === "satellite");
      this.unknown.set(key, holdsRows);
    }
  }

  private replyCells(row: unknown, columns: readonly string[]): string[] {
    const cells = columns.map(() => "");
    for (const [key, value] of entriesOf(row)) {
      const column = columns.indexOf(this.keys.columnOf(key) ?? "");
      if (column >= 0 && value !== null) cells[column] = cellOf(value);
    }
    return cells;
  }
}

/** Notes which parameters any row has, and then which of the other keys pass through: the columns of a CSV reply. */
export class ColumnSurvey {
  private readonly keys: Keys;
  private isSettled = false;
  private readonly seen = new Set<string>();

  constructor(options: ReadOptions) {
    this.keys = new Keys(options);
  }

  readonly add: ObjectSink = (...decoded) => {
    if (!this.isSettled && this.keys.hold(decoded)) this.end();
    for (const [key] of entriesOf(decoded[0])) {
      if (findParameter(key) || this.keys.plan.isIgnored(key)) this.seen.add(key);
    }
  };

  end(): void {
    this.keys.settle();
    this.isSettled = true;
  }

  get columns(): string[] {
    const keys = [...this.keys.plan.headers, ...this.seen];
    const aside = new Set(keys.filter((key) => this.keys.isSetAside(key)));
    const read = new Set(keys.filter((key) => !aside.has(key)).map((key) => findParameter(key)?.name));
    const names: string[] = PARAMETERS.map(({ name }) => name).filter((name) => read.has(name));
    // An ignored "date" beside a "time" that is read would give the reply two columns of one name.
    return [...names, ...[...aside].filter((key) => !names.includes(key))];
  }
}
