// A cacheable reply that is long enough to be sent in either of two codings: a table, a grid or a tile.
import { gzip, gzipResponse, MIN_GZIP_BYTES } from "./compress.ts";
import type { RequestContext } from "./context.ts";
import { isFresh } from "./responses.ts";

/** The bytes as they are sent. */
export interface Representation {
  readonly bytes: Uint8Array;
  readonly gzipped: boolean;
  /** Strong, and of the bytes before any compression. */
  readonly etag: string;
}

export async function represent(bytes: Uint8Array, etag: string, inGzip: boolean): Promise<Representation> {
  const gzipped = inGzip && bytes.length >= MIN_GZIP_BYTES;
  return { bytes: gzipped ? await gzip([bytes]) : bytes, gzipped, etag };
}

type Validator = Pick<Representation, "etag" | "gzipped">;

/** Two codings may not share a strong ETag (RFC 9110, section 8.8.3.3), so gzip's is the weak form of the other's. */
function headersOf({ etag, gzipped }: Validator, common: Record<string, string>): Record<string, string> {
  const vary = common.vary ? `${common.vary}, Accept-Encoding` : "Accept-Encoding";
  return { ...common, vary, etag: gzipped ? `W/${etag}` : etag };
}

/** It names no coding, because a cache copies its headers to whichever copy it holds. */
export function notModified(validator: Validator, common: Record<string, string>): Response {
  return new Response(null, { status: 304, headers: headersOf(validator, common) });
}

/** A 200, or a 304 if the client has the reply in either coding. */
export function send(c: RequestContext, representation: Representation, common: Record<string, string>): Response {
  const { bytes, gzipped, etag } = representation;
  if (isFresh(c.req.raw.headers, etag)) return notModified(representation, common);
  const headers = headersOf(representation, common);
  if (gzipped) return gzipResponse(bytes, headers);
  // The length is for HEAD, whose reply has no body to measure.
  return new Response(bytes, { headers: { ...headers, "content-length": String(bytes.length) } });
}
