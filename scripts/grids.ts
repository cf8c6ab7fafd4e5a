// Builds grids/*.bin and their manifest. With --check it writes nothing, and fails if the committed files differ.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { FORMAT_VERSION, type GridListing } from "../src/grid/format.ts";
import { MODELS } from "../src/models/registry.ts";
import { buildGrid } from "./grids/build.ts";
import { LAYOUTS } from "./grids/layouts.ts";

const { check } = parseArgs({ options: { check: { type: "boolean" } } }).values;
for (const { name } of MODELS.filter((model) => model.grid && !LAYOUTS.some((layout) => layout.model === model))) {
  throw new Error(`${name} declares a grid, but has no layout in scripts/grids/layouts.ts.`);
}
const files = new Map<string, Uint8Array>();

const grids = LAYOUTS.map((layout): GridListing => {
  const model = layout.model.name;
  const { bytes, maxError, worstShare } = buildGrid(layout);
  const sha256 = createHash("sha256").update(bytes).digest("hex");
  files.set(`${model}.bin`, bytes);
  const share = `${Math.round(100 * worstShare)} % of the tolerance`;
  console.log(`${model}: ${bytes.length} bytes, largest error ${(1000 * maxError).toFixed(1)} mm, at worst ${share}`);
  const url = `/v1/grids/${model}-${sha256.slice(0, 16)}.bin`;
  return { model, url, bytes: bytes.length, sha256, formatVersion: FORMAT_VERSION, maxError };
});
files.set("manifest.json", Buffer.from(`${JSON.stringify({ grids }, null, 2)}\n`));

for (const [name, bytes] of files) {
  const path = new URL(`../grids/${name}`, import.meta.url);
  if (!check) writeFileSync(path, bytes);
  else if (!existsSync(path) || !readFileSync(path).equals(bytes)) {
    console.error(`grids/${name} is not what the script builds. Run: npm run grids`);
    process.exitCode = 1;
  }
}
