import type { Fault } from "../../query/errors.ts";
import type { RowResult } from "../../service/results.ts";

const MAX_FAILURES = 10;

/** Counts a batch's results, in a size that does not grow with it. A place is "line 3", or "row 2" where there are no lines. */
export class Tally {
  /** The rows that each model answered. */
  readonly models = new Map<string, number>();
  /** By code: the rows that have the warning, and the first of them. */
  readonly warnings = new Map<string, { count: number; readonly place: string; readonly detail: string }>();
  /** The first few rows that failed. */
  readonly failures: { readonly place: string; readonly errors: readonly Fault[] }[] = [];
  private rows = 0;

  add(result: RowResult, line: number | undefined): void {
    this.rows++;
    if ("errors" in result) {
      if (this.failures.length < MAX_FAILURES) this.failures.push({ place: this.place(line), errors: result.errors });
      return;
    }
    this.models.set(result.model, (this.models.get(result.model) ?? 0) + 1);
    if (!result.warnings) return;
    for (const { code, detail } of result.warnings) {
      const known = this.warnings.get(code);
      if (known) known.count++;
      else this.warnings.set(code, { count: 1, place: this.place(line), detail });
    }
  }

  /** Of the row that was added last. */
  place(line: number | undefined): string {
    return line === undefined ? `row ${this.rows}` : `line ${line}`;
  }
}
