import type { Encoded } from "../formats/encode.ts";

/** Two 32-bit multiplicative hashes, in base 32. A validator needs no more, and Web Crypto's digest is asynchronous. */
export function etagOf(body: Encoded): string {
  let a = 0x811c9dc5 | 0;
  let b = body.length;
  for (let i = 0; i < body.length; i++) {
    const code = typeof body === "string" ? body.charCodeAt(i) : body[i];
    a = Math.imul(a ^ code, 0x01000193);
    b = Math.imul(b ^ code, 0x5bd1e995);
    b ^= b >>> 15;
  }
  return `"${(a >>> 2).toString(32)}-${(b >>> 2).toString(32)}"`;
}
