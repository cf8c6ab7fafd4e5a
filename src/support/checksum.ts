import { sha256 } from "@noble/hashes/sha2.js";

// Stored files end in the SHA-256 of all the bytes before it.

export const CHECKSUM_BYTES = 32;

export function checksumOf(bytes: Uint8Array): Uint8Array {
  return bytes.subarray(-CHECKSUM_BYTES);
}

export function checksumMatches(bytes: Uint8Array): boolean {
  const start = bytes.length - CHECKSUM_BYTES;
  return start >= 0 && sha256(bytes.subarray(0, start)).every((byte, i) => byte === bytes[start + i]);
}

/** Writes the checksum over the last bytes, which were left free for it. */
export function seal<Bytes extends Uint8Array>(bytes: Bytes): Bytes {
  checksumOf(bytes).set(sha256(bytes.subarray(0, -CHECKSUM_BYTES)));
  return bytes;
}
