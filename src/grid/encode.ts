import { sha256 } from "@noble/hashes/sha2.js";
import { Packr } from "msgpackr/pack";
import { CHECKSUM_BYTES, FORMAT, FORMAT_VERSION, type GridData, TIMES } from "./format.ts";

export function encodeGrid(grid: GridData): Uint8Array {
  const file = {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    times: TIMES,
    ...grid,
    checksum: new Uint8Array(CHECKSUM_BYTES),
  };
  const bytes = Uint8Array.from(new Packr({ useRecords: false, variableMapSize: true }).pack(file));
  // The checksum is the map's last value, so it is the file's last bytes and covers all the others.
  bytes.set(sha256(bytes.subarray(0, -CHECKSUM_BYTES)), bytes.length - CHECKSUM_BYTES);
  return bytes;
}
