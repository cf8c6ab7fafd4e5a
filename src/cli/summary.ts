import { describeFaults } from "../query/errors.ts";
import type { RowResult } from "../service/results.ts";
import { counted, grouped } from "./layout.ts";

const MOST_LISTED = 10;

interface WarningCount {
  count: number;
  readonly first: string;
}

/** What to tell the user after a batch, in a size that does not grow with it. */
export class Summary {
  private rows = 0;
  private failed = 0;
  private readonly failures: string[] = [];
  private readonly notices: string[] = [];
  /** By code, of which there are few. */
  private readonly warnings = new Map<string, WarningCount>();

  notice(text: string): void {
    this.notices.push(text);
  }

  add(result: RowResult, line: number | undefined): void {
    this.rows++;
    if ("errors" in result) {
      if (++this.failed <= MOST_LISTED) this.failures.push(`  ${this.place(line)}: ${describeFaults(result.errors)}`);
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
    const lines = [...this.notices];
    for (const [code, { count, first }] of this.warnings) {
      lines.push(`Warning ${code} on ${counted(count, "row")}, first at ${first}`);
    }
    if (this.failed === 0) return lines;
    const rest =
      this.failed > MOST_LISTED
        ? [`  and ${counted(this.failed - MOST_LISTED, "more row")}, each with its reason in the output.`]
        : [];
    return [
      ...lines,
      [`${grouped(this.failed)} of ${counted(this.rows, "row")} failed:`, ...this.failures, ...rest].join("\n"),
    ];
  }

  private place(line: number | undefined): string {
    return line === undefined ? `row ${this.rows}` : `line ${line}`;
  }
}
