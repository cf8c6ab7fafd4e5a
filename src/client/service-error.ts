import type { Fault } from "../query/errors.ts";

interface Particulars {
  readonly status?: number | undefined;
  readonly errors?: readonly Fault[] | undefined;
  readonly retryAfterMs?: number | undefined;
  readonly cause?: unknown;
}

/** The service could not be reached, or gave no usable reply. Bad input is a `QueryError` instead. */
export class ServiceError extends Error {
  override readonly name = "ServiceError";
  /** Undefined if no reply came, or it could not be read. */
  readonly status: number | undefined;
  readonly errors: readonly Fault[];
  /** How long the service asked to be left alone. */
  readonly retryAfterMs: number | undefined;

  constructor(message: string, { status, errors = [], retryAfterMs, cause }: Particulars = {}) {
    super(message, { cause });
    this.status = status;
    this.errors = errors;
    this.retryAfterMs = retryAfterMs;
  }
}
