import { ForecastError } from "../../models/forecast/tiles.ts";
import { show } from "../../support/wording.ts";
import { BodyBuffer, type Wait } from "./body-buffer.ts";
import { RETRIES, RetryableError, refusalOf, WrongInventoryError } from "./faults.ts";
import type { Clock, Pace } from "./pace.ts";

export interface RequestOptions {
  readonly fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** How long a server may send nothing. */
  readonly timeoutMs?: number;
  readonly onRetry?: (reason: string, waitMs: number) => void;
}

const DEFAULT_TIMEOUT_MS = 20_000;
/** A server that asks for longer is better left until the next scheduled try. */
const MAX_WAIT_MS = 120_000;
/** NOAA's are about 40 kB. */
const MAX_TEXT_BYTES = 256 * 1024;

/** Node hides the reason, such as ECONNREFUSED, in the cause of "fetch failed". */
function reasonOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return (error.cause instanceof Error && error.cause.message) || error.message;
}

/** The requests for one run: paced, timed, and all ended by `close`. */
export class Requests {
  private readonly clock: Clock;
  private readonly options: RequestOptions;
  private readonly pace: Pace;
  private readonly closing = new AbortController();

  constructor(pace: Pace, clock: Clock, options: RequestOptions) {
    this.options = options;
    this.clock = clock;
    this.pace = pace;
  }

  close(): void {
    this.closing.abort();
  }

  /** Repeats `attempt`, with back-off, while it throws a RetryableError. */
  async retrying<T>(attempt: () => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof RetryableError) || this.closing.signal.aborted) throw error;
        await this.backOff(error, tries);
      }
    }
  }

  text(url: string): Promise<string> {
    return this.exchange(url, {}, 200, async (response, wait) => {
      const bytes = await new BodyBuffer().read(response, MAX_TEXT_BYTES + 1, wait);
      if (bytes.length > MAX_TEXT_BYTES) throw new ForecastError(`${url} is too long to be an inventory.`);
      return new TextDecoder().decode(bytes);
    });
  }

  /** Reads `length` bytes, or fewer if the file ends first. */
  range(url: string, offset: number, length: number, buffer: BodyBuffer): Promise<Uint8Array> {
    const asked = `${offset}-${offset + length - 1}`;
    const headers = { range: `bytes=${asked}`, "accept-encoding": "identity" };
    return this.exchange(url, headers, 206, async (response, wait) => {
      const header = response.headers.get("content-range") ?? "";
      const [first, last] = /^bytes (\d+)-(\d+)\//.exec(header)?.slice(1).map(Number) ?? [];
      if (first !== offset || last < first || last >= offset + length) {
        throw new RetryableError("wrong", `${url} sent the range ${show(header)} when asked for bytes ${asked}.`);
      }
      const expected = last - first + 1;
      // Asking for one more reaches the body's end, which frees the connection for the next request.
      const bytes = await buffer.read(response, expected + 1, wait);
      if (bytes.length > expected) throw new RetryableError("wrong", `${url} sent more than the bytes ${asked}.`);
      if (bytes.length < expected) {
        throw new RetryableError("broken", `${url} was cut short after ${bytes.length} of ${expected} bytes.`);
      }
      return bytes;
    });
  }

  private async backOff({ kind, message, retryAfterMs = 0 }: RetryableError, tries: number): Promise<void> {
    if (tries >= RETRIES[kind].tries) {
      const Failure = kind === "inventory" ? WrongInventoryError : ForecastError;
      throw new Failure(`${message} Gave up after ${tries} tries.`);
    }
    if (retryAfterMs > MAX_WAIT_MS) {
      throw new ForecastError(`${message} It asks to be left for ${Math.ceil(retryAfterMs / 1000)} s.`);
    }
    // Jitter keeps connections that failed together from coming back together.
    const wait = Math.max(retryAfterMs, RETRIES[kind].firstWaitMs * 2 ** (tries - 1) * (1 + Math.random() / 4));
    this.options.onRetry?.(message, wait);
    if (kind === "throttled") this.pace.limit();
    if (kind === "throttled" || kind === "busy") this.pace.pause(wait);
    else await this.clock.sleep(wait, this.closing.signal);
  }

  private async exchange<T>(
    url: string,
    headers: Record<string, string>,
    expectedStatus: number,
    read: (response: Response, wait: Wait) => Promise<T>,
  ): Promise<T> {
    await this.pace.turn(this.closing.signal);
    const { fetch = globalThis.fetch, timeoutMs = DEFAULT_TIMEOUT_MS } = this.options;
    const controller = new AbortController();
    const abort = (): void => controller.abort();
    this.closing.signal.addEventListener("abort", abort);

    /** Waits on the network, for no longer than the time-out. */
    async function heard<V>(waiting: Promise<V>, failure: string): Promise<V> {
      const timer = setTimeout(abort, timeoutMs);
      try {
        return await waiting;
      } catch (error) {
        const what = controller.signal.aborted
          ? `sent nothing for ${timeoutMs / 1000} s`
          : `${failure} (${reasonOf(error)})`;
        throw new RetryableError("broken", `${url} ${what}.`);
      } finally {
        clearTimeout(timer);
      }
    }

    try {
      // A cache on the way could remember a 404, or fetch the whole file to serve a range of it.
      const init = { headers, redirect: "manual", cache: "no-store", signal: controller.signal } as const;
      const response = await heard(fetch(url, init), "could not be reached");
      if (response.status !== expectedStatus) throw refusalOf(url, response, this.clock.now());
      return await read(response, (waiting) => heard(waiting, "was cut short"));
    } catch (error) {
      // Drops what is left of the body, which may be a whole file.
      abort();
      throw error;
    } finally {
      this.closing.signal.removeEventListener("abort", abort);
    }
  }
}
