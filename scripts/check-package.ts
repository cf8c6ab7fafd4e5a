// Installs the package in an empty folder and uses it as the docs do, on the Node given as the argument and in Hermes.
// It installs the tarball of `npm pack`, or with --git the last commit by its git URL.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { TILE_FORMAT } from "../src/forecast/file/format.ts";
import { checkEncodings } from "./package/encodings.ts";
import { checkExamples } from "./package/examples.ts";
import { Project } from "./package/project.ts";
import { checkReactNative, installApp } from "./package/react-native.ts";
import { forecastBytes, INVENTED_RUN, inventedZenith } from "./support/invented-forecast.ts";
import { ROOT } from "./support/local-worker.ts";

const { values, positionals } = parseArgs({ options: { git: { type: "boolean" } }, allowPositionals: true });
const project = new Project(positionals[0] ?? process.execPath);
const { folder, node } = project;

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

const PROFILE_PROGRAM = `
import { readFileSync } from "node:fs";
import { openProfile } from "tropo-delay/profile";
console.log(openProfile(readFileSync("layer.csv")).rangeError({ elevation: 90 }).rangeError);
`;

const TYPED_PROGRAM = `
import { type Answer, createSite, rangeError } from "tropo-delay";
import { rangeError as alone } from "tropo-delay/altshuler";
import { createClient, type OfflineForecast, type Series } from "tropo-delay/client";
import { openGrid } from "tropo-delay/grid";
import { type Forecast, openForecast } from "tropo-delay/forecast";
import { openProfile, type Sounding } from "tropo-delay/profile";
export const sounding: Sounding = openProfile("");
const [client, place] = [createClient({ baseUrl: "/", maxTiles: 40 }), { latitude: 48.2, longitude: 16.4 }];
export const series: Promise<Series> = client.series({ ...place, from: new Date(), to: "2026-12-21", step: "3h" });
export const kept: Promise<OfflineForecast>[] = [client.updateRoute([place]), client.forecast({ ...place, date: 0 })];
export const forecast: Forecast = openForecast(new Uint8Array(0));
export const answer: Answer = rangeError({ elevation: 5, model: "climate", date: new Date() });
export const level: string = alone({ elevation: 5 }).level;
export const many: Float64Array = createSite({}).rangeErrors([5]);
export const rest = [openGrid(new ArrayBuffer(0)).maxError, createClient({ baseUrl: "/", fetch, storage: localStorage })];
// @ts-expect-error
rangeError({ elevation: 5, model: "other" });
`;

function tarball(): string {
  project.run("npm", ["pack", "--pack-destination", folder], ROOT);
  const file = project.path(readdirSync(folder).find((name) => name.endsWith(".tgz")) ?? "");
  console.log(project.run(process.execPath, [join(ROOT, "node_modules/.bin/publint"), "run", file, "--strict"]));
  return file;
}

function install(): void {
  project.run("npm", ["install", "--no-audit", "--no-fund", values.git ? `git+${pathToFileURL(ROOT)}` : tarball()]);
  const installed = readdirSync(project.path("node_modules")).filter((name) => name[0] !== ".");
  console.log(`Node ${project.run(node, ["--version"])}, installed: ${installed.join(", ")}`);
  assert.deepEqual(
    installed.filter((name) => ["hono", "wrangler", "uplot", "swagger-ui-dist", "node"].includes(name)),
    [],
  );
}

