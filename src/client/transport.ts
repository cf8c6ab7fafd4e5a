import { describeFaults, type Fault, QueryError } from "../query/errors.ts";
import { retryAfterMs } from "../support/retry-after.ts";
import { abortReason, sleep, unlessAborted } from "./abort.ts";
import { ServiceError } from "./service-error.ts";

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export interface Transport {
  readonly baseUrl: string;
  readonly fetch: Fetch;
  readonly timeoutMs: number;
  readonly retries: number;
}

export interface Call<T> {
  readonly path: string;
  /** JSON, sent by POST. */
  readonly body?: string;
  readonly accept?: string;
  readonly signal: AbortSignal | undefined;
  /** Reads and checks a 200. Whatever it throws counts as a reply damaged on the way, and is tried again. */
  read(response: Response): Promise<T>;
}

const FIRST_BACKOFF_MS = 250;
/** A caller is not kept waiting longer than this between tries. It gets the error, with the service's figure. */
const MAX_WAIT_MS = 30_000;
const TRANSIENT_STATUSES = [408, 429, 500, 502, 503, 504];

async function refusal(response: Response): Promise<Error> {
  const { status } = response;
  const problem = (await response.json().catch(() => undefined)) as { errors?: unknown } | undefined;
  const listed: unknown[] = Array.isArray(problem?.errors) ? problem.errors : [];
  const errors = listed.filter((entry): entry is Fault => typeof (entry as Partial<Fault> | null)?.detail === "string");
  if (status === 400 && errors.length > 0) return new QueryError(errors);
  const message = `The service answered ${status}. ${describeFaults(errors)}`.trim();
  return new ServiceError(message, { status, errors, retryAfterMs: retryAfterMs(response) });
}

async function exchange<T>({ baseUrl, fetch }: Transport, call: Call<T>, signal: AbortSignal): Promise<T> {
  const { path, body, accept = "application/json" } = call;
  const init: RequestInit =
    body === undefined
      ? { signal, headers: { accept } }
      : { signal, headers: { accept, "content-type": "application/json" }, method: "POST", body };
  const response = await fetch(baseUrl + path, init).catch((cause: unknown) => {
    throw new ServiceError(`The service at ${baseUrl || "/"} could not be reached.`, { cause });
  });
  if (!response.ok) throw await refusal(response);
  return call.read(response).catch((cause: unknown) => {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new ServiceError(`The service's reply was cut off or damaged: ${reason}`, { cause });
  });
}

/** The time-out covers the reply's body as well as its headers. */
async function attempt<T>(transport: Transport, call: Call<T>): Promise<T> {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(), transport.timeoutMs);
  try {
    return await unlessAborted(
      unlessAborted(exchange(transport, call, controller.signal), controller.signal),
      call.signal,
    );
  } catch (error) {
    const timedOut = controller.signal.aborted;
    controller.abort();
    throw timedOut ? new ServiceError(`The service did not answer within ${transport.timeoutMs} ms.`) : error;
  } finally {
    clearTimeout(timer);
  }
}

/** Every route is a pure function of its request, so a POST is as safe to repeat as a GET. */
export async function send<T>(transport: Transport, call: Call<T>): Promise<T> {
  for (let tries = 0; ; tries++) {
    if (call.signal?.aborted) throw abortReason(call.signal);
    try {
      return await attempt(transport, call);
    } catch (error) {
      if (!(error instanceof ServiceError) || tries >= transport.retries) throw error;
      if (error.status !== undefined && !TRANSIENT_STATUSES.includes(error.status)) throw error;
      if ((error.retryAfterMs ?? 0) > MAX_WAIT_MS) throw error;
      // Jitter keeps clients that failed together from coming back together.
      const backoff = Math.min(FIRST_BACKOFF_MS * 2 ** tries, MAX_WAIT_MS) * (0.5 + Math.random() / 2);
      await sleep(Math.max(error.retryAfterMs ?? 0, backoff), call.signal);
    }
  }
}

/** A reader for a JSON reply that must have `key`. A captive portal answers 200 too. */
export function jsonWith<T>(key: keyof T & string): (response: Response) => Promise<T> {
  return async (response) => {
    const value: unknown = await response.json();
    if (typeof value !== "object" || value === null || !(key in value)) throw new Error(`it has no ${key}.`);
    return value as T;
  };
}

/** Whether a listing's URL stays on the service when joined to any base URL. After a base of "/", "//host" would not. */
export function isPath(url: unknown): url is string {
  return typeof url === "string" && /^\/(?![/\\])\S*$/.test(url);
}
