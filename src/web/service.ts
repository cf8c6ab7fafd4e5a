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
export interface Health {
  readonly forecast?: { readonly id: string };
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

/** One route of the service, of whose replies only the last one asked for counts. */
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
