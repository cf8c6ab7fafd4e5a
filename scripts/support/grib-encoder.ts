import type { GribGrid } from "../../src/forecast/grib/field.ts";
import { joinBytes } from "../../src/support/bytes.ts";

// Writes GRIB2 as GFS does, for tests and benchmarks: grid 3.0, product 4.0, and packing 5.3 with second differences.

export interface FieldToEncode {
  readonly category: number;
  readonly number: number;
  readonly levelType: number;
  /** A whole number. */
  readonly levelValue: number;
  /** From `packValues`. */
  readonly packed: Uint8Array;
}

export interface MessageToEncode {
  /** Unix milliseconds. */
  readonly run: number;
  /** Hours. */
  readonly step: number;
  readonly grid: GribGrid;
  readonly fields: readonly FieldToEncode[];
  /** NCEP unless given. */
  readonly centre?: number;
}

const NCEP = 7;
const MISSING = 255;
/** Groups take each length from this in turn, through all that `LENGTH_BITS` can add. */
const MIN_GROUP = 8;
const LENGTH_BITS = 5;
const WIDTH_BITS = 5;

/** A number as `size` octets, with a sign bit if it is negative. */
function octets(value: number, size: number): number[] {
  const bytes = Array.from({ length: size }, (_, i) => Math.floor(Math.abs(value) / 256 ** (size - 1 - i)) % 256);
  if (value < 0) bytes[0] |= 0x80;
  return bytes;
}

function section(number: number, head: (number | number[])[], body: Uint8Array = new Uint8Array()): Uint8Array {
  const start = head.flat();
  return joinBytes([Uint8Array.from([...octets(5 + start.length + body.length, 4), number, ...start]), body]);
}

function widthOf(value: number): number {
  return 32 - Math.clz32(value);
}

class BitWriter {
  private readonly bytes: Uint8Array;
  private at = 0;

  constructor(maxBits: number) {
    this.bytes = new Uint8Array(Math.ceil(maxBits / 8));
  }

  write(value: number, width: number): void {
    for (let left = width; left > 0; ) {
      const room = 8 - (this.at & 7);
      const taken = Math.min(room, left);
      left -= taken;
      this.bytes[this.at >>> 3] |= ((value >>> left) & ((1 << taken) - 1)) << (room - taken);
      this.at += taken;
    }
  }

  /** Writes a list, padded to a byte. */
  writeList(values: readonly number[], width: number): void {
    for (const value of values) this.write(value, width);
    this.at = 8 * Math.ceil(this.at / 8);
  }

  finish(): Uint8Array {
    return this.bytes.subarray(0, Math.ceil(this.at / 8));
  }
}

function bitmapSection(values: Float64Array): Uint8Array {
  const bits = new BitWriter(values.length);
  for (const value of values) bits.write(Number.isNaN(value) ? 0 : 1, 1);
  return section(6, [0], bits.finish());
}

/** The least and the most of `values` from `start` up to `end`. */
function extent(values: Int32Array, start: number, end: number): [number, number] {
  let [least, most] = [values[start], values[start]];
  for (let i = start; i < end; i++) {
    least = Math.min(least, values[i]);
    most = Math.max(most, values[i]);
  }
  return [least, most];
}

