import { bytesToHex } from "@noble/hashes/utils.js";
import type { Encoded } from "../formats/encode.ts";
import type { Format } from "../formats/format.ts";
import { wantsGzip } from "./compress.ts";
import type { RequestContext } from "./context.ts";
import { etagOf } from "./etag.ts";
import { GRID_LISTINGS } from "./grids.ts";
import { logError } from "./log.ts";
import { negotiatedHeaders } from "./negotiate.ts";
import { type Representation, represent, send } from "./representation.ts";
import { CACHE_FOREVER, NO_STORE } from "./responses.ts";

/** Values of `Cache-Status` (RFC 9211). */
const CACHE_HIT = "tropo-delay; hit";
const CACHE_MISSED = "tropo-delay; fwd=miss";
export const CACHE_BYPASSED = "tropo-delay; fwd=bypass";

/** A reply that is worth keeping. */
export interface Entry {
  readonly route: string;
  /** All that the body depends on: the inputs as they were understood, and the forecast's runs. */
  readonly key: unknown;
  readonly format: Format;
  readonly cacheControl: string;
}

/** The deployed version stands for the models' code: any change to one is a new version. */
async function keyFor(c: RequestContext, { route, key, format }: Entry, inGzip: boolean): Promise<string> {
  const release = [c.env.VERSION?.id, GRID_LISTINGS.map((grid) => grid.sha256)];
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(JSON.stringify([release, key])));
  // The format and the coding are in the key because the Cache API cannot be relied on to honour Vary.
  const file = `${bytesToHex(new Uint8Array(digest))}.${format}${inGzip ? ".gz" : ""}`;
  return new URL(`/cached${route}/${file}`, c.req.url).href;
}

/** It is stored as opaque bytes. With `Content-Encoding`, every hit would be inflated and compressed again. */
async function write(key: string, { bytes, gzipped, etag }: Representation, cacheControl: string): Promise<void> {
  const type = gzipped ? "application/gzip" : "application/octet-stream";
  await caches.default.put(
    key,
    new Response(bytes, { headers: { "content-type": type, "cache-control": cacheControl, etag } }),
  );
}

function writeLater(c: RequestContext, route: string, writing: Promise<void>): void {
  c.executionCtx.waitUntil(writing.catch((error) => logError("cache-write-failed", route, error)));
}

async function read(key: string): Promise<Representation | undefined> {
  const hit = await caches.default.match(key);
  const etag = hit?.headers.get("etag");
  if (!hit?.ok || !etag) return undefined;
  // Read whole, so that an entry that breaks off midway is computed afresh, not passed on.
  const bytes = new Uint8Array(await hit.arrayBuffer());
  return { bytes, gzipped: hit.headers.get("content-type") === "application/gzip", etag };
}

/**
 * Serves from the Cache API, or computes and stores.
 * A cache that fails or is absent costs only the computing.
 */
export async function cached(c: RequestContext, entry: Entry, compute: () => Promise<Encoded>): Promise<Response> {
  const { route, format, cacheControl } = entry;
  const inGzip = wantsGzip(c, format);
  const key = await keyFor(c, entry, inGzip);
  const headers = negotiatedHeaders(format, cacheControl);
  let usable = typeof caches !== "undefined" && cacheControl !== NO_STORE;
  try {
    const hit = usable ? await read(key) : undefined;
    if (hit) return send(c, hit, { ...headers, "cache-status": CACHE_HIT });
  } catch (error) {
    logError("cache-read-failed", route, error);
    usable = false;
  }

  const body = await compute();
  const bytes = typeof body === "string" ? new TextEncoder().encode(body) : body;
  const fresh = await represent(bytes, etagOf(bytes), inGzip);
  if (usable) writeLater(c, route, write(key, fresh, cacheControl));
  return send(c, fresh, { ...headers, "cache-status": usable ? CACHE_MISSED : CACHE_BYPASSED });
}

/** The free plan allows a request 50 calls of the Cache API. A table takes two for itself. */
const MAX_CALLS = 48;

/** One request's use of the data centre's cache, for bytes that never change. A cache that fails is passed over. */
export class ImmutableCache {
  private readonly c: RequestContext;
  private readonly route: string;
  private callsLeft = typeof caches === "undefined" ? 0 : MAX_CALLS;

  constructor(c: RequestContext, route: string) {
    this.c = c;
    this.route = route;
  }

  /** Undefined on a miss, or if `open` refuses what was stored. */
  async get<T>(name: string, open: (bytes: Uint8Array<ArrayBuffer>) => T): Promise<T | undefined> {
    if (this.callsLeft-- <= 0) return undefined;
    try {
      const hit = await caches.default.match(this.keyOf(name));
      return hit?.ok ? open(new Uint8Array(await hit.arrayBuffer())) : undefined;
    } catch (error) {
      logError("cache-read-failed", this.route, error);
      return undefined;
    }
  }

  put(name: string, bytes: Uint8Array): void {
    if (this.callsLeft-- <= 0) return;
    const entry = { bytes, gzipped: false, etag: `"${name}"` };
    writeLater(this.c, this.route, write(this.keyOf(name), entry, CACHE_FOREVER));
  }

  private keyOf(name: string): string {
    return new URL(`/cached/${name}`, this.c.req.url).href;
  }
}
