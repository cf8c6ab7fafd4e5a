import { findParameter, type Parameter } from "../query/parameters.ts";
import { ColumnPlan } from "./csv/header/columns.ts";
import { type ColumnRules, locate, readMappings } from "./csv/header/mappings.ts";
import { type Column, uses } from "./csv/header/table.ts";
import { FirstRows } from "./reading/first-rows.ts";
import type { ReadOptions } from "./rows.ts";

/** A decoded row of JSON or MessagePack, the number of keys that it had as written, and its line if it has one. */
export type DecodedRow = [row: unknown, keys: number, line?: number | undefined];
type Entry = [key: string, value: unknown];

/** Keys beyond this many cannot be mapped, and get no advice. */
const MAX_PLANNED_KEYS = 256;

export function isRecord(row: unknown): row is Record<string, unknown> {
  return typeof row === "object" && row !== null && Object.getPrototypeOf(row) === Object.prototype;
}

export function entriesOf(row: unknown): Entry[] {
  return isRecord(row) ? Object.entries(row) : [];
}

export function cellOf(value: unknown): string {
  if (value instanceof Date) return String(value.toJSON());
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

export function cellsOf(row: unknown, keys: readonly string[]): string[] {
  const values = new Map(entriesOf(row));
  return keys.map((key) => cellOf(values.get(key) ?? ""));
}

/**
 * The keys of an input, read as the columns of a table are: so the same mappings, advice and doubts apply.
 * It holds the first rows, until they have every key that is mapped and a real place and time.
 */
export class Keys {
  private readonly rules: ColumnRules;
  readonly first = new FirstRows<DecodedRow>();
  private names: string[] = [];
  /** By the keys alone, until `settle`. */
  plan: ColumnPlan;
  /** Set by `settle`: the columns that only a mapping or another key makes readable, and their keys. */
  special: readonly Column[] = [];
  private taken: ReadonlySet<string> = new Set();
  private readonly mapped: ReadonlySet<Parameter | undefined>;

  constructor(options: ReadOptions) {
    this.rules = { ...options, mappings: readMappings(options.columns ?? []) };
    this.mapped = new Set(this.rules.mappings.map(({ parameter }) => parameter));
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
    return this.first.add(decoded, cells, JSON.stringify(row ?? null).length, this.plan) || this.first.isFull;
  }

  /** Returns the rows that were held, and the one of them to show. */
  settle(): { rows: readonly DecodedRow[]; best: DecodedRow | undefined } {
    this.plan = this.planFor(this.first.sample(this.names.length));
    this.special = this.plan.columns.filter(({ stated, qualifier }) => stated !== undefined || qualifier);
    this.taken = new Set(this.names.filter((_, index) => this.special.some((column) => uses(column, index))));
    return { rows: this.first.rows, best: this.first.best?.row };
  }

  /** Whether a key is not read under its own name: it is ignored, a mapping or a qualifier takes it, or a mapping replaces it. */
  isSetAside(key: string): boolean {
    return this.taken.has(key) || this.plan.isIgnored(key) || this.mapped.has(findParameter(key));
  }

  /** The column of a CSV reply that holds a key, if any. */
  columnOf(key: string): string | undefined {
    return this.isSetAside(key) ? key : findParameter(key)?.name;
  }
}