function checkAnswers(): void {
  // 25.8486 m is an independent implementation's figure.
  project.write("use.js", PROGRAM);
  assert.equal(project.run(node, ["use.js"]), "25.849,25.849,25.849 function");
  assert.match(project.tropo("--elevation", "5", "--latitude", "45", "--season", "summer"), /25\.84[89]/);
  project.write("rows.csv", "elevation,latitude,season\n5,45,summer\n");
  assert.match(project.tropo("batch", "rows.csv"), /5,45,summer,25\.84[89]/);

  project.write("forecast.bin", forecastBytes());
  project.write("forecast.js", FORECAST_PROGRAM);
  const flags = Object.entries(FORECAST_QUERY).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const { hydrostatic, wet } = inventedZenith(45, 15, 0, INVENTED_RUN);
  const fromCommand = JSON.parse(project.tropo(...flags, "--forecast", "forecast.bin", "--json")).rangeError;
  for (const value of [Number(project.run(node, ["forecast.js"])), fromCommand])
    assert.ok(Math.abs(value - hydrostatic - wet) < 1e-4);
  const span = ["--from", String(INVENTED_RUN), "--to", String(INVENTED_RUN), "--forecast", "forecast.bin", "--json"];
  const [epoch] = JSON.parse(project.tropo("series", "--lat", "45", "--lon", "15", ...span)).epochs;
  assert.ok(Math.abs(epoch.wet - wet) < 1e-4);
}

function checkProfile(): void {
  const levels = Array.from({ length: 121 }, (_, i) => `${500 * i},${(300 * Math.exp(-i / 14)).toPrecision(6)}\n`);
  project.write("layer.csv", `height,refractivity\n${levels.join("")}`);
  project.write("profile.js", PROFILE_PROGRAM);
  const answer = project.tropo("--model", "profile", "--profile", "layer.csv", "--elevation", "90", "--json");
  // 300 N units with a scale height of 7 km integrate to 2.1 m.
  for (const value of [Number(project.run(node, ["profile.js"])), JSON.parse(answer).rangeError]) {
    assert.ok(Math.abs(value - 2.1) < 0.002, `The zenith delay of the layer is ${value} m.`);
  }
}

function checkTypes(examples: readonly string[]): void {
  project.write("use.ts", TYPED_PROGRAM);
  const compile = (tsc: string, ...args: string[]): string =>
    project.run(process.execPath, [tsc, "--noEmit", "--strict", ...args]);
  const current = join(ROOT, "node_modules/.bin/tsc");
  compile(current, "--module", "nodenext", "use.ts");
  compile(
    current,
    "--module",
    "nodenext",
    "--typeRoots",
    join(ROOT, "node_modules/@types"),
    "--types",
    "node",
    ...examples,
  );
  // The resolution that ignores `exports` is gone from TypeScript 7, so the app brings TypeScript 5.
  compile("app/node_modules/typescript/bin/tsc", "--target", "es2022", "--moduleResolution", "node10", "use.ts");
}

/** Bundling for a browser fails if anything imports a Node module. */
function checkBundles(): void {
  for (const entry of ["", "/altshuler", "/grid", "/forecast", "/client", "/profile"]) {
    const { outputFiles, metafile } = buildSync({
      stdin: { contents: `export * from "tropo-delay${entry}";`, resolveDir: folder },
      bundle: true,
      minify: true,
      format: "esm",
      write: false,
      metafile: true,
    });
    const bundle = outputFiles[0].text;
    const bytes = gzipSync(bundle).length;
    assert.equal(
      bundle.includes(TILE_FORMAT),
      entry === "/forecast" || entry === "/client",
      "Only two entry points read tiles.",
    );
    const modules = Object.keys(metafile.inputs).join();
    assert.ok(!modules.includes("@exodus"), "Only the command has the legacy decoders.");
    assert.ok(!modules.includes("/stations/"), "Only the command reads SINEX_TRO.");
    assert.equal(modules.includes("/soundings/"), entry === "/profile", "Only one entry point reads soundings.");
    console.log(`tropo-delay${entry}: ${(bytes / 1024).toFixed(1)} KiB gzipped`);
    if (entry === "/altshuler") assert.ok(bytes < 3 * 1024, "The 1974 model alone must stay under 3 KiB.");
  }
}

try {
  install();
  checkAnswers();
  checkProfile();
  checkEncodings(project);
  const examples = checkExamples(project);
  checkBundles();
  installApp(project);
  checkTypes(examples);
  await checkReactNative(project);
} finally {
  project.remove();
}
