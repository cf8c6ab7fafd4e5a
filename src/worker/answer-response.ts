// The reply to a single look-up. The runtime takes longer to check seven headers given as text than the look-up takes
// to compute, but it copies those of a `Response` unchecked. So one is kept for each kind of reply, and only its ETag
// is set. It has no body, and so belongs to no request.
import type { Encoded } from "../formats/encode.ts";
import type { Format } from "../formats/format.ts";
import { CACHE_BYPASSED } from "./edge-cache.ts";
import { etagOf } from "./etag.ts";
import { negotiatedHeaders } from "./negotiate.ts";
import { isFresh } from "./responses.ts";

/** All that an answer's headers depend on, but its ETag. */
interface Kind {
  readonly format: Format;
  readonly cacheControl: string;
  readonly traced: boolean;
}

interface Template extends Kind {
  readonly response: Response;
  /** The response's own. */
  readonly headers: Headers;
}

/** At most 18: three formats and three lifetimes, traced or not. */
const templates: Template[] = [];

function templateOf({ format, cacheControl, traced }: Kind): Template {
  for (const kept of templates) {
    if (kept.format === format && kept.cacheControl === cacheControl && kept.traced === traced) return kept;
  }
  const response = new Response(null, { headers: negotiatedHeaders(format, cacheControl) });
  const template = { format, cacheControl, traced, response, headers: response.headers };
  // A trace's reply promises this header. It is never in the Cache API, where a hit costs more than the trace.
  if (traced) template.headers.set("cache-status", CACHE_BYPASSED);
  templates.push(template);
  return template;
}

/** A 200, or a 304 if the client has it. Nothing may wait between setting the shared ETag and copying it. */
export function answerResponse(asked: Headers, body: Encoded, kind: Kind): Response {
  const etag = etagOf(body);
  const { response, headers } = templateOf(kind);
  headers.set("etag", etag);
  return isFresh(asked, etag) ? new Response(null, { status: 304, headers }) : new Response(body, response);
}
