import { Fields } from "../query/fields.ts";
import { findParameter, PARAMETERS } from "../query/parameters.ts";
import { readObject } from "../query/text/read.ts";
import { listed, show } from "../support/wording.ts";
import type { Advice } from "./csv/header/advice.ts";
import { ColumnPlan, type ColumnRules } from "./csv/header/columns.ts";
import { locate, readMappings } from "./csv/header/mappings.ts";
import { uses } from "./csv/header/table.ts";
import { misspelt } from "./csv/header/words.ts";
import { RowFields } from "./csv/rows/fields.ts";
import { missingTest } from "./missing.ts";
import { FirstRows } from "./reading/first-rows.ts";
import { placeOf } from "./reading/reading.ts";
import { announce } from "./reading/start.ts";
import { isQuotable } from "./reading/syntax.ts";
import type { ReadOptions, RowSink } from "./rows.ts";

/** Takes a decoded row of JSON or MessagePack, the number of keys that it had as written, and its line if it has one. */
export type ObjectSink = (row: unknown, keys: number, line?: number) => void;

/** Stands for a row that could not be decoded. */
export class UnreadableRow extends Error {}

type Entry = [key: string, value: unknown];
type DecodedRow = Parameters<ObjectSink>;

const NO_CELLS: readonly string[] = [];
const MAX_UNKNOWN_KEYS = 40;
/** Keys beyond this many cannot be mapped, and get no advice. */
const MAX_PLANNED_KEYS = 256;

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

function cellsOf(row: unknown, keys: readonly string[]): string[] {
  const values = new Map(entriesOf(row));
  return keys.map((key) => cellOf(values.get(key) ?? ""));
}

/**
 * The keys of an input, read as the columns of a table are: so the same mappings, advice and doubts apply.
 * It holds the first rows, until they have every key that is mapped and a real place and time.
 */
class Keys {
  private readonly rules: ColumnRules;
  private readonly first = new FirstRows<DecodedRow>();
  private names: string[] = [];
  /** By the keys alone, until `settle`. */
  plan: ColumnPlan;

  constructor(options: ReadOptions) {
    this.rules = { ...options, mappings: readMappings(options.columns ?? []) };
    this.plan = this.planFor([]);
  }

  private planFor(sample: readonly string[]): ColumnPlan {
    return new ColumnPlan({ noun: "key", headers: this.names, sample }, this.rules);
  }

  /** Returns whether enough rows are held. */
  hold(decoded: DecodedRow): boolean {
    const [row] = decoded;
    const names = [...new Set([...this.names, ...entriesOf(row).map(([key]) => key)])].slice(0, MAX_PLANNED_KEYS);
    if (names.length > this.names.length) {
      this.names = names;
      this.plan = this.planFor(names.map(() => ""));
    }
    const isFound = this.rules.mappings.every((each) => each.header === "" || locate(each, names).parts.length > 0);
    const cells = isRecord(row) && isFound ? cellsOf(row, names) : undefined;
    return this.first.add(decoded, cells, JSON.stringify(row).length, this.plan) || this.first.isFull;
  }

  /** Returns the rows that were held, and the one of them to show. */
  settle(): { rows: readonly DecodedRow[]; best: DecodedRow | undefined } {
    this.plan = this.planFor(this.first.sample(this.names.length));
    return { rows: this.first.rows, best: this.first.best?.row };
  }

  /** The columns that only a mapping or another key makes readable. The rest are read as a query's keys are. */
  get special(): ColumnPlan["columns"] {
    return this.plan.columns.filter(({ stated, qualifier }) => stated !== undefined || qualifier);
  }

  /** Whether a key is not read under its own name: it is ignored, a mapping or a qualifier takes it, or a mapping replaces it. */
  isSetAside(key: string): boolean {
    const [index, parameter] = [this.names.indexOf(key), findParameter(key)];
    const isReplaced = this.rules.mappings.some((each) => each.parameter === parameter);
    return this.plan.isIgnored(key) || isReplaced || this.special.some((column) => uses(column, index));
  }

  /** The column of a CSV reply that holds a key, if any. */
  columnOf(key: string): string | undefined {
    return this.isSetAside(key) ? key : findParameter(key)?.name;
  }
}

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

  end(): void {
    if (!this.read) this.start();
  }

  /** Says how to get past the keys that failed rows. */
  remedies(): string[] {
    const nested = [...this.unknown].find(([, holdsRows]) => holdsRows)?.[0];
    if (nested) return [`The key ${show(nested)} holds a list, but a row is one satellite. Make each item a row.`];
    const { headers } = this.keys.plan;
    const reads = ({ columns }: Advice, key: string): boolean =>
      columns.some((column) => uses(column, headers.indexOf(key)));
    const unknown = [...this.unknown.keys()];
    const advice = this.advice.filter((each) => unknown.some((key) => reads(each, key)));
    const others = unknown.filter(
      (key) => isQuotable(key) && !key.includes(",") && !misspelt(key) && !advice.some((each) => reads(each, key)),
    );
    const options = advice.flatMap((each) => each.options);
    const parameters = advice.flatMap(({ columns }) => columns.map(({ parameter }) => parameter.name));
    const effects =
      advice.length > 0
        ? [`read ${listed(parameters, "and")} from the keys that seem to hold ${parameters.length > 1 ? "them" : "it"}`]
        : [];
    if (others.length > 0) {
      options.push(["ignore", others.join(",")]);
      effects.push("leave out the keys that are no parameter");
    }
    return options.length > 0 ? [`Give ${this.options.syntax(...options)} to ${effects.join(", and ")}.`] : [];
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
