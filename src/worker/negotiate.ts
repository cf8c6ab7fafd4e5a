import { BATCH_FORMATS, type BatchFormat, FORMATS, type Format, MEDIA_TYPES } from "../formats/format.ts";
import { preferredFormat } from "./accept.ts";
import { headersFor } from "./responses.ts";

/** For an answer or a table. */
export function acceptedFormat(asked: Headers): Format {
  const accept = asked.get("accept");
  return accept === null || accept === "*/*" ? "json" : preferredFormat(accept, FORMATS);
}

/** Where the header leaves the choice open, a batch is answered in its own format. */
export function acceptedBatchFormat(asked: Headers, input: BatchFormat): BatchFormat {
  const accept = asked.get("accept");
  return accept === null || accept === "*/*" ? input : preferredFormat(accept, [...new Set([input, ...BATCH_FORMATS])]);
}

export function negotiatedHeaders(format: Format, cacheControl: string): Record<string, string> {
  const headers = headersFor(MEDIA_TYPES[format], cacheControl);
  headers.vary = "Accept";
  return headers;
}
