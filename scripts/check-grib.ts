// Checks the GRIB2 reader against ecCodes on real files, and the fields that a forecast needs against NOAA's
// inventories: npm run check:grib -- DIR
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fieldName, GFS_FIELDS } from "../src/forecast/gfs/fields.ts";
import { eccodesFields } from "./grib/eccodes.ts";
import { fieldsOf } from "./support/grib-fields.ts";

/** Files whose names match must be refused, in these words. */
const REFUSALS: readonly (readonly [name: RegExp, message: RegExp])[] = [
  [/truncated/, /cut short/],
  [/^aifs\./, /CCSDS/],
];
/** Relative. The two round their powers of ten differently. */
const TOLERANCE = 1e-14;

function compareWithEccodes(path: string): string {
  const ours = fieldsOf(readFileSync(path));
  const theirs = eccodesFields(path);
  assert.equal(ours.length, theirs.length, `${path}: the number of fields`);
  for (const [i, { identity, values }] of theirs.entries()) {
    assert.deepEqual({ ...ours[i], ...identity }, { ...ours[i] }, `${path}: what field ${i + 1} is`);
    const decoded = ours[i].decode();
    const point = values.findIndex((value, at) =>
      Number.isNaN(value)
        ? !Number.isNaN(decoded[at])
        : !(Math.abs(decoded[at] - value) <= TOLERANCE * Math.abs(value)),
    );
    assert.ok(point < 0, `${path}: field ${i + 1}, point ${point} is ${decoded[point]} and not ${values[point]}`);
  }
  return `${ours.length} of ${theirs.length} fields as ecCodes decodes them`;
}

function checkFile(folder: string, name: string): string {
  const path = join(folder, name);
  const refusal = REFUSALS.find(([pattern]) => pattern.test(name));
  if (!refusal) return compareWithEccodes(path);
  assert.throws(() => fieldsOf(readFileSync(path)), { name: "ForecastError", message: refusal[1] });
  return `refused as ${refusal[1].source}`;
}

function checkInventory(path: string): string {
  const lines = readFileSync(path, "utf8").trim().split("\n");
  const offsets = lines.map((line) => Number(line.split(":")[1]));
  let bytes = 0;
  for (const field of GFS_FIELDS) {
    const found = lines.filter((line) => line.includes(`:${field.variable}:${field.level}:`));
    assert.equal(found.length, 1, `${path} lists ${fieldName(field)} ${found.length} times`);
    const at = lines.indexOf(found[0]);
    bytes += (offsets[at + 1] ?? offsets[at]) - offsets[at];
  }
  const share = (100 * bytes) / offsets[offsets.length - 1];
  return `lists all ${GFS_FIELDS.length} fields, in ${(bytes / 1e6).toFixed(1)} MB or ${share.toFixed(1)} % of its file`;
}

const [folder] = process.argv.slice(2);
if (!folder) throw new Error("Name a folder of .grib2 and .idx files: npm run check:grib -- DIR");
const names = readdirSync(folder).filter((name) => /\.(grib2|idx)$/.test(name));
assert.ok(names.length > 0, `${folder} has no .grib2 or .idx file`);
for (const name of names) {
  console.log(`${name}: ${name.endsWith(".idx") ? checkInventory(join(folder, name)) : checkFile(folder, name)}`);
}
