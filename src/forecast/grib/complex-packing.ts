import {
  bitsAt,
  checkEnds,
  checkedWidth,
  checkReaches,
  DATA_HEADER,
  dataView,
  MAX_NARROW_WIDTH,
  MAX_WIDTH,
  narrowBitsAt,
  type Scaling,
  type Unpack,
} from "./data.ts";
import { damaged } from "./faults.ts";
import type { Section } from "./section.ts";

// Templates 5.2 and 5.3. The values are split into groups, each with its own reference and width. Section 7 lists
// the groups' references, widths and lengths, each list padded to a byte, and then the values of each group.
// In 5.3 those values are first or second differences, and the section begins with what undoes them.

const MAX_UINT32 = 2 ** 32 - 1;

interface Groups {
  readonly references: Uint32Array;
  readonly widths: Uint32Array;
  readonly lengths: Uint32Array;
  readonly referenceBits: number;
  /** The bit at which the first group's values begin. */
  readonly valuesAt: number;
}

interface Differencing {
  /** The first one or two values, as many as the order of the differences; none in template 5.2. */
  readonly first: Float64Array;
  /** Was taken from every difference, so that none is negative. */
  readonly minimum: number;
  /** The bytes that these take. */
  readonly size: number;
}

const NO_DIFFERENCING: Differencing = { first: new Float64Array(), minimum: 0, size: 0 };

function readDifferencing(packing: Section, data: Section): Differencing {
  const order = packing.unsigned(48);
  const size = packing.unsigned(49);
  if (order === 0) return NO_DIFFERENCING;
  if (order > 2) throw damaged(`it claims differences of order ${order}`);
  if (size < 1 || size > 4) throw damaged(`it claims first values of ${size} bytes`);
  const numbers = Float64Array.from({ length: order + 1 }, (_, i) => data.signed(DATA_HEADER + 1 + i * size, size));
  return { first: numbers.slice(0, order), minimum: numbers[order], size: numbers.length * size };
}

function readList(view: DataView, at: number, count: number, bits: number, base = 0, increment = 1): Uint32Array {
  const list = new Uint32Array(count);
  for (let i = 0; i < count; i++) {
    const entry = base + increment * bitsAt(view, at + i * bits, bits);
    if (entry > MAX_UINT32) throw damaged(`it claims a group's width or length of ${entry}`);
    list[i] = entry;
  }
  return list;
}

function totalLength(lengths: Uint32Array): number {
  let total = 0;
  for (let group = 0; group < lengths.length; group++) total += lengths[group];
  return total;
}

function totalBits(lengths: Uint32Array, widths: Uint32Array): number {
  let total = 0;
  for (let group = 0; group < lengths.length; group++) total += lengths[group] * checkedWidth(widths[group]);
  return total;
}

/** Reads the three lists at bit `at`, and checks that their groups hold `count` values and fill the section. */
function readGroups(packing: Section, data: Section, at: number, count: number): Groups {
  const groups = packing.unsigned(32, 4);
  // Lists of no width take no bytes, so reaching their end would not bound the memory taken for them.
  if (groups > Math.min(count, 8 * data.bytes.length)) throw damaged(`it claims ${groups} groups for ${count} values`);
  const [referenceBits, widthBits, lengthBits] = [20, 37, 47].map((octet) => checkedWidth(packing.unsigned(octet)));
  const listSize = (bits: number): number => 8 * Math.ceil((groups * bits) / 8);
  const widthsAt = at + listSize(referenceBits);
  const lengthsAt = widthsAt + listSize(widthBits);
  const valuesAt = lengthsAt + listSize(lengthBits);
  checkReaches(data, valuesAt);

  const view = dataView(data);
  const widths = readList(view, widthsAt, groups, widthBits, packing.unsigned(36));
  const lengths = readList(view, lengthsAt, groups, lengthBits, packing.unsigned(38, 4), packing.unsigned(42));
  if (groups > 0) lengths[groups - 1] = packing.unsigned(43, 4);
  const held = totalLength(lengths);
  if (held !== count) throw damaged(`its groups hold ${held} values and not ${count}`);
  checkEnds(data, valuesAt + totalBits(lengths, widths));
  return { references: readList(view, at, groups, referenceBits), widths, lengths, referenceBits, valuesAt };
}

