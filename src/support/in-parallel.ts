/** Cloudflare lets a Worker wait on six connections at once. */
export const MAX_CONNECTIONS = 6;

/** Works through the items over all connections. After a failure none takes another item. */
export async function inParallel<T>(
  items: readonly T[],
  work: (item: T, connection: number) => Promise<unknown>,
): Promise<void> {
  let next = 0;
  const connections = Array.from({ length: MAX_CONNECTIONS }, async (_, connection) => {
    while (next < items.length) await work(items[next++], connection);
  });
  try {
    await Promise.all(connections);
  } finally {
    next = items.length;
  }
}
