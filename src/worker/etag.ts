import type { Encoded } from "../formats/encode.ts";

const QUOTE = 0x22;
const DASH = 0x2d;
/** The least number with six digits in base 32. */
const SIX_DIGITS = 32 ** 5;

/** The result of the last `hash`. */
const hashes = new Uint32Array(2);

/** Two 32-bit multiplicative hashes. A validator needs no more, and Web Crypto's digest is asynchronous. */
function hash(codes: Uint8Array): void {
  const length = codes.length | 0;
  let a = 0x811c9dc5 | 0;
  let b = length;
  let top = 0;
  for (let i = 0; i < length; i++) {
    a = Math.imul(a ^ codes[i], 0x01000193);
    // Each product is mixed with its top bits in the next step, where that need not wait for the code.
    b = Math.imul(b ^ codes[i] ^ top, 0x5bd1e995);
    top = b >>> 15;
  }
  hashes[0] = a;
  hashes[1] = b ^ top;
}

/** The character code of the digit in base 32 that starts at a bit. */
function digit(number: number, bit: number): number {
  const value = (number >>> bit) & 31;
  return value + (value < 10 ? 0x30 : 0x57);
}

/** The hashes' top 30 bits in base 32. Most have six digits, and are spelt in one piece, which is much quicker. */
export function etagOf(body: Encoded): string {
  hash(typeof body === "string" ? new TextEncoder().encode(body) : body);
  const a = hashes[0] >>> 2;
  const b = hashes[1] >>> 2;
  if (a < SIX_DIGITS || b < SIX_DIGITS) return `"${a.toString(32)}-${b.toString(32)}"`;
  // biome-ignore format: a line for each hash
  return String.fromCharCode(
    QUOTE, digit(a, 25), digit(a, 20), digit(a, 15), digit(a, 10), digit(a, 5), digit(a, 0),
    DASH, digit(b, 25), digit(b, 20), digit(b, 15), digit(b, 10), digit(b, 5), digit(b, 0), QUOTE,
  );
}
