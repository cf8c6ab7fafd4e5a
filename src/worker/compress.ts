import { parseAccept } from "hono/utils/accept";
import type { BatchFormat } from "../formats/format.ts";
import type { RequestContext } from "./context.ts";

const COMPRESSED_BY_CLOUDFLARE: Readonly<Record<BatchFormat, boolean>> = {
  json: true,
  jsonl: false,
  csv: false,
  msgpack: false,
};

/** A shorter body fits one packet as it is. */
export const MIN_GZIP_BYTES = 1400;

/** RFC 9110, section 8.4.1.3. */
export function isGzip(coding: string): boolean {
  return /^(?:x-)?gzip$/i.test(coding);
}

/** Whether a long reply in this format goes to this client in gzip (RFC 9110, section 12.5.3). */
export function wantsGzip(c: RequestContext, format: BatchFormat): boolean {
  if (COMPRESSED_BY_CLOUDFLARE[format]) return false;
  const { cf, headers } = c.req.raw;
  // Cloudflare puts its own value in the header, and keeps the client's here.
  const original = cf?.clientAcceptEncoding;
  const codings = parseAccept(typeof original === "string" ? original : (headers.get("accept-encoding") ?? ""));
  const weightOf = (named: (coding: string) => boolean): number =>
    (codings.find(({ type }) => named(type)) ?? codings.find(({ type }) => type === "*"))?.q ?? 0;
  const gzip = weightOf(isGzip);
  return gzip > 0 && gzip >= weightOf((coding) => coding.toLowerCase() === "identity");
}

export async function gzip(parts: readonly Uint8Array[]): Promise<Uint8Array<ArrayBuffer>> {
  const { readable, writable } = new CompressionStream("gzip");
  const write = async (): Promise<void> => {
    const writer = writable.getWriter();
    for (const part of parts) await writer.write(part);
    await writer.close();
  };
  const [compressed] = await Promise.all([new Response(readable).arrayBuffer(), write()]);
  return new Uint8Array(compressed);
}

/** Without `encodeBody`, the runtime would take `Content-Encoding` as an order, and compress the bytes again. */
export function gzipResponse(compressed: Uint8Array | ReadableStream, headers: Record<string, string>): Response {
  const described: Record<string, string> = { ...headers, "content-encoding": "gzip" };
  if (compressed instanceof Uint8Array) described["content-length"] = String(compressed.length);
  return new Response(compressed, { headers: described, encodeBody: "manual" });
}
