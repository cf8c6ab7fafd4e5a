/** Waits on the network. It words a failure, and ends a wait that is too long. */
export type Wait = <T>(waiting: Promise<T>) => Promise<T>;

/** Room to grow, since one connection's messages are of about one size. */
const SPARE = 1.1;

/**
 * Memory for one connection's replies, each in turn. A body is read straight into it: as chunks, a run would leave
 * 350 MB of garbage, of which a Worker has no room for much.
 */
export class BodyBuffer {
  private memory = new ArrayBuffer(0);

  /** Reads to the end of a body, but no more than `limit` bytes. They are valid until the next call. */
  async read({ body }: Response, limit: number, wait: Wait): Promise<Uint8Array> {
    // A read takes the memory away and gives it back. After one that failed, its length is 0.
    if (this.memory.byteLength < limit) this.memory = new ArrayBuffer(Math.ceil(SPARE * limit));
    const reader = body?.getReader({ mode: "byob" });
    let filled = 0;
    while (reader && filled < limit) {
      const { done, value } = await wait(reader.read(new Uint8Array(this.memory, filled, limit - filled)));
      if (!value) return new Uint8Array(0);
      this.memory = value.buffer;
      filled += value.length;
      if (done) break;
    }
    return new Uint8Array(this.memory, 0, filled);
  }
}
