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
