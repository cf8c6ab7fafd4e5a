import type { RequestContext } from "./context.ts";
import { etagOf } from "./etag.ts";

/** For replies that use no forecast, which only a release can change. `s-maxage` would switch off the stale part. */
export const CACHE_A_DAY = "public, max-age=86400, stale-while-revalidate=604800";
/** Without it, Cloudflare's cache would serve an expired reply for as long as the Worker fails. */
const STALE_IF_ERROR = "stale-if-error=3600";
/** For what a new run of the forecast could change. Runs come six hours apart. */
export const CACHE_BRIEFLY = `public, max-age=600, stale-while-revalidate=600, ${STALE_IF_ERROR}`;
/** For the forecast before its newest run, which only an operator can change. */
export const CACHE_THE_PAST = `public, max-age=86400, ${STALE_IF_ERROR}`;
export const CACHE_FOREVER = "public, max-age=31536000, immutable";
/** For a listing, whose URLs stop working some time after a release or a new run replaces the files. */
export const CACHE_A_MINUTE = "public, max-age=60";
export const CACHE_RUN_LISTING = `${CACHE_A_MINUTE}, ${STALE_IF_ERROR}`;
export const NO_STORE = "no-store";

/** The headers that every reply has. */
export function headersFor(contentType: string, cacheControl: string): Record<string, string> {
  return {
    "content-type": contentType,
    "cache-control": cacheControl,
    "access-control-allow-origin": "*",
    "access-control-expose-headers": "ETag, Cache-Status, Retry-After",
    "x-content-type-options": "nosniff",
  };
}

/** `W/`, which a compressed reply's ETag has, is ignored, as RFC 9110 asks for this header. */
export function isFresh(asked: Headers, etag: string): boolean {
  const wanted = asked.get("if-none-match");
  return wanted !== null && (wanted.trim() === "*" || wanted.includes(etag));
}

/** A 200, or a 304 if the client has it. */
export function json(c: RequestContext, body: string, cacheControl: string): Response {
  const headers = { ...headersFor("application/json", cacheControl), etag: etagOf(body) };
  return isFresh(c.req.raw.headers, headers.etag)
    ? new Response(null, { status: 304, headers })
    : new Response(body, { headers });
}
