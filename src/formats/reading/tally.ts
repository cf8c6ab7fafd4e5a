import type { Fault } from "../../query/errors.ts";
import type { RowResult } from "../../service/results.ts";
import { placeOf } from "./reading.ts";

const MAX_FAILURES = 10;

/** Counts a batch's results, in a size that does not grow with it. */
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
      if (this.failures.length < MAX_FAILURES)
        this.failures.push({ place: placeOf(line, this.rows), errors: result.errors });
      return;
    }
    this.models.set(result.model, (this.models.get(result.model) ?? 0) + 1);
    if (!result.warnings) return;
    for (const { code, detail } of result.warnings) {
      const known = this.warnings.get(code);
      if (known) known.count++;
      else this.warnings.set(code, { count: 1, place: placeOf(line, this.rows), detail });
    }
  }
}
