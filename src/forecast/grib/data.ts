import { damaged } from "./faults.ts";
import type { Section } from "./section.ts";

// Section 7: the packed numbers of a field.

/** The octets of section 7 before its data. */
export const DATA_HEADER = 5;
/** Some encoders round a section up to whole words. More bytes than that mean that a width or a count is wrong. */
const MAX_PADDING = 7;

/** A packed number `x` stands for `(x * binary + reference) * decimal`. */
export interface Scaling {
  readonly reference: number;
  readonly binary: number;
  readonly decimal: number;
}

/** Fills `values`. It cannot fail: the data was checked when it was made. */
export type Unpack = (values: Float64Array) => void;

export const MAX_WIDTH = 32;
/** The widest number that lies within four bytes wherever it starts. */
export const MAX_NARROW_WIDTH = 25;

export function narrowBitsAt(view: DataView, at: number, width: number): number {
  // In two shifts, since one by 32 would shift by nothing where the width is 0.
  return ((view.getInt32(at >> 3) << (at & 7)) >>> 1) >> (31 - width);
}

/** The unsigned number of `width` bits at bit `at`. The view must go on for four bytes after that number. */
export function bitsAt(view: DataView, at: number, width: number): number {
  if (width <= MAX_NARROW_WIDTH) return narrowBitsAt(view, at, width);
  return narrowBitsAt(view, at, width - 16) * 65_536 + narrowBitsAt(view, at + width - 16, 16);
}

/** Section 7 for `bitsAt`, which reads past a number's end. At least the four bytes of "7777" follow a section. */
export function dataView({ bytes }: Section): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length + 4);
}

/** Checks that section 7 reaches to `bit`. */
export function checkReaches({ bytes }: Section, bit: number): void {
  const needed = Math.ceil(bit / 8);
  if (needed > bytes.length) throw damaged(`its data section needs ${needed} bytes and has ${bytes.length}`);
}

/** Checks that section 7 ends at `bit`. */
export function checkEnds(data: Section, bit: number): void {
  checkReaches(data, bit);
  const spare = data.bytes.length - Math.ceil(bit / 8);
  if (spare > MAX_PADDING) throw damaged(`its data section has ${spare} bytes more than its values fill`);
}

export function checkedWidth(width: number): number {
  if (width > MAX_WIDTH) throw damaged(`it claims numbers of ${width} bits`);
  return width;
}
