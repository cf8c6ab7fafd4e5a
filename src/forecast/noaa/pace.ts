export interface Clock {
  /** Unix milliseconds. */
  now(): number;
  /** Ends early, without an error, if the signal aborts. */
  sleep(milliseconds: number, signal: AbortSignal): Promise<void>;
}

export const SYSTEM_CLOCK: Clock = {
  now: () => Date.now(),
  sleep: (milliseconds, signal) =>
    new Promise((resolve) => {
      const timer = setTimeout(wake, milliseconds);
      function wake(): void {
        clearTimeout(timer);
        signal.removeEventListener("abort", wake);
        resolve();
      }
      signal.addEventListener("abort", wake);
    }),
};

/** NOMADS shuts out an address that passes 120. The rest is a margin for delays on the way. */
const MAX_REQUESTS_A_MINUTE = 100;
const MINUTE_MS = 60_000;

/** When the next request to a server may start. All the connections of a download share one. */
export class Pace {
  private readonly clock: Clock;
  /** When the latest requests started, oldest first. */
  private readonly starts: number[] = [];
  private limited: boolean;
  private pausedUntil = 0;

  constructor(root: string, clock: Clock) {
    this.clock = clock;
    this.limited = /(^|\.)noaa\.gov$/.test(new URL(root).hostname);
  }

  /** From now on, keeps to NOMADS's rate. */
  limit(): void {
    this.limited = true;
  }

  pause(milliseconds: number): void {
    this.pausedUntil = Math.max(this.pausedUntil, this.clock.now() + milliseconds);
  }

  /** Resolves when a request may start, and counts it. */
  async turn(signal: AbortSignal): Promise<void> {
    for (;;) {
      signal.throwIfAborted();
      const full = this.limited && this.starts.length === MAX_REQUESTS_A_MINUTE;
      const wait = Math.max(this.pausedUntil, full ? this.starts[0] + MINUTE_MS : 0) - this.clock.now();
      if (wait <= 0) break;
      await this.clock.sleep(wait, signal);
    }
    if (this.starts.push(this.clock.now()) > MAX_REQUESTS_A_MINUTE) this.starts.shift();
  }
}