/** Raising to a power for each group would cost as much as unpacking it. */
const POWERS_OF_TWO = Float64Array.from({ length: MAX_WIDTH + 1 }, (_, bits) => 2 ** bits);

/** Where unpacking has got to. It undoes the differences and scales the values as it goes, in one pass. */
interface Cursor extends Omit<Differencing, "size">, Scaling {
  readonly view: DataView;
  readonly values: Float64Array;
  /** The next bit to read and value to write. */
  at: number;
  point: number;
  /** How many of `first` have been placed. */
  started: number;
  /** The last whole number, and its difference from the one before. */
  readonly sums: Float64Array;
}

/** Any group. Numbers from `missingFrom` up are missing points, which take no part in the differences. */
function unpackGroup(cursor: Cursor, length: number, width: number, base: number, missingFrom: number): void {
  const { view, values, first, sums, reference, binary, decimal } = cursor;
  const order = first.length;
  let { at, point, started } = cursor;
  let value = sums[0];
  let slope = sums[1];
  for (const end = point + length; point < end; point++, at += width) {
    const packed = bitsAt(view, at, width);
    if (packed >= missingFrom) {
      values[point] = Number.NaN;
      continue;
    }
    if (started < order) slope = first[started++] - value;
    else slope = base + packed + (order === 2 ? slope : 0);
    value = slope + (order > 0 ? value : 0);
    values[point] = (value * binary + reference) * decimal;
  }
  cursor.started = started;
  sums[0] = value;
  sums[1] = slope;
}

/** `unpackGroup` for narrow second differences with no missing points, as nearly all of GFS is: twice as fast. */
function unpackPlainGroup(cursor: Cursor, length: number, width: number, base: number): void {
  const { view, values, sums, reference, binary, decimal } = cursor;
  let { at, point } = cursor;
  let value = sums[0];
  let slope = sums[1];
  for (const end = point + length; point < end; point++, at += width) {
    slope += base + narrowBitsAt(view, at, width);
    value += slope;
    values[point] = (value * binary + reference) * decimal;
  }
  sums[0] = value;
  sums[1] = slope;
}

/** Whether a narrow group has no missing point. In a field that has some, most groups still have none. */
function isWhole({ view, at }: Cursor, length: number, width: number, missingFrom: number): boolean {
  for (let bit = at, end = at + length * width; bit < end; bit += width) {
    if (narrowBitsAt(view, bit, width) >= missingFrom) return false;
  }
  return true;
}

/** `missingCodes` is how many of a width's highest numbers mean "missing" (code table 5.5). */
function unpackGroups(cursor: Cursor, groups: Groups, missingCodes: number): void {
  const { references, widths, lengths, referenceBits } = groups;
  for (let group = 0; group < widths.length; group++) {
    const length = lengths[group];
    const width = widths[group];
    const base = references[group] + cursor.minimum;
    // A group of no width is missing as a whole if its reference is such a number.
    const codes = width > 0 ? POWERS_OF_TWO[width] : POWERS_OF_TWO[referenceBits] - references[group];
    const missingFrom = codes - missingCodes;
    const isPlain =
      cursor.started === 2 &&
      width <= MAX_NARROW_WIDTH &&
      (missingCodes === 0 || isWhole(cursor, length, width, missingFrom));
    if (missingFrom <= 0) cursor.values.fill(Number.NaN, cursor.point, cursor.point + length);
    else if (isPlain) unpackPlainGroup(cursor, length, width, base);
    else unpackGroup(cursor, length, width, base, missingFrom);
    cursor.at += length * width;
    cursor.point += length;
  }
}

export function complexUnpacker(packing: Section, data: Section, count: number, scaling: Scaling): Unpack {
  const missingCodes = packing.unsigned(23);
  if (missingCodes > 2) throw damaged(`it claims missing-value management ${missingCodes}`);
  const differencing = packing.unsigned(10, 2) === 3 ? readDifferencing(packing, data) : NO_DIFFERENCING;
  const groups = readGroups(packing, data, 8 * (DATA_HEADER + differencing.size), count);
  const { first, minimum } = differencing;
  const { reference, binary, decimal } = scaling;
  return (values) => {
    const view = dataView(data);
    const sums = new Float64Array(2);
    const at = groups.valuesAt;
    const cursor = { view, values, first, minimum, reference, binary, decimal, at, point: 0, started: 0, sums };
    unpackGroups(cursor, groups, missingCodes);
  };
}
