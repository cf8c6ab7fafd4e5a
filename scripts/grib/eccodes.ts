import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import type { GribField } from "../../src/forecast/grib/field.ts";

export interface OracleField {
  readonly identity: Partial<GribField> & Pick<GribField, "grid">;
  readonly values: Float64Array;
}

function runDecoder(...args: string[]): Buffer {
  const script = fileURLToPath(new URL("decode.py", import.meta.url));
  try {
    return execFileSync("/usr/bin/python3", ["-B", script, ...args], { maxBuffer: 2 ** 32 });
  } catch (cause) {
    throw new Error(`ecCodes could not read ${args[0]}. On Debian it needs: apt-get install python3-eccodes`, {
      cause,
    });
  }
}

/** Every field of a file, as ecCodes decodes it. */
export function eccodesFields(path: string): OracleField[] {
  const output = runDecoder(path);
  const fields: OracleField[] = [];
  for (let at = 0; at < output.length; ) {
    const start = output.indexOf("\n", at) + 1;
    const identity: OracleField["identity"] = JSON.parse(output.toString("utf8", at, start));
    at = start + Float64Array.BYTES_PER_ELEMENT * identity.grid.columns * identity.grid.rows;
    fields.push({ identity, values: new Float64Array(new Uint8Array(output.subarray(start, at)).buffer) });
  }
  return fields;
}

/** The CPU time that ecCodes takes to decode a file's first message from memory, as the mean of `times`. */
export function eccodesMilliseconds(path: string, times: number): number {
  return Number(runDecoder(path, "--time", String(times)).toString());
}
