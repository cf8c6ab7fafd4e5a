import type { Context } from "hono";

/** Both are optional: the worker runs without them. */
export interface Bindings {
  readonly RATE_LIMITER?: RateLimit;
  readonly VERSION?: WorkerVersionMetadata;
}

export interface Environment {
  Bindings: Bindings;
}

export type RequestContext = Context<Environment>;
