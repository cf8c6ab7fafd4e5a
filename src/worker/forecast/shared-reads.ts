import { waitFor } from "../wait.ts";

/** After this, the request that began a read is taken to have been cancelled. */
const MAX_WAIT_MS = 1500;
const POLL_MS = 5;

interface Read<T> {
  outcome?: PromiseSettledResult<T>;
}

/** Lets requests that need the same thing at once share one read of it. */
export class SharedReads<T> {
  private readonly underWay = new Map<string, Read<T>>();

  async read(key: string, start: () => Promise<T>): Promise<T> {
    const other = this.underWay.get(key);
    if (other) await waitFor(() => other.outcome !== undefined, MAX_WAIT_MS, POLL_MS);
    const outcome = other?.outcome ?? (await this.readAlone(key, start));
    if (outcome.status === "rejected") throw outcome.reason;
    return outcome.value;
  }

  private async readAlone(key: string, start: () => Promise<T>): Promise<PromiseSettledResult<T>> {
    const read: Read<T> = {};
    this.underWay.set(key, read);
    [read.outcome] = await Promise.allSettled([start()]);
    if (this.underWay.get(key) === read) this.underWay.delete(key);
    return read.outcome;
  }
}
