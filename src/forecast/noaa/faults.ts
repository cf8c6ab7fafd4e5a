import { ForecastError } from "../../models/forecast/tiles.ts";
import { retryAfterMs } from "../../support/retry-after.ts";
import { show } from "../../support/wording.ts";

// What can go wrong with one request, and how often each is worth trying again.

/** The wait doubles after each try. */
export const RETRIES = {
  /** A connection that failed, stalled or was cut. */
  broken: { tries: 6, firstWaitMs: 500 },
  /** A server in trouble, or S3's "Slow Down". Every connection waits. */
  busy: { tries: 6, firstWaitMs: 500 },
  /** Too many requests. Every connection waits, in all for longer than the minute that NOMADS counts over. */
  throttled: { tries: 7, firstWaitMs: 1000 },
  /** A whole reply that is not what was asked for. One mirror of several may be at fault, but seldom for a moment. */
  wrong: { tries: 3, firstWaitMs: 500 },
  /** An inventory that does not describe its file. NOAA may be rewriting it, but some stay wrong for good. */
  inventory: { tries: 3, firstWaitMs: 500 },
} as const;

export class RetryableError extends ForecastError {
  readonly kind: keyof typeof RETRIES;
  readonly retryAfterMs: number | undefined;

  constructor(kind: keyof typeof RETRIES, message: string, retryAfterMs?: number) {
    super(message);
    this.kind = kind;
    this.retryAfterMs = retryAfterMs;
  }
}

/** A step that has not appeared yet, or a run that is no longer kept. */
export class MissingFileError extends ForecastError {}

/** An inventory that stayed wrong. Other runs may be sound. */
export class WrongInventoryError extends ForecastError {}

/** Fields that arrived whole, but from which no delays can be made. Other runs may be sound. */
export class BadFieldsError extends ForecastError {}

/** The error for a reply whose status is not the one expected. */
export function refusalOf(url: string, response: Response, now: number): ForecastError {
  const { status } = response;
  const answered = `${url} answered ${status}`;
  const wait = retryAfterMs(response, now);
  // S3 says 403 of a missing file to those who may not list the bucket.
  if (status === 404 || status === 403) return new MissingFileError(`${answered}.`);
  if (status === 302 || status === 429) {
    return new RetryableError("throttled", `${answered}, which NOAA sends to a client that asks too often.`, wait);
  }
  if (status >= 500 || status === 408) return new RetryableError("busy", `${answered}.`, wait);
  if (status === 200) return new RetryableError("wrong", `${answered} with the whole file, ignoring the byte range.`);
  if (status === 416) {
    return new RetryableError("inventory", `${answered}: its inventory has an offset beyond the end of the file.`);
  }
  const location = response.headers.get("location");
  return new ForecastError(
    location ? `${answered}, a redirect to ${show(location)}, which is not followed.` : `${answered}.`,
  );
}
