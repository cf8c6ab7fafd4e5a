import { locating } from "./faults.ts";
import type { GribField } from "./field.ts";
import { INDICATOR_SIZE, messageLength, readMessage } from "./message.ts";

/** Gives `length` bytes from `offset`. It may reuse one buffer, if each field is decoded before the next is taken. */
export type ReadBytes = (offset: number, length: number) => Uint8Array;

/**
 * The fields of a file of `size` bytes, holding one message at a time.
 * @throws ForecastError as `readMessage` does, with the message's place in the file.
 */
export function* scanFields(read: ReadBytes, size: number): Generator<GribField> {
  for (let offset = 0, number = 1; offset < size; number++) {
    const readAtMost = (length: number): Uint8Array => read(offset, Math.min(length, size - offset));
    const place = `Message ${number}, at byte ${offset}`;
    const length = locating(place, () => messageLength(readAtMost(INDICATOR_SIZE)));
    yield* locating(place, () => readMessage(readAtMost(length)));
    offset += length;
  }
}
