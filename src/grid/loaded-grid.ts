import { decodeGrid } from "./decode.ts";
import { GridError } from "./format.ts";
import { GridTable } from "./table.ts";

/** A grid file, checked and ready to interpolate. */
export interface LoadedGrid {
  readonly model: string;
  /** In metres. */
  readonly maxError: number;
  readonly rangeError: GridTable;
  readonly refraction: GridTable;
}

/** A `trusted` file's checksum is not checked. @throws GridError */
export function loadGrid(bytes: Uint8Array | ArrayBuffer, origin?: "trusted"): LoadedGrid {
  if (typeof bytes?.byteLength !== "number")
    throw new GridError("A grid is opened from its bytes: a Uint8Array or an ArrayBuffer.");
  const view = ArrayBuffer.isView(bytes)
    ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength)
    : new Uint8Array(bytes);
  const data = decodeGrid(view, origin);
  return {
    model: data.model,
    maxError: data.rangeError.maxError,
    rangeError: new GridTable(data.rangeError),
    refraction: new GridTable(data.refraction),
  };
}
