// Installs the package in an empty folder and uses it as the README does, on the Node given as the argument.
// It installs the tarball of `npm pack`, or with --git the last commit by its git URL.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { TILE_FORMAT } from "../src/forecast/file/format.ts";
import { forecastBytes, INVENTED_RUN, inventedZenith } from "./support/invented-forecast.ts";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const { values, positionals } = parseArgs({ options: { git: { type: "boolean" } }, allowPositionals: true });
const node = positionals[0] ?? process.execPath;
const folder = mkdtempSync(join(tmpdir(), "tropo-package-"));
const env = { ...process.env, PATH: dirname(node) + delimiter + process.env.PATH };

function run(command: string, args: string[], cwd = folder): string {
  return execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: ["ignore", "pipe", "pipe"] }).trim();
}

function tarball(): string {
  run("npm", ["pack", "--pack-destination", folder], ROOT);
  const file = join(folder, readdirSync(folder).find((name) => name.endsWith(".tgz")) ?? "");
  console.log(run(process.execPath, [join(ROOT, "node_modules/.bin/publint"), "run", file, "--strict"]));
  return file;
}

/** Bundling for a browser fails if anything imports a Node module. */
function bundleOf(contents: string): string {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
  });
  return outputFiles[0].text;
}

const PROGRAM = `
import { readFileSync } from "node:fs";
import { rangeError } from "tropo-delay";
import { rangeError as alone } from "tropo-delay/altshuler";
import { createClient } from "tropo-delay/client";
import { openGrid } from "tropo-delay/grid";
const query = { elevation: 5, latitude: 45, season: "summer" };
const grid = openGrid(readFileSync(new URL(import.meta.resolve("tropo-delay/grids/altshuler.bin"))));
console.log([rangeError, alone, grid.rangeError].map((ask) => ask(query).rangeError.toFixed(3)).join(), typeof createClient);
`;

const FORECAST_QUERY = { model: "auto", elevation: 90, latitude: 45, longitude: 15, date: INVENTED_RUN };
const FORECAST_PROGRAM = `
import { readFileSync } from "node:fs";
import { openForecast } from "tropo-delay/forecast";
console.log(openForecast(readFileSync("forecast.bin")).rangeError(${JSON.stringify(FORECAST_QUERY)}).rangeError);
`;

const TYPED_PROGRAM = `
import { type Answer, createSite, rangeError } from "tropo-delay";
import { createClient } from "tropo-delay/client";
import { openGrid } from "tropo-delay/grid";
import { type Forecast, openForecast } from "tropo-delay/forecast";
export const forecast: Forecast = openForecast(new Uint8Array(0));
export const answer: Answer = rangeError({ elevation: 5, model: "climate", date: new Date() });
export const many: Float64Array = createSite({}).rangeErrors([5]);
export const rest = [openGrid(new ArrayBuffer(0)).maxError, createClient({ baseUrl: "/", fetch, storage: localStorage })];
// @ts-expect-error
rangeError({ elevation: 5, model: "other" });
`;

try {
  const source = values.git ? `git+${pathToFileURL(ROOT)}` : tarball();
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  run("npm", ["install", "--no-audit", "--no-fund", source]);
  const installed = readdirSync(join(folder, "node_modules"));
  console.log(`Node ${run(node, ["--version"])}, installed: ${installed.filter((name) => name[0] !== ".").join(", ")}`);
  assert.deepEqual(
    installed.filter((name) => ["hono", "wrangler", "uplot", "swagger-ui-dist", "node"].includes(name)),
    [],
  );

  // 25.8486 m is an independent implementation's figure.
  writeFileSync(join(folder, "use.js"), PROGRAM);
  assert.equal(run(node, ["use.js"]), "25.849,25.849,25.849 function");
  const tropo = join(folder, "node_modules/.bin/tropo");
  assert.match(run(tropo, ["--elevation", "5", "--latitude", "45", "--season", "summer"]), /25\.84[89]/);
  writeFileSync(join(folder, "rows.csv"), "elevation,latitude,season\n5,45,summer\n");
  assert.match(run(tropo, ["batch", "rows.csv"]), /5,45,summer,25\.84[89]/);

  writeFileSync(join(folder, "forecast.bin"), forecastBytes());
  writeFileSync(join(folder, "forecast.js"), FORECAST_PROGRAM);
  const flags = Object.entries(FORECAST_QUERY).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const { hydrostatic, wet } = inventedZenith(45, 15, 0, INVENTED_RUN);
  const fromCommand = JSON.parse(run(tropo, [...flags, "--forecast", "forecast.bin", "--json"])).rangeError;
  for (const value of [Number(run(node, ["forecast.js"])), fromCommand])
    assert.ok(Math.abs(value - hydrostatic - wet) < 1e-4);

  writeFileSync(join(folder, "use.ts"), TYPED_PROGRAM);
  run(process.execPath, [
    join(ROOT, "node_modules/.bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "use.ts",
  ]);

  for (const entry of ["", "/altshuler", "/grid", "/forecast", "/client"]) {
    const bundle = bundleOf(`export * from "tropo-delay${entry}";`);
    const bytes = gzipSync(bundle).length;
    assert.equal(
      bundle.includes(TILE_FORMAT),
      entry === "/forecast" || entry === "/client",
      "Only two entry points read tiles.",
    );
    console.log(`tropo-delay${entry}: ${(bytes / 1024).toFixed(1)} KiB gzipped`);
    if (entry === "/altshuler") assert.ok(bytes < 3 * 1024, "The 1974 model alone must stay under 3 KiB.");
  }
} finally {
  rmSync(folder, { recursive: true });
}
