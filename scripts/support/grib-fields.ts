import type { Delays } from "../../src/forecast/delays.ts";
import { GfsImport } from "../../src/forecast/gfs/import.ts";
import type { GribField } from "../../src/forecast/grib/field.ts";
import { scanFields } from "../../src/forecast/grib/scan.ts";
import type { ImportOptions } from "../../src/forecast/plausibility.ts";

/** The fields of a GRIB2 file that is in memory. */
export function fieldsOf(bytes: Uint8Array): GribField[] {
  return [...scanFields((offset, length) => bytes.subarray(offset, offset + length), bytes.length)];
}

export function importFields(fields: Iterable<GribField>, options?: ImportOptions): Delays {
  const run = new GfsImport(options);
  for (const field of fields) run.add(field);
  return run.finish();
}
