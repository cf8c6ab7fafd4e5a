import { bitsAt } from "./bits.ts";
import { checkEnds, checkedWidth, checkReaches, DATA_HEADER, dataView, type Scaling, type Unpack } from "./data.ts";
import { damaged } from "./faults.ts";
import type { Section } from "./section.ts";

// Templates 5.2 and 5.3. The values are split into groups, each with its own reference and width. Section 7 lists
// the groups' references, widths and lengths, each list padded to a byte, and then the values of each group.
// In 5.3 those values are first or second differences, and the section begins with what undoes them.

/** The three lists that describe the groups. Positions are in bits. */
class Groups {
  readonly count: number;
  readonly valuesAt: number;
  readonly view: DataView;
  private readonly referencesAt: number;
  private readonly referenceBits: number;
  private readonly widthsAt: number;
  private readonly widthBits: number;
  private readonly widthBase: number;
  private readonly lengthsAt: number;
  private readonly lengthBits: number;
  private readonly lengthBase: number;
  private readonly lengthIncrement: number;
  private readonly lastLength: number;

  constructor(packing: Section, view: DataView, at: number) {
    this.view = view;
    this.referenceBits = checkedWidth(packing.unsigned(20));
    this.count = packing.unsigned(32, 4);
    this.widthBase = packing.unsigned(36);
    this.widthBits = checkedWidth(packing.unsigned(37));
    this.lengthBase = packing.unsigned(38, 4);
    this.lengthIncrement = packing.unsigned(42);
    this.lastLength = packing.unsigned(43, 4);
    this.lengthBits = checkedWidth(packing.unsigned(47));

    const listSize = (bits: number): number => 8 * Math.ceil((this.count * bits) / 8);
    this.referencesAt = at;
    this.widthsAt = at + listSize(this.referenceBits);
    this.lengthsAt = this.widthsAt + listSize(this.widthBits);
    this.valuesAt = this.lengthsAt + listSize(this.lengthBits);
  }

  reference(group: number): number {
    return bitsAt(this.view, this.referencesAt + group * this.referenceBits, this.referenceBits);
  }

  width(group: number): number {
    return this.widthBase + bitsAt(this.view, this.widthsAt + group * this.widthBits, this.widthBits);
  }

  /** How many numbers a group's values could be. For a group of no width, those from its reference to the highest. */
  codeCount(group: number): number {
    const width = this.width(group);
    return width > 0 ? 2 ** width : 2 ** this.referenceBits - this.reference(group);
  }

  length(group: number): number {
    if (group === this.count - 1) return this.lastLength;
    const scaled = bitsAt(this.view, this.lengthsAt + group * this.lengthBits, this.lengthBits);
    return this.lengthBase + this.lengthIncrement * scaled;
  }
}

interface Differencing {
  /** The first one or two values, as many as the order of the differences; none in template 5.2. */
  readonly first: readonly number[];
  /** Was taken from every difference, so that none is negative. */
  readonly minimum: number;
  /** The bytes that these take. */
  readonly size: number;
}

const NO_DIFFERENCING: Differencing = { first: [], minimum: 0, size: 0 };

function readDifferencing(packing: Section, data: Section): Differencing {
  const order = packing.unsigned(48);
  const size = packing.unsigned(49);
  if (order === 0) return NO_DIFFERENCING;
  if (order > 2) throw damaged(`it claims differences of order ${order}`);
  if (size < 1 || size > 4) throw damaged(`it claims first values of ${size} bytes`);
  const numbers = Array.from({ length: order + 1 }, (_, i) => data.signed(DATA_HEADER + 1 + i * size, size));
  return { first: numbers.slice(0, order), minimum: numbers[order], size: numbers.length * size };
}

function checkGroups(groups: Groups, data: Section, count: number): void {
  if (groups.count > count) throw damaged(`it claims ${groups.count} groups for ${count} values`);
  checkReaches(data, groups.valuesAt);
  let values = 0;
  let bits = 0;
  for (let group = 0; group < groups.count; group++) {
    const length = groups.length(group);
    values += length;
    bits += length * checkedWidth(groups.width(group));
  }
  if (values !== count) throw damaged(`its groups hold ${values} values and not ${count}`);
  checkEnds(data, groups.valuesAt + bits);
}

/**
 * Unpacks, sums and scales in one pass, which takes half the time of three.
 * `missingCodes` is how many of a width's highest numbers mean "missing" (code table 5.5).
 */
function unpackGroups(
  groups: Groups,
  { first, minimum }: Differencing,
  missingCodes: number,
  { reference, binary, decimal }: Scaling,
  values: Float64Array,
): void {
  const { view } = groups;
  const order = first.length;
  let at = groups.valuesAt;
  let point = 0;
  let started = 0;
  let value = 0;
  let slope = 0;
  for (let group = 0; group < groups.count; group++) {
    const width = groups.width(group);
    const base = groups.reference(group) + minimum;
    const missingFrom = missingCodes === 0 ? Number.POSITIVE_INFINITY : groups.codeCount(group) - missingCodes;
    for (const end = point + groups.length(group); point < end; point++, at += width) {
      const packed = bitsAt(view, at, width);
      // Missing points take no part in the differences.
      if (packed >= missingFrom) {
        values[point] = Number.NaN;
        continue;
      }
      if (started < order) slope = first[started++] - value;
      else if (order === 2) slope += base + packed;
      else slope = base + packed;
      value = order === 0 ? slope : value + slope;
      values[point] = (value * binary + reference) * decimal;
    }
  }
}

export function complexUnpacker(packing: Section, data: Section, count: number, scaling: Scaling): Unpack {
  const missingCodes = packing.unsigned(23);
  if (missingCodes > 2) throw damaged(`it claims missing-value management ${missingCodes}`);
  const differencing = packing.unsigned(10, 2) === 3 ? readDifferencing(packing, data) : NO_DIFFERENCING;
  const groups = new Groups(packing, dataView(data), 8 * (DATA_HEADER + differencing.size));
  checkGroups(groups, data, count);
  return (values) => unpackGroups(groups, differencing, missingCodes, scaling, values);
}
