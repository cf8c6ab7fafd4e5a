import type { Exchange } from "../support/connection.ts";

export interface Job extends Exchange {
  readonly kind: string;
  readonly status: number;
  /** Set if every reply is to be checked, and not a sample. */
  readonly checkAll?: true;
  check(body: string): void;
}
