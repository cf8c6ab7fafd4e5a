import { ForecastError } from "../../models/forecast/tiles.ts";
import { findText, type InputBytes, textAt } from "../input-bytes.ts";
import { locating } from "./faults.ts";
import type { GribField } from "./field.ts";
import { END, INDICATOR_SIZE, messageLength, readMessage, START } from "./message.ts";

/** Of the octet that gives a message's edition. */
const EDITION_AT = 7;
/** An edition is a small number. In text, such as a header that mentions GRIB, no character comes before the tab. */
const TAB = 9;

/** Where the next message starts, from `offset` on. It may be one that the end of the file cuts short. */
export function findMessage(input: InputBytes, offset: number): number | undefined {
  const { read, size } = input;
  if (offset < size && START.startsWith(textAt(input, offset, START.length + 1))) return offset;
  for (let at = findText(input, START, offset); at !== undefined; at = findText(input, START, at + 1)) {
    if (at + EDITION_AT >= size || read(at + EDITION_AT, 1)[0] < TAB) return at;
  }
  return undefined;
}

export interface ScannedMessage {
  readonly offset: number;
  readonly length: number;
  /** They refer to the bytes that were read, so they must be decoded before the next message is taken. */
  readonly fields: readonly GribField[];
}

/**
 * The messages of a file, one at a time. Whatever lies between them is skipped, such as padding or a bulletin's header.
 * @throws ForecastError as `readMessage` does, with the message's place in the file.
 */
export function* scanMessages(input: InputBytes): Generator<ScannedMessage> {
  const { read, size } = input;
  for (let end = 0, number = 1; ; number++) {
    const offset = findMessage(input, end) ?? size;
    if (offset - end >= END.length && textAt(input, offset - END.length, END.length) === END) {
      throw new ForecastError(`Message ${number}, at byte ${end}: The GRIB2 message is cut short: it lacks its start.`);
    }
    if (offset === size) return;
    const readAtMost = (length: number): Uint8Array => read(offset, Math.min(length, size - offset));
    const place = `Message ${number}, at byte ${offset}`;
    const length = locating(place, () => messageLength(readAtMost(INDICATOR_SIZE)));
    yield { offset, length, fields: locating(place, () => readMessage(readAtMost(length))) };
    end = offset + length;
  }
}

/** The fields of all the messages of a file of `size` bytes. */
export function* scanFields(read: InputBytes["read"], size: number): Generator<GribField> {
  for (const { fields } of scanMessages({ read, size })) yield* fields;
}
