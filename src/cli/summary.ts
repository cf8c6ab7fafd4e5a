import { describeFaults } from "../query/errors.ts";
import type { Batch } from "../service/batch.ts";
import type { RowResult } from "../service/results.ts";
import { counted, grouped } from "./layout.ts";

const MAX_LISTED = 10;

interface WarningCount {
  count: number;
  readonly first: string;
}

/** What to tell the user after a batch, in a size that does not grow with it. */
export class Summary {
  private readonly batch: Batch;
  private readonly failures: string[] = [];
  /** By code, of which there are few. */
  private readonly warnings = new Map<string, WarningCount>();

  constructor(batch: Batch) {
    this.batch = batch;
  }

  add(result: RowResult, line: number | undefined): void {
    if ("errors" in result) {
      if (this.failures.length < MAX_LISTED)
        this.failures.push(`  ${this.place(line)}: ${describeFaults(result.errors)}`);
    } else if (result.warnings) {
      for (const { code, detail } of result.warnings) {
        const known = this.warnings.get(code);
        if (known) known.count++;
        else this.warnings.set(code, { count: 1, first: `${this.place(line)}: ${detail}` });
      }
    }
  }

  /** None if there is nothing to say. */
  lines(): string[] {
    const { rows, failed } = this.batch;
    const lines: string[] = [];
    for (const [code, { count, first }] of this.warnings) {
      lines.push(`Warning ${code} on ${counted(count, "row")}, first at ${first}`);
    }
    if (failed === 0) return lines;
    const rest =
      failed > MAX_LISTED
        ? [`  and ${counted(failed - MAX_LISTED, "more row")}, each with its reason in the output.`]
        : [];
    return [...lines, [`${grouped(failed)} of ${counted(rows, "row")} failed:`, ...this.failures, ...rest].join("\n")];
  }

  private place(line: number | undefined): string {
    return line === undefined ? `row ${this.batch.rows}` : `line ${line}`;
  }
}
