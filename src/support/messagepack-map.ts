import { Unpackr } from "msgpackr/unpack";
import { INCOMPLETE, scanValue, UNSUPPORTED } from "./messagepack-scan.ts";

// Reading a stored file that is one plain MessagePack map.

export function isMap(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Bounded, so that no sum or product of a file's numbers can overflow. */
export function isNumber(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) < 1e9;
}

/** Where the first key is, if the bytes start a map. */
export function firstKeyAt(bytes: Uint8Array): number | undefined {
  if ((bytes[0] & 0xf0) === 0x80) return 1;
  if (bytes[0] === 0xde) return 3;
  return bytes[0] === 0xdf ? 5 : undefined;
}

/** The errors that a format gives for its own files. */
export interface MapFaults {
  truncated(length: number): Error;
  damaged(what: string): Error;
}

/** For bytes that start a map. Its `bin` values are views of them. */
export function unpackMap(bytes: Uint8Array, faults: MapFaults): Record<string, unknown> {
  const end = scanValue(bytes, 0);
  if (end === INCOMPLETE) throw faults.truncated(bytes.length);
  if (end === UNSUPPORTED || end < bytes.length) throw faults.damaged("it is not one plain MessagePack map");
  try {
    // A view of its own, because msgpackr attaches a property to what it is given.
    return new Unpackr({ useRecords: false, mapsAsObjects: true, int64AsType: "number" }).unpack(bytes.subarray());
  } catch {
    throw faults.damaged("its MessagePack cannot be read");
  }
}
