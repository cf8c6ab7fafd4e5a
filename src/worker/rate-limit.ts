import type { RequestContext } from "./context.ts";
import { logError } from "./log.ts";
import { problem } from "./problem.ts";

/** The period of the rate limit in wrangler.toml. */
const RETRY_AFTER_SECONDS = 10;

/** A 429 if this client is over the limit. A limiter that fails or is absent lets everyone through. */
export async function overLimit(c: RequestContext, route: string): Promise<Response | undefined> {
  try {
    const outcome = await c.env.RATE_LIMITER?.limit({ key: c.req.header("cf-connecting-ip") ?? "unknown" });
    if (outcome?.success !== false) return undefined;
  } catch (error) {
    logError("rate-limiter-failed", route, error);
    return undefined;
  }
  const detail = `Too many batches and tables from this address. Try again in ${RETRY_AFTER_SECONDS} seconds.`;
  return problem(429, [{ parameter: "request", detail }], { "retry-after": String(RETRY_AFTER_SECONDS) });
}
