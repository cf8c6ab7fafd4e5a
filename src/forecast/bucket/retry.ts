/** R2's codes for an internal error, for being unavailable, and for too many requests to one key. */
const PASSING_CODES = ["10001", "10043", "10058"];

export interface Patience {
  readonly tries: number;
  /** Each wait is twice the one before, less a random part of up to half. */
  readonly firstWaitMs: number;
}

/** A caller is waiting: at most 0.3 s in all. */
export const WHILE_SERVING: Patience = { tries: 5, firstWaitMs: 20 };
/** At least 3 s in all, since a key takes only one write a second. */
export const WHILE_PUBLISHING: Patience = { tries: 7, firstWaitMs: 100 };

/** R2 ends a message with its code in brackets. An error with none is the network's, and may pass too. */
function mayPass(error: unknown): boolean {
  const code = /\((\d+)\)\s*$/.exec(error instanceof Error ? error.message : "")?.[1];
  return code === undefined || code === "0" || PASSING_CODES.includes(code);
}

/** Repeats a call to the bucket while it fails in a way that may pass. */
export async function retried<T>(call: () => Promise<T>, { tries, firstWaitMs } = WHILE_PUBLISHING): Promise<T> {
  for (let tried = 1; ; tried++) {
    try {
      return await call();
    } catch (error) {
      if (tried === tries || !mayPass(error)) throw error;
    }
    const waitMs = firstWaitMs * 2 ** (tried - 1) * (1 - Math.random() / 2);
    await new Promise((resume) => setTimeout(resume, waitMs));
  }
}
