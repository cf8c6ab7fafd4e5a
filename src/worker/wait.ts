/**
 * Waits for something that another request does, and gives whether it happened in time. It polls, because a promise
 * belongs to the request that made it: if that request is cancelled, the promise never settles.
 */
export async function waitFor(happened: () => boolean, timeoutMs: number, intervalMs: number): Promise<boolean> {
  for (let waited = 0; !happened(); waited += intervalMs) {
    if (waited >= timeoutMs) return false;
    await scheduler.wait(intervalMs);
  }
  return true;
}
