import { MAX_WIDTH } from "./bits.ts";
import { damaged } from "./faults.ts";
import type { Section } from "./section.ts";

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
