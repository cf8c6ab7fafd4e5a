// A bundle of its own, so that a visit that needs no tile does not load the reader.
import { currentTile, type OpenedTile } from "../../client/tile-download.ts";
import type { Transport } from "../../client/transport.ts";

const TRANSPORT: Transport = {
  baseUrl: "",
  // Only a tile never changes.
  fetch: (url, init) => fetch(url, { ...init, cache: url.endsWith(".bin") ? "default" : "no-cache" }),
  timeoutMs: 10_000,
  // An answer may be waiting, and the page offers to try again.
  retries: 0,
};

export function loadTile(index: number, atHand: readonly OpenedTile[]): Promise<OpenedTile> {
  return currentTile(TRANSPORT, index, atHand);
}
