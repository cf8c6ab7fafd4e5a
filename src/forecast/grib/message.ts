import { ForecastError } from "../../models/forecast/tiles.ts";
import { cutShort, damaged, unsupported } from "./faults.ts";
import type { GribField } from "./field.ts";
import { readGrid } from "./grid.ts";
import { readOrigin, readProduct } from "./identity.ts";
import { Section } from "./section.ts";
import { checkPacking, decodeValues } from "./values.ts";

/** Section 0, which gives the message's length. */
export const INDICATOR_SIZE = 16;
/** A field of GFS at 0.25° takes about 1 MB. */
const MAX_MESSAGE_SIZE = 64 * 2 ** 20;
/** GFS has at most two to a message. A constant field takes 60 bytes of a message, and far more to hold. */
const MAX_FIELDS = 4096;
export const START = "GRIB";
export const END = "7777";
/** A section's length and number. */
const SECTION_HEADER = 5;

/** The sections that may follow each. After 7, a further field repeats from 2, 3 or 4. */
const NEXT_SECTIONS: readonly (readonly number[])[] = [[1], [2, 3], [3], [4], [5], [6], [7], [2, 3, 4]];

/** Code table 6.0. */
const BITMAP = { follows: 0, asBefore: 254, none: 255 };

function textAt(bytes: Uint8Array, at: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + 4));
}

/** The length of the message that begins with these bytes, of which `INDICATOR_SIZE` are enough. */
export function messageLength(bytes: Uint8Array): number {
  if (!START.startsWith(textAt(bytes, 0))) {
    throw new ForecastError(`The data is not a GRIB2 message: it does not begin with "${START}".`);
  }
  if (bytes.length < INDICATOR_SIZE) throw cutShort(bytes.length);
  const indicator = new Section(bytes);
  const edition = indicator.unsigned(8);
  if (edition !== 2) throw unsupported(`GRIB edition ${edition}`, "edition 2");
  const length = indicator.unsigned(9, 8);
  if (length < INDICATOR_SIZE + END.length || length > MAX_MESSAGE_SIZE) {
    throw damaged(`it claims a length of ${length} bytes`);
  }
  return length;
}

function* sectionsOf(message: Uint8Array): Generator<[number, Section]> {
  const end = message.length - END.length;
  if (textAt(message, end) !== END) throw damaged(`it does not end with "${END}"`);
  let last = 0;
  for (let at = INDICATOR_SIZE; at < end; ) {
    const length = new Section(message.subarray(at)).unsigned(1, 4);
    const number = message[at + 4];
    if (length < SECTION_HEADER || length > end - at) {
      throw damaged(`the section after section ${last} claims ${length} bytes, where ${end - at} are left`);
    }
    if (!NEXT_SECTIONS[last].includes(number)) throw damaged(`section ${number} follows section ${last}`);
    yield [number, new Section(message.subarray(at, at + length))];
    last = number;
    at += length;
  }
  if (last !== 7) throw damaged(`it ends after section ${last}`);
}

function readBitmap(section: Section, previous: Uint8Array | undefined): Uint8Array | undefined {
  const kind = section.unsigned(6);
  if (kind === BITMAP.none) return undefined;
  if (kind === BITMAP.follows) return section.bytes.subarray(6);
  if (kind !== BITMAP.asBefore) throw unsupported(`predefined bitmap ${kind}`, "a bitmap in the message");
  if (!previous) throw damaged("it refers to an earlier bitmap, and has none");
  return previous;
}

/**
 * The fields of the message at the start of `bytes`, with their values left packed. Bytes after it are not read.
 * @throws ForecastError if it is cut short or damaged, or its edition, grid or packing is not one that GFS uses.
 */
export function readMessage(bytes: Uint8Array): GribField[] {
  const length = messageLength(bytes);
  if (bytes.length < length) throw cutShort(bytes.length, length);

  const fields: GribField[] = [];
  /** By number. A field is described by the last of each before its data. */
  const latest: Section[] = [];
  let lastBitmap: Uint8Array | undefined;
  for (const [number, section] of sectionsOf(bytes.subarray(0, length))) {
    latest[number] = section;
    if (number !== 7) continue;
    if (fields.length === MAX_FIELDS) throw damaged(`it holds more than ${MAX_FIELDS} fields`);
    const grid = readGrid(latest[3]);
    checkPacking(latest[5]);
    const bitmap = readBitmap(latest[6], lastBitmap);
    lastBitmap = bitmap ?? lastBitmap;
    const packed = { points: grid.columns * grid.rows, packing: latest[5], bitmap, data: section };
    fields.push({
      discipline: bytes[6],
      ...readOrigin(latest[1]),
      ...readProduct(latest[4]),
      grid,
      decode: (into) => decodeValues(packed, into),
    });
  }
  return fields;
}
