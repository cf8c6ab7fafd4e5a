import type { ColumnPlan } from "../csv/header/columns.ts";
import { partOf } from "../csv/header/time.ts";
import { withoutApostrophe } from "../csv/rows/cells.ts";
import { missingTest } from "../missing.ts";

// A log often starts before its receiver has a fix, with blanks or zeros for the place, the time and their qualifiers. Nothing may be decided
// by those, so rows are held until one has real values.

const MAX_ROWS = 1000;
const MAX_CHARACTERS = 1 << 20;
/** Longer than any value that can be read. */
const MAX_VALUE_LENGTH = 120;

/** A row's cells, or undefined if it has the wrong shape. */
type Cells = readonly string[] | undefined;

function isReal(cell: string | undefined): boolean {
  return cell !== undefined && /[1-9]/.test(cell);
}

/** Sets of columns, each of which needs one real value. Rows that a default completes need not wait. */
function awaited(plan: ColumnPlan): number[][] {
  const { defaults } = plan.rules;
  const place = ["latitude", "longitude", "x"].flatMap((name) => plan.columnOf(name)?.index ?? []);
  const dates = plan.columns.filter(
    ({ parameter, mayBeUnix }) => mayBeUnix || (parameter.name === "date" && !defaults.has("date")),
  );
  const utc = plan.texts.flatMap((text, i) => (/\butc\b/.test(text) && partOf(text) !== "zone" ? [i] : []));
  const sets = [defaults.has("latitude") ? [] : place, ...dates.map(({ index }) => [index])];
  return [...sets, plan.columnOf("date") ? [] : utc].filter(({ length }) => length > 0);
}

/** Holds the first rows of an input, until they show enough to decide how it is read. */
export class FirstRows<Row> {
  readonly rows: Row[] = [];
  /** The first of the rows that have the most real values. */
  best: { readonly row: Row; readonly cells: readonly string[]; readonly lacking: number } | undefined;
  /** Whether the rows so far will do, if no more come for now. Only a choice between Unix and GPS time must wait. */
  isEnough = false;
  /** For each column, its first real value, or else its first of any kind. */
  private readonly values: string[] = [];
  private characters = 0;

  /** Returns whether this row has all that the plan waits for. */
  add(row: Row, written: Cells, length: number, plan: ColumnPlan): boolean {
    this.rows.push(row);
    this.characters += length;
    if (!written) return false;
    const isMissing = missingTest(plan.rules.missing);
    const cells = written.map((cell) => (isMissing?.(cell) ? "" : withoutApostrophe(cell).slice(0, MAX_VALUE_LENGTH)));
    const blanks = plan.qualifiers.expected(plan.columns).filter((index) => !cells[index]);
    const lacking = blanks.length + awaited(plan).filter((set) => !set.some((index) => isReal(cells[index]))).length;
    const isBest = !this.best || lacking < this.best.lacking;
    if (isBest) this.best = { row, cells, lacking };
    for (const [index, cell] of cells.entries()) {
      const known = this.values[index];
      if (!known || (isBest && cell !== "") || (!isReal(known) && isReal(cell))) this.values[index] = cell;
    }
    this.isEnough = plan.columns.every(({ mayBeUnix, index }) => !mayBeUnix || isReal(this.values[index]));
    return lacking === 0;
  }

  get isFull(): boolean {
    return this.rows.length >= MAX_ROWS || this.characters >= MAX_CHARACTERS;
  }

  /** A value for each column: the best row's, or else another's. */
  sample(width: number): string[] {
    return Array.from({ length: width }, (_, index) => this.values[index] ?? "");
  }
}
