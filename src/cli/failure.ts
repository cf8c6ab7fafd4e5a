import { getSystemErrorMap } from "node:util";
import { GridError } from "../grid/format.ts";
import { ForecastError } from "../models/forecast/tiles.ts";
import { QueryError } from "../query/errors.ts";

export const EXIT = { ok: 0, failedRows: 1, misuse: 2 } as const;

/** Stops the command with a message for its user. */
export class CommandError extends Error {}

/** Whoever read the output has seen enough, as `head` does. */
export class ClosedPipe extends Error {}

/** Words a system error as "Cannot read x.csv: no such file or directory." Any other is returned as it is. */
export function explained(error: unknown, action: string): unknown {
  const { code, errno } = error as NodeJS.ErrnoException;
  if (code === "EPIPE") return new ClosedPipe();
  if (errno === undefined) return error;
  const reason = code === "EISDIR" ? "it is a folder" : (getSystemErrorMap().get(errno)?.[1] ?? code);
  return new CommandError(`Cannot ${action}: ${reason}.`);
}

/** One line for each thing that is wrong. Only a fault of our own gets a stack trace. */
export function messagesOf(error: unknown): string[] {
  if (error instanceof QueryError) return error.errors.map((fault) => fault.detail);
  if (error instanceof CommandError || error instanceof ForecastError) return [error.message];
  if (error instanceof GridError) return [`${error.message} Install tropo-delay again, or give --method exact.`];
  return [`This is a bug in tropo. ${error instanceof Error ? error.stack : String(error)}`];
}

export function tell(lines: readonly string[]): void {
  if (lines.length > 0) process.stderr.write(lines.map((line) => `tropo: ${line}\n`).join(""));
}
