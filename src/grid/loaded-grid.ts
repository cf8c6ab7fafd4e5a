import { decodeGrid } from "./decode.ts";
import { GridTable } from "./table.ts";

/** A grid file, checked and ready to interpolate. */
export interface LoadedGrid {
  readonly model: string;
  /** In metres. */
  readonly maxError: number;
  readonly rangeError: GridTable;
  readonly refraction: GridTable;
}

/** @throws GridError */
export function loadGrid(bytes: Uint8Array | ArrayBuffer): LoadedGrid {
  const data = decodeGrid(bytes instanceof Uint8Array ? bytes : new Uint8Array(bytes));
  return {
    model: data.model,
    maxError: data.rangeError.maxError,
    rangeError: new GridTable(data.rangeError),
    refraction: new GridTable(data.refraction),
  };
}
