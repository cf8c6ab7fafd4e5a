/**
 * A list of numbers as text that takes about a byte each. Each number is a whole multiple of `step`, and
 * is written as its difference from the one before: the sign in the lowest bit, then five bits a character
 * from the least significant, with a sixth bit set on all characters but the last.
 */
export type Packed = readonly [step: number, text: string];

/** The 64 characters run from ";" to "{" without the backslash, so none needs an escape in a string. */
export const FIRST_CHARACTER = 0x3b;
export const BACKSLASH = 0x5c;
export const MORE = 32;

/** Writes the numbers `stride` apart from `start`, and returns where the next would go. */
export function unpackInto([step, text]: Packed, values: Float64Array, start: number, stride: number): number {
  let at = start;
  let level = 0;
  let bits = 0;
  let shift = 0;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const digit = code - FIRST_CHARACTER - (code > BACKSLASH ? 1 : 0);
    bits |= (digit & (MORE - 1)) << shift;
    shift += 5;
    if (digit >= MORE) continue;
    level += (bits >> 1) ^ -(bits & 1);
    values[at] = level * step;
    at += stride;
    bits = 0;
    shift = 0;
  }
  return at;
}

export function unpack(packed: Packed): Float64Array {
  const values = new Float64Array(packed[1].length);
  return values.subarray(0, unpackInto(packed, values, 0, 1));
}
