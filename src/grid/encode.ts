import { Packr } from "msgpackr/pack";
import { CHECKSUM_BYTES, seal } from "../support/checksum.ts";
import { FORMAT, FORMAT_VERSION, type GridData, TIMES } from "./format.ts";

export function encodeGrid(grid: GridData): Uint8Array {
  const file = {
    format: FORMAT,
    formatVersion: FORMAT_VERSION,
    times: TIMES,
    ...grid,
    checksum: new Uint8Array(CHECKSUM_BYTES),
  };
  // The checksum is the map's last value, so it is the file's last bytes and covers all the others.
  return seal(Uint8Array.from(new Packr({ useRecords: false, variableMapSize: true }).pack(file)));
}
