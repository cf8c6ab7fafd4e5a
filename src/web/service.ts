import { describeFaults, type Fault } from "../query/errors.ts";

export interface Failure {
  readonly ok: false;
  /** A sentence for the user. */
  readonly message: string;
  /** Set if the service refused the input, and not merely failed. */
  readonly faults?: readonly Fault[];
}

export type Outcome<Value> = { readonly ok: true; readonly value: Value } | Failure;

/** The part of `/health` that the page reads. */
interface Health {
  readonly forecast?: { readonly id: string };
  readonly covers?: unknown;
  readonly forecastError?: string;
}

const UNREACHABLE: Failure = { ok: false, message: "The service cannot be reached." };

async function failureOf(response: Response): Promise<Failure> {
  if (!response.headers.get("content-type")?.startsWith("application/problem+json")) {
    return { ok: false, message: `The service cannot be reached (HTTP ${response.status}).` };
  }
  const { errors } = (await response.json()) as { errors: Fault[] };
  return { ok: false, message: describeFaults(errors), faults: response.status === 400 ? errors : undefined };
}

/** Requests to the service, each of which cancels the one before. */
export class Channel<Value> {
  private readonly read: (response: Response) => Promise<Value>;
  private readonly patienceMs: number;
  private current: AbortController | undefined;

  constructor(read: (response: Response) => Promise<Value>, patienceMs = 10_000) {
    this.read = read;
    this.patienceMs = patienceMs;
  }

  cancel(): void {
    this.current?.abort();
    this.current = undefined;
  }

  /** Never rejects. Undefined means that the request was cancelled or overtaken. */
  async ask(url: string, init?: RequestInit): Promise<Outcome<Value> | undefined> {
    this.cancel();
    const controller = new AbortController();
    this.current = controller;
    const timer = setTimeout(() => controller.abort(), this.patienceMs);
    let outcome: Outcome<Value>;
    try {
      const response = await fetch(url, { ...init, signal: controller.signal });
      outcome = response.ok ? { ok: true, value: await this.read(response) } : await failureOf(response);
    } catch {
      outcome = UNREACHABLE;
    }
    clearTimeout(timer);
    return this.current === controller ? outcome : undefined;
  }
}

/**
 * The id of the current run and what all the runs cover, or undefined if no forecast is set up. It asks `/health`,
 * because the listing tells of no forecast by a 404, and of a failing one by a 503, which the browser logs as errors.
 */
export async function askForecast(): Promise<Outcome<{ id: string; covers: unknown } | undefined>> {
  const health = (await new Channel<Health>((response) => response.json()).ask("/health")) ?? UNREACHABLE;
  if (!health.ok) return health;
  const { forecast, covers, forecastError } = health.value;
  if (!forecast && forecastError) return { ok: false, message: forecastError };
  return { ok: true, value: forecast && { id: forecast.id, covers } };
}
