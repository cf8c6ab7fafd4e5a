import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { checkDelays } from "../../src/forecast/file/check-delays.ts";
import { GFS_FIELDS } from "../../src/forecast/gfs/fields.ts";
import { encodeMessage, globalGrid, packValues } from "../support/grib-encoder.ts";
import { fieldsOf, importFields } from "../support/grib-fields.ts";
import { inventedGfsFile } from "../support/invented-gfs.ts";
import type { Random } from "./random.ts";
import type { Target } from "./run.ts";

const FOLDER = new URL("../../test/forecast/grib/fixtures/", import.meta.url);
const MESSAGES = readdirSync(FOLDER)
  .filter((name) => name.endsWith(".grib2"))
  .map((name) => readFileSync(new URL(name, FOLDER)));
const EDGES = [0, 1, 2, 3, 25, 26, 32, 33, 127, 128, 254, 255];
/** Sections 0 to 6 of these messages lie within this many bytes. */
const HEADERS = 210;

const SPACING = 90;
const STEP = fieldsOf(inventedGfsFile({ run: 0, step: 0, spacing: SPACING }).bytes).filter((field) =>
  GFS_FIELDS.some(({ matches }) => matches(field)),
);

/** Mostly overwrites, since any change of length is caught before the sections are read. */
function damage(message: Uint8Array, random: Random): Uint8Array {
  if (random.oneIn(8)) return random.mutateBytes(message, [[0], [255, 255, 255, 255], [0x37, 0x37, 0x37, 0x37]]);
  const bytes = Uint8Array.from(message);
  for (let edits = random.below(4); edits > 0; edits--) {
    const at = random.below(random.oneIn(3) ? bytes.length : Math.min(HEADERS, bytes.length));
    bytes[at] = random.oneIn(2) ? random.pick(EDGES) : random.below(256);
  }
  return bytes;
}

function decodeAll(bytes: string | Uint8Array): void {
  for (const field of fieldsOf(Buffer.from(bytes))) {
    const points = field.grid.columns * field.grid.rows;
    const into = new Float64Array(points).fill(Number.POSITIVE_INFINITY);
    const isUntouched = (value: number): boolean => value === Number.POSITIVE_INFINITY;
    try {
      assert.equal(field.decode(into).length, points);
    } catch (error) {
      assert.ok(into.every(isUntouched), "part of a damaged field was written");
      throw error;
    }
    assert.ok(into.every((value) => Number.isFinite(value) || Number.isNaN(value)));
  }
}

/** One of a step's messages: with values anywhere in their range, or else with damaged bytes. */
function someField(random: Random): Uint8Array {
  const field = random.pick(STEP);
  const [least, most] = GFS_FIELDS.find(({ matches }) => matches(field))?.range ?? [0, 0];
  const wild = (): number => random.pick([least, most, 0, least + ((most - least) * random.below(1000)) / 1000]);
  const packed = packValues(
    field.decode().map((value) => (random.oneIn(10) ? wild() : value)),
    2,
  );
  const fields = [{ ...field, levelType: field.levelType ?? 0, levelValue: field.levelValue ?? 0, packed }];
  const message = encodeMessage({ run: 0, step: 0, grid: globalGrid(SPACING), fields });
  return random.oneIn(3) ? damage(message, random) : message;
}

/** The message takes the place of the step's own. Whatever is imported must be fit to write. */
function importWith(bytes: string | Uint8Array, random: Random): void {
  const given = fieldsOf(Buffer.from(bytes));
  const replaced = GFS_FIELDS.filter(({ matches }) => given.some(matches));
  const others = STEP.filter((field) => !replaced.some(({ matches }) => matches(field)));
  const delays = importFields([...given, ...others], { force: random.oneIn(2) });
  assert.doesNotThrow(() => checkDelays(delays));
  for (const part of ["hydrostatic", "wet"] as const) {
    const perNode = delays[part].heights.length;
    const falls = delays.steps[0][part].every((value, i, all) => i % perNode === 0 || value <= all[i - 1]);
    assert.ok(falls, `the ${part} delay rises with height`);
  }
}

export const GRIB_TARGETS: readonly Target[] = [
  { name: "GRIB2", input: (random) => damage(random.pick(MESSAGES), random), run: decodeAll },
  { name: "GFS fields", input: someField, run: importWith },
];
