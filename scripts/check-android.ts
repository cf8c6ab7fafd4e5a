// Runs a phone's raw measurements through the built command and a running worker, with column mappings alone,
// and compares model mops with the delay that Google computed for the same rows.
// Usage: node scripts/check-android.ts DEVICE_GNSS_CSV BASE_URL
// The file is a device_gnss.csv of the Google Smartphone Decimeter Challenge, such as the one in gnss_lib_py.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";

const COMMAND = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const TOLERANCE = 0.01;
const COLUMNS = Object.entries({
  elevation: "SvElevationDegrees",
  date: "utcTimeMillis",
  x: "WlsPositionXEcefMeters",
  y: "WlsPositionYEcefMeters",
  z: "WlsPositionZEcefMeters",
});

type Row = Record<string, string>;

function rowsOf(csv: string): Row[] {
  return Papa.parse<Row>(csv, { header: true, skipEmptyLines: true }).data;
}

function check(entryPoint: string, input: readonly Row[], reply: string): void {
  const output = rowsOf(reply);
  assert.equal(output.length, input.length, `${entryPoint}: the number of rows`);
  const differences: number[] = [];
  for (const [i, { rangeError, sigma, warnings, error, ...kept }] of output.entries()) {
    assert.deepEqual(kept, input[i], `${entryPoint}: the input columns of row ${i + 1}`);
    const hasElevation = kept.SvElevationDegrees !== "";
    assert.match(error, hasElevation ? /^$/ : /elevation is missing/, `${entryPoint}: row ${i + 1}: ${error}`);
    if (hasElevation) differences.push(Math.abs(Number(rangeError) / Number(kept.TroposphericDelayMeters) - 1));
  }
  assert.ok(differences.length > 0, `${entryPoint}: no row has an elevation`);
  const worst = differences.reduce((a, b) => Math.max(a, b));
  const summary = `${entryPoint}: ${output.length} rows kept; ${differences.length} with an elevation, at most ${(100 * worst).toFixed(3)} % from Google's delay`;
  assert.ok(worst <= TOLERANCE, summary);
  console.log(summary);
}

const [path, baseUrl] = process.argv.slice(2);
if (!path || !baseUrl) {
  console.error("Usage: node scripts/check-android.ts DEVICE_GNSS_CSV BASE_URL");
  process.exit(2);
}
const csv = readFileSync(path, "utf8");
const input = rowsOf(csv);

const flags = COLUMNS.flatMap(([name, header]) => ["--column", `${name}=${header}`]);
const command = spawnSync(process.execPath, [COMMAND, "batch", path, "--model", "mops", ...flags], {
  encoding: "utf8",
  maxBuffer: 2 ** 28,
});
assert.equal(command.status, input.some((row) => row.SvElevationDegrees === "") ? 1 : 0, command.stderr);
check("command", input, command.stdout);

const url = new URL("/v1/batch?model=mops", baseUrl);
for (const [name, header] of COLUMNS) url.searchParams.set(`column.${name}`, header);
const response = await fetch(url, { method: "POST", headers: { "content-type": "text/csv" }, body: csv });
const reply = await response.text();
assert.equal(response.status, 200, reply);
check("worker", input, reply);
assert.ok(reply === command.stdout, "The command and the worker give different bytes.");
