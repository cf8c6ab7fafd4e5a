import { parseAccept } from "hono/utils/accept";
import { type BatchFormat, FORMATS, type Format, formatOfMediaType, MEDIA_TYPES } from "../formats/format.ts";
import type { RequestContext } from "./context.ts";
import { headersFor } from "./responses.ts";

/** The most preferred of `formats` that `Accept` names. A wildcard names none. */
export function acceptedAmong<F extends BatchFormat>(formats: readonly F[], c: RequestContext): F | undefined {
  const accept = c.req.raw.headers.get("accept");
  if (accept === null || accept === "*/*") return undefined;
  const wanted = parseAccept(accept).filter((entry) => entry.q > 0 && formatOfMediaType(entry.type, formats));
  return wanted.length > 0
    ? formatOfMediaType(wanted.reduce((best, entry) => (entry.q > best.q ? entry : best)).type, formats)
    : undefined;
}

export function acceptedFormat(c: RequestContext): Format | undefined {
  return acceptedAmong(FORMATS, c);
}

export function negotiatedHeaders(format: Format, cacheControl: string): Record<string, string> {
  const headers = headersFor(MEDIA_TYPES[format], cacheControl);
  headers.vary = "Accept";
  return headers;
}
