// Watches the memory of a Worker's isolate through its inspector.
import { once } from "node:events";

export interface HeapWatch {
  /** Ends the watch. Bytes are those of the heap in use and of array buffers, with garbage not yet collected. */
  stop(): Promise<{ peakBytes: number; samples: number }>;
}

interface HeapUsage {
  readonly usedSize: number;
  readonly embedderHeapUsedSize: number;
  readonly backingStorageSize: number;
}

/** The isolate answers between turns of its event loop, and is asked again as soon as it has. */
export async function watchHeap(inspector: URL): Promise<HeapWatch> {
  const socket = new WebSocket(inspector);
  await once(socket, "open");
  const seen = { peakBytes: 0, samples: 0 };
  let stopped: (() => void) | undefined;
  const ask = (): void => socket.send(JSON.stringify({ id: seen.samples + 1, method: "Runtime.getHeapUsage" }));
  socket.addEventListener("message", ({ data }) => {
    const { result }: { result?: HeapUsage } = JSON.parse(data);
    if (!result) return;
    const bytes = result.usedSize + result.embedderHeapUsedSize + result.backingStorageSize;
    seen.peakBytes = Math.max(seen.peakBytes, bytes);
    seen.samples++;
    if (stopped) stopped();
    else setTimeout(ask, 2);
  });
  ask();
  return {
    async stop() {
      await new Promise<void>((resolve) => {
        stopped = resolve;
      });
      socket.close();
      return seen;
    },
  };
}
