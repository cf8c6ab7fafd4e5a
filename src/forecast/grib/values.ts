import { complexUnpacker } from "./complex-packing.ts";
import { bitsAt, checkEnds, checkedWidth, DATA_HEADER, dataView, type Scaling, type Unpack } from "./data.ts";
import { damaged, templateName, unsupported } from "./faults.ts";
import type { Section } from "./section.ts";

/** Code table 5.0. */
const SIMPLE = 0;
const SUPPORTED = [SIMPLE, 2, 3];
const PACKING_NAMES: Readonly<Record<number, string>> = {
  1: "matrix",
  4: "IEEE floating-point",
  40: "JPEG 2000",
  41: "PNG",
  42: "CCSDS",
  50: "simple spectral",
  51: "complex spectral",
  61: "logarithmic",
  200: "run-length",
  40000: "JPEG 2000",
  40010: "PNG",
  50001: "second-order",
  50002: "second-order",
};

/** The sections that hold a field's values. */
export interface PackedField {
  readonly points: number;
  readonly packing: Section;
  /** A bit for each point, set where it has a value. */
  readonly bitmap: Uint8Array | undefined;
  readonly data: Section;
}

/** Refuses a section 5 that cannot be decoded here. */
export function checkPacking(packing: Section): void {
  const template = packing.unsigned(10, 2);
  if (SUPPORTED.includes(template)) return;
  throw unsupported(
    templateName(PACKING_NAMES[template], "packing", `5.${template}`),
    "simple and complex packing (templates 5.0, 5.2 and 5.3)",
  );
}

function hasValue(bitmap: Uint8Array, point: number): boolean {
  return (bitmap[point >>> 3] & (0x80 >>> (point & 7))) !== 0;
}

function countValues({ points, bitmap }: PackedField): number {
  if (!bitmap) return points;
  if (bitmap.length * 8 < points) throw damaged(`its bitmap covers ${bitmap.length * 8} of ${points} points`);
  let count = 0;
  for (let point = 0; point < points; point++) if (hasValue(bitmap, point)) count++;
  return count;
}

/** Moves the first `count` values to their points, from the end so that none is overwritten. */
function spread(values: Float64Array, count: number, bitmap: Uint8Array): void {
  for (let point = values.length - 1; point >= 0; point--) {
    values[point] = hasValue(bitmap, point) ? values[--count] : Number.NaN;
  }
}

function simpleUnpacker(packing: Section, data: Section, count: number, scaling: Scaling): Unpack {
  const { reference, binary, decimal } = scaling;
  const width = checkedWidth(packing.unsigned(20));
  const view = dataView(data);
  checkEnds(data, 8 * DATA_HEADER + count * width);
  return (values) => {
    for (let i = 0; i < count; i++) {
      values[i] = (bitsAt(view, 8 * DATA_HEADER + i * width, width) * binary + reference) * decimal;
    }
  };
}

function isConstant({ packing, data }: PackedField): boolean {
  if (packing.unsigned(20) !== 0) return false;
  if (packing.unsigned(10, 2) === SIMPLE) return true;
  return packing.unsigned(32, 4) === 0 || data.bytes.length === DATA_HEADER;
}

function unpacker(field: PackedField, count: number): Unpack {
  const { packing, data } = field;
  const reference = packing.float(12);
  if (!Number.isFinite(reference)) throw damaged("its reference value is not a number");
  if (count === 0) return () => {};
  if (isConstant(field)) {
    checkEnds(data, 8 * DATA_HEADER);
    // NCEP's encoder stores a constant as it is, whatever the decimal scale says. ecCodes 2.28 scales it in error.
    return (values) => values.fill(reference);
  }
  const binary = 2 ** packing.signed(16, 2);
  const decimal = 10 ** -packing.signed(18, 2);
  if (![binary, decimal].every((factor) => factor > 1e-60 && factor < 1e60)) {
    throw damaged("its scale factors are out of range");
  }
  const prepare = packing.unsigned(10, 2) === SIMPLE ? simpleUnpacker : complexUnpacker;
  return prepare(packing, data, count, { reference, binary, decimal });
}

export function decodeValues(field: PackedField, into?: Float64Array): Float64Array {
  const { points, bitmap } = field;
  const count = countValues(field);
  const claimed = field.packing.unsigned(6, 4);
  if (claimed !== count) throw damaged(`it claims ${claimed} values for ${count} points`);
  const unpack = unpacker(field, count);

  const values = into && into.length >= points ? into.subarray(0, points) : new Float64Array(points);
  unpack(values.subarray(0, count));
  if (bitmap) spread(values, count, bitmap);
  return values;
}