/** Sections 5 to 7 for three or more values, rounded to `decimals`. NaN is a missing point, and makes a bitmap. */
export function packValues(values: Float64Array, decimals: number): Uint8Array {
  const present = values.some(Number.isNaN) ? values.filter((value) => !Number.isNaN(value)) : values;
  const count = present.length;
  const factor = 10 ** decimals;
  const whole = new Int32Array(count);
  for (let i = 0; i < count; i++) whole[i] = Math.round(present[i] * factor);
  // The reference is stored as a 32-bit float, which holds any multiple of 256 that 32-bit integers reach.
  const reference = 256 * Math.floor(extent(whole, 0, count)[0] / 256);

  const differences = new Int32Array(count);
  for (let i = 2; i < count; i++) differences[i] = whole[i] - 2 * whole[i - 1] + whole[i - 2];
  const [minimum, maximum] = extent(differences, 2, count);
  differences.fill(minimum, 0, 2);

  const groups: { start: number; end: number; least: number; width: number }[] = [];
  for (let start = 0, end = 0; start < count; start = end) {
    end = Math.min(count, start + MIN_GROUP + (groups.length % 2 ** LENGTH_BITS));
    const [least, most] = extent(differences, start, end);
    groups.push({ start, end, least, width: widthOf(most - least) });
  }

  const referenceBits = Math.max(1, widthOf(maximum - minimum));
  const bits = new BitWriter(32 * count + 64 * groups.length + 24);
  bits.writeList(
    groups.map(({ least }) => least - minimum),
    referenceBits,
  );
  bits.writeList(
    groups.map(({ width }) => width),
    WIDTH_BITS,
  );
  bits.writeList(
    groups.map(({ start, end }) => Math.max(0, end - start - MIN_GROUP)),
    LENGTH_BITS,
  );
  for (const { start, end, least, width } of groups) {
    for (let i = start; i < end; i++) bits.write(differences[i] - least, width);
  }

  const float = new DataView(new ArrayBuffer(4));
  float.setFloat32(0, reference);
  const scaling = [...octets(float.getUint32(0), 4), ...octets(0, 2), ...octets(decimals, 2), referenceBits, 0];
  const noMissingCodes = octets(0, 9);
  const widths = [0, WIDTH_BITS];
  const lengths = [...octets(MIN_GROUP, 4), 1, ...octets(count - groups[groups.length - 1].start, 4), LENGTH_BITS];
  const grouping = [1, ...noMissingCodes, ...octets(groups.length, 4), ...widths, ...lengths];
  const firstValues = [whole[0] - reference, whole[1] - reference, minimum].map((value) => octets(value, 4));
  return joinBytes([
    section(5, [octets(count, 4), octets(3, 2), scaling, grouping, 2, 4]),
    present === values ? section(6, [MISSING]) : bitmapSection(values),
    section(7, firstValues, bits.finish()),
  ]);
}

/** From the north pole and Greenwich, as GFS's are. */
export function globalGrid(spacing: number): GribGrid {
  const [columns, rows] = [Math.round(360 / spacing), Math.round(180 / spacing) + 1];
  return { columns, rows, firstLatitude: 90, lastLatitude: -90, firstLongitude: 0, lastLongitude: 360 - spacing };
}

function gridSection(grid: GribGrid): Uint8Array {
  const { columns, rows, firstLatitude, lastLatitude, firstLongitude, lastLongitude } = grid;
  const angles = (...degrees: number[]): number[] => degrees.flatMap((angle) => octets(Math.round(angle * 1e6), 4));
  const sphere = [6, ...octets(0, 15)];
  const hasIncrements = 48;
  return section(3, [
    [0, ...octets(columns * rows, 4), 0, 0, ...octets(0, 2)],
    sphere,
    [...octets(columns, 4), ...octets(rows, 4), ...octets(0, 8)],
    angles(firstLatitude, firstLongitude),
    hasIncrements,
    angles(lastLatitude, lastLongitude),
    angles(((lastLongitude - firstLongitude + 360) % 360) / (columns - 1)),
    angles(Math.abs(lastLatitude - firstLatitude) / (rows - 1)),
    lastLatitude > firstLatitude ? 0x40 : 0,
  ]);
}

function productSection({ category, number, levelType, levelValue }: FieldToEncode, step: number): Uint8Array {
  const gfsForecast = [2, 0, 96, 0, 0, 0];
  const hours = [1, ...octets(step, 4)];
  const surfaces = [levelType, 0, ...octets(levelValue, 4), MISSING, ...octets(0, 5)];
  return section(4, [octets(0, 4), category, number, gfsForecast, hours, surfaces]);
}

/** A message as pieces to be joined, which share the fields' packed bytes. */
export function messageParts({ run, step, grid, fields, centre = NCEP }: MessageToEncode): Uint8Array[] {
  const date = new Date(run);
  const day = [...octets(date.getUTCFullYear(), 2), date.getUTCMonth() + 1, date.getUTCDate()];
  const time = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  const text = new TextEncoder();
  const parts = [
    section(1, [octets(centre, 2), octets(0, 2), [2, 1, 1], day, time, [0, 1]]),
    gridSection(grid),
    ...fields.flatMap((field) => [productSection(field, step), field.packed]),
    text.encode("7777"),
  ];
  const length = parts.reduce((sum, part) => sum + part.length, 16);
  return [Uint8Array.from([...text.encode("GRIB"), 0, 0, 0, 2, ...octets(length, 8)]), ...parts];
}

export function encodeMessage(message: MessageToEncode): Uint8Array<ArrayBuffer> {
  return joinBytes(messageParts(message));
}
