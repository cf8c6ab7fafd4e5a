import { abortReason, unlessAborted } from "./abort.ts";
import { ServiceError } from "./service-error.ts";

const SHORTEST_PAUSE_MS = 5000;
const LONGEST_PAUSE_MS = 60_000;

type Task<T> = (signal: AbortSignal) => Promise<T>;

interface Attempt<T> {
  readonly result: Promise<T>;
  readonly controller: AbortController;
  callers: number;
}

interface Failure {
  readonly error: unknown;
  readonly at: number;
  readonly pauseMs: number;
}

/** The pause is as long as the attempt took, so that a network that hangs holds up callers half the time at most. */
function failureOf(error: unknown, startedAt: number): Failure {
  const at = Date.now();
  const asked = error instanceof ServiceError ? (error.retryAfterMs ?? 0) : 0;
  return { error, at, pauseMs: Math.min(Math.max(SHORTEST_PAUSE_MS, at - startedAt, asked), LONGEST_PAUSE_MS) };
}

/** Whether less than this time has passed since an instant. It is false if the clock has been set back past it. */
export function isWithin(milliseconds: number, since: number): boolean {
  const age = Date.now() - since;
  return age >= 0 && age < milliseconds;
}

function isRecent({ at, pauseMs }: Failure): boolean {
  return isWithin(pauseMs, at);
}

/** Downloads by key. Callers who ask for one together share a single attempt, and its result or its failure. */
export class SharedAttempts<T> {
  private readonly running = new Map<string, Attempt<T>>();
  private readonly failures = new Map<string, Failure>();

  /** A signal ends its own caller's wait. The attempt is aborted only when every caller has left. */
  async run(key: string, task: Task<T>, signal: AbortSignal | undefined): Promise<T> {
    if (signal?.aborted) throw abortReason(signal);
    const attempt = this.running.get(key) ?? this.start(key, task);
    attempt.callers++;
    try {
      return await unlessAborted(attempt.result, signal);
    } finally {
      if (--attempt.callers === 0) {
        this.running.delete(key);
        if (signal?.aborted) attempt.controller.abort();
      }
    }
  }

  /** For calls that an app makes at every epoch: shortly after a failure, it rejects at once with the same error. */
  async runUnlessJustFailed(key: string, task: Task<T>, signal: AbortSignal | undefined): Promise<T> {
    const failure = this.failures.get(key);
    if (failure && isRecent(failure)) throw failure.error;
    return this.run(key, task, signal);
  }

  private start(key: string, task: Task<T>): Attempt<T> {
    for (const [each, failure] of this.failures) if (each === key || !isRecent(failure)) this.failures.delete(each);
    const [controller, startedAt] = [new AbortController(), Date.now()];
    const result = task(controller.signal).catch((error: unknown) => {
      if (!controller.signal.aborted) this.failures.set(key, failureOf(error, startedAt));
      throw error;
    });
    const attempt = { result, controller, callers: 0 };
    this.running.set(key, attempt);
    return attempt;
  }
}
