// An isolate has 128 MB for all its requests. Each batch, table or series says what it holds, and waits if that does not fit.
import { Refusal } from "./problem.ts";
import { waitFor } from "./wait.ts";

const MIB = 2 ** 20;
/** A request that holds more is large. */
const SMALL_BYTES = MIB;
/**
 * What all requests may hold together, by the kind of request that asks for more. The steps leave room for large
 * requests to finish, and for small ones to pass them. The isolate's code and its cache of tiles take 30 MB more.
 */
const LIMITS = { becomingLarge: 40 * MIB, large: 54 * MIB, small: 62 * MIB };
/** For a request that is the only large one. The limits on a body, its tiles and its reply come to 76 MiB. */
const ALONE_LIMIT = 80 * MIB;

const MAX_WAIT_MS = 5000;
const POLL_MS = 25;
const RETRY_AFTER_SECONDS = 5;
const HEARTBEAT_MS = 500;
/** The runtime drops a cancelled request without running its `finally`. Its timers stop too, which shows that it has gone. */
const GONE_MS = 4000;
/** A request whose client has neither sent nor read for this long gives its memory up to one that is waiting. */
const MAX_SILENCE_MS = 3000;

interface Share {
  bytes: number;
  /** For memory. */
  waiting: boolean;
  aliveAt: number;
}

/** Oldest first. They are plain numbers, so a request that has gone keeps nothing else alive. */
const shares = new Set<Share>();

const isLarge = ({ bytes }: Share): boolean => bytes > SMALL_BYTES;

export const lengthOf = (parts: readonly Uint8Array[]): number => parts.reduce((sum, part) => sum + part.length, 0);

function liveShares(): Share[] {
  for (const share of shares) if (Date.now() - share.aliveAt > GONE_MS) shares.delete(share);
  return [...shares];
}

function busy(reason: string): Refusal {
  const detail = `${reason} Try again in ${RETRY_AFTER_SECONDS} seconds.`;
  return new Refusal(503, [{ parameter: "request", detail }], { "retry-after": String(RETRY_AFTER_SECONDS) });
}

/** One request's share of the isolate's memory. */
export class RequestMemory {
  /** Whether a reply's body has taken the share over. */
  sending = false;
  private readonly share: Share = { bytes: 0, waiting: false, aliveAt: Date.now() };
  private readonly heartbeat = setInterval(() => this.beat(), HEARTBEAT_MS);
  /** Set while the request waits for its client. */
  private silence: { readonly since: number; readonly giveUp: (refusal: Refusal) => void } | undefined = undefined;

  /**
   * Sets what the request holds, or is about to. It waits briefly if there is no room for more.
   * @throws Refusal
   */
  async hold(bytes: number): Promise<void> {
    const { share } = this;
    this.beat();
    // The room is taken in the same turn in which it is found, before another request can find it too.
    const take = (): boolean => {
      share.waiting = bytes > share.bytes && !this.hasRoomFor(bytes);
      if (!share.waiting) share.bytes = bytes;
      return !share.waiting;
    };
    await waitFor(() => take() || this.isDeadlocked(), MAX_WAIT_MS, POLL_MS);
    if (share.waiting) throw busy("The service is busy with other large requests.");
  }

  /** Until `heardClient`, the client is silent. If that lasts while another request waits for memory, `giveUp` is called. */
  awaitClient(giveUp: (refusal: Refusal) => void): void {
    this.silence = { since: Date.now(), giveUp };
  }

  heardClient(): void {
    this.silence = undefined;
  }

  /** A reply's body, which gives up each part as it is sent and releases the share at its end. */
  send(parts: Uint8Array[]): ReadableStream<Uint8Array> {
    this.sending = true;
    this.share.bytes = lengthOf(parts);
    return new ReadableStream<Uint8Array>({
      pull: (controller) => {
        const part = parts.shift();
        if (!part) {
          this.release();
          return controller.close();
        }
        this.share.bytes -= part.length;
        controller.enqueue(part);
        this.awaitClient((refusal) => {
          parts.length = 0;
          this.release();
          controller.error(refusal);
        });
      },
      cancel: () => this.release(),
    });
  }

  release(): void {
    clearInterval(this.heartbeat);
    shares.delete(this.share);
  }

  private beat(): void {
    const { share, silence } = this;
    share.aliveAt = Date.now();
    shares.add(share);
    const isSilent = silence && share.aliveAt - silence.since >= MAX_SILENCE_MS;
    if (isSilent && liveShares().some(({ waiting }) => waiting)) {
      silence.giveUp(busy("The connection paused while other requests were waiting for its memory."));
    }
  }

  private hasRoomFor(bytes: number): boolean {
    const others = liveShares().filter((share) => share !== this.share);
    const total = others.reduce((sum, share) => sum + share.bytes, bytes);
    if (bytes <= SMALL_BYTES) return total <= LIMITS.small;
    if (!others.some(isLarge)) return total <= ALONE_LIMIT;
    return total <= (isLarge(this.share) ? LIMITS.large : LIMITS.becomingLarge);
  }

  /** When every large request waits for the others, the youngest gives way. */
  private isDeadlocked(): boolean {
    const large = liveShares().filter(isLarge);
    return large.at(-1) === this.share && large.every(({ waiting }) => waiting);
  }
}

/** Gives some work a share, and releases it when the work ends or its reply has been sent. */
export async function withMemory<T>(work: (memory: RequestMemory) => Promise<T>): Promise<T> {
  const memory = new RequestMemory();
  try {
    return await work(memory);
  } finally {
    if (!memory.sending) memory.release();
  }
}
