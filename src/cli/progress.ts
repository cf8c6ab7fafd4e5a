import type { Batch } from "../service/batch.ts";
import { counted, grouped } from "../support/wording.ts";
import { isStandardOutput } from "./io/output.ts";

const INTERVAL_MS = 200;
export const CLEAR_LINE = "\r\x1b[K";

/** Whether a line of standard error can be written over. */
export function isTerminal(): boolean {
  return process.stderr.isTTY === true && process.env.TERM !== "dumb";
}

/** One line on the terminal that counts rows. A log or a pipe gets nothing. */
export class Progress {
  private readonly batch: Batch;
  private readonly size: number | undefined;
  private readonly enabled: boolean;
  private bytes = 0;
  private due = performance.now() + INTERVAL_MS;
  private shown = false;

  /** `size` is the input's, if it is known, and `outputPath` where the rows go. */
  constructor(batch: Batch, size: number | undefined, outputPath: string | undefined) {
    this.batch = batch;
    this.size = size;
    const amongRows = isStandardOutput(outputPath) && process.stdout.isTTY;
    this.enabled = isTerminal() && !amongRows;
  }

  advance(bytes: number): void {
    this.bytes += bytes;
    if (!this.enabled || performance.now() < this.due) return;
    this.due = performance.now() + INTERVAL_MS;
    this.shown = true;
    const { rows, failed } = this.batch;
    const share = this.size ? `${Math.floor((100 * this.bytes) / this.size)} %, ` : "";
    process.stderr.write(
      `${CLEAR_LINE}${share}${counted(rows, "row")}${failed > 0 ? `, ${grouped(failed)} failed` : ""}`,
    );
  }

  clear(): void {
    if (this.shown) process.stderr.write(CLEAR_LINE);
    this.shown = false;
  }
}
