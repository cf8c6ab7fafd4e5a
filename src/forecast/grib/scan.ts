import { ForecastError } from "../../models/forecast/tiles.ts";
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
    let length: number;
    let fields: GribField[];
    try {
      length = messageLength(readAtMost(INDICATOR_SIZE));
      fields = readMessage(readAtMost(length));
    } catch (error) {
      if (!(error instanceof ForecastError)) throw error;
      throw new ForecastError(`Message ${number}, at byte ${offset}: ${error.message}`);
    }
    yield* fields;
    offset += length;
  }
}
