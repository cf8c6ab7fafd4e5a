// Has Orekit read a grid that `tropo forecast export` wrote, and exports a day of VMF3 that was imported. It exits 1 if
// a tolerance is missed: npm run check:orekit -- DATA
// Orekit is taken from the conda environment in $OREKIT_ENV. Without that, micromamba installs it under .build.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readVmfGrid } from "../src/forecast/vmf/grid.ts";
import { readOrography } from "../src/forecast/vmf/orography.ts";
import { openForecast } from "../src/forecast.ts";
import { rms } from "./fit/statistics.ts";
import { GFS_FILE } from "./validate/forecasts.ts";
import { DataError, readBytes, readText, reportingFaults } from "./validate/table.ts";

const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));

const OROGRAPHY = "vmf/orography_ell_1x1";
const VMF3_DAY = /^VMF3_2023121/;
const ELEVATIONS = [3, 5, 10, 90];
/** RMS, in millimetres. */
const TOLERANCES = { atFiveDegrees: 8, roundTrip: 2 };
/** Orekit reads the whole file for each place, so about 200 nodes are taken. A prime step spreads them over the globe. */
const NODE_STEP = 331;

function tropo(...args: string[]): void {
  execFileSync(process.execPath, [pathOf("../src/cli/main.ts"), "forecast", ...args], { stdio: "inherit" });
}

function orekitEnvironment(): string {
  const folder = process.env.OREKIT_ENV ?? pathOf("../.build/orekit");
  if (existsSync(join(folder, "bin/python"))) return folder;
  try {
    const channel = ["--override-channels", "-c", "conda-forge"];
    execFileSync("micromamba", ["create", "-y", "-q", "-p", folder, ...channel, "orekit_jpype=13"], {
      stdio: "inherit",
    });
  } catch {
    throw new DataError(
      "Orekit could not be installed. Install micromamba, or set OREKIT_ENV to an environment with orekit_jpype.",
    );
  }
  return folder;
}

function score(name: string, differences: readonly number[], tolerance?: number): void {
  const size = 1000 * rms(differences, (difference) => difference);
  const worst = 1000 * differences.reduce((most, difference) => Math.max(most, Math.abs(difference)), 0);
  const met = tolerance === undefined || size <= tolerance;
  const verdict = tolerance === undefined ? "" : `, ${met ? "within" : "OVER"} ${tolerance}`;
  console.log(`  ${name}: ${size.toFixed(2)} mm RMS${verdict}; the largest is ${worst.toFixed(1)}`);
  if (!met) process.exitCode = 1;
}

/** Imports some files, and exports the result into a folder of the same name. */
function importAndExport(data: string, name: string, importArguments: readonly string[]): string[] {
  tropo("import", ...importArguments, "--output", `${name}.forecast`);
  tropo("export", `${name}.forecast`, "--format", "vmf3", "--orography", join(data, OROGRAPHY), "--output", name);
  return readdirSync(name);
}

function checkOrekit(data: string, folder: string): void {
  const [name] = importAndExport(data, folder, [join(data, GFS_FILE)]);
  const forecast = openForecast(readBytes(`${folder}.forecast`));
  const places = readOrography(readText(join(data, OROGRAPHY)))
    .map((height, node) => [89.5 - Math.floor(node / 360), 0.5 + (node % 360), height])
    .filter((_, node) => node % NODE_STEP === NODE_STEP - 1);
  const environment = orekitEnvironment();
  const reply = execFileSync(
    join(environment, "bin/python"),
    ["-B", pathOf("orekit/slant_delays.py"), join(folder, name), forecast.from.replace("Z", "")],
    {
      input: JSON.stringify({ places, elevations: ELEVATIONS }),
      env: { ...process.env, JAVA_HOME: join(environment, "lib/jvm") },
    },
  );
  const theirs = JSON.parse(reply.toString()) as number[][];
  console.log(`Orekit's slant delays from ${name} less ours, at ${places.length} nodes:`);
  ELEVATIONS.forEach((elevation, i) => {
    const differences = places.map(([latitude, longitude, height], place) => {
      const query = {
        latitude,
        longitude,
        height,
        heightReference: "ellipsoid",
        date: forecast.from,
        elevation,
      } as const;
      return theirs[place][i] - forecast.rangeError(query).rangeError;
    });
    score(`${elevation}°`, differences, elevation === 5 ? TOLERANCES.atFiveDegrees : undefined);
  });
}

function checkRoundTrip(data: string, folder: string): void {
  const originals = readdirSync(join(data, "vmf")).filter((name) => VMF3_DAY.test(name));
  const paths = originals.map((name) => join(data, "vmf", name));
  importAndExport(data, folder, [...paths, "--orography", join(data, OROGRAPHY)]);
  const pairs = originals.map((name, i) => [paths[i], join(folder, name)].map((path) => readVmfGrid(readText(path))));
  console.log(`${pairs.length} of TU Wien's grids, imported and exported again:`);
  for (const part of ["hydrostatic", "wet"] as const) {
    const differences = pairs.flatMap(([before, after]) => [...after[part]].map((delay, i) => delay - before[part][i]));
    score(part, differences, TOLERANCES.roundTrip);
  }
}

reportingFaults(() => {
  const [data] = process.argv.slice(2);
  if (!data)
    throw new DataError(`Name the folder that holds ${GFS_FILE} and ${OROGRAPHY}: npm run check:orekit -- DATA`);
  const folder = mkdtempSync(join(tmpdir(), "tropo-orekit-"));
  try {
    checkOrekit(data, join(folder, "gfs"));
    checkRoundTrip(data, join(folder, "vmf3"));
  } finally {
    rmSync(folder, { recursive: true });
  }
});
