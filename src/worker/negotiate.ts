import { parseAccept } from "hono/utils/accept";
import { type Format, formatOfMediaType, MEDIA_TYPES } from "../formats/format.ts";
import type { RequestContext } from "./context.ts";
import { headersFor } from "./responses.ts";

/** The most preferred of our formats that `Accept` names. A wildcard names none. */
export function acceptedFormat(c: RequestContext): Format | undefined {
  const accept = c.req.raw.headers.get("accept");
  if (accept === null || accept === "*/*") return undefined;
  const wanted = parseAccept(accept).filter((entry) => entry.q > 0 && formatOfMediaType(entry.type));
  return wanted.length > 0
    ? formatOfMediaType(wanted.reduce((best, entry) => (entry.q > best.q ? entry : best)).type)
    : undefined;
}

export function negotiatedHeaders(format: Format, cacheControl: string): Record<string, string> {
  const headers = headersFor(MEDIA_TYPES[format], cacheControl);
  headers.vary = "Accept";
  return headers;
}
