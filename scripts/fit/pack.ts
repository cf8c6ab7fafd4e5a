import { BACKSLASH, FIRST_CHARACTER, MORE, type Packed } from "../../src/atmosphere/packing.ts";

function character(digit: number): string {
  const code = FIRST_CHARACTER + digit;
  return String.fromCharCode(code >= BACKSLASH ? code + 1 : code);
}

/** The inverse of `unpack`, to within half a step. */
export function pack(values: Iterable<number>, step: number): Packed {
  let text = "";
  let previous = 0;
  for (const value of values) {
    const level = Math.round(value / step);
    if (!(Math.abs(level) < 2 ** 28)) throw new RangeError(`Cannot pack ${value} in steps of ${step}.`);
    const change = level - previous;
    let bits = change < 0 ? -2 * change - 1 : 2 * change;
    for (; bits >= MORE; bits >>= 5) text += character(MORE + (bits % MORE));
    text += character(bits);
    previous = level;
  }
  return [step, text];
}
