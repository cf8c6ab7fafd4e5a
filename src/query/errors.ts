/** One thing wrong with a query. */
export interface Fault {
  readonly parameter: string;
  /** What was received and what is allowed. */
  readonly detail: string;
}

/** Bad input. `errors` lists every fault that was found, not only the first. */
export class QueryError extends Error {
  override readonly name = "QueryError";
  readonly errors: readonly Fault[];

  constructor(errors: readonly Fault[]) {
    super(describeFaults(errors));
    this.errors = errors;
  }
}

export function describeFaults(faults: readonly Fault[]): string {
  return faults.map((fault) => fault.detail).join(" ");
}

/** Control characters, line separators and changes of writing direction. */
const UNPRINTABLE = /[^ -~\u00a0-\u2027\u202f-\u2065\u206a-\uffff]/g;

/** A user's text, made short and harmless in a terminal or a log. */
export function printable(text: string): string {
  return (text.length > 40 ? `${text.slice(0, 40).replace(/[\ud800-\udbff]$/, "")}…` : text).replace(
    UNPRINTABLE,
    "\ufffd",
  );
}

/** Any value as a message should show it. */
export function show(value: unknown): string {
  if (typeof value === "string") return `"${printable(value)}"`;
  if (typeof value === "number") return String(Number.isInteger(value) ? value : Number(value.toPrecision(10)));
  if (typeof value === "object" && value !== null) return Array.isArray(value) ? "a list" : "an object";
  return printable(String(value));
}
