// The library beside RTKLIB, and a ray trace beside a look-up. All models share one process, as in a server.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { ModelName, Site, SiteQuery } from "../../src/index.ts";
import { forecastBytes, HOUR, INVENTED_RUN } from "../support/invented-forecast.ts";
import { fullSizeDelays } from "../support/publish-invented.ts";
import { atLeast, atMost, heading, median, report } from "./report.ts";

/** What is timed is the build that users install. */
const built = (entry: string): string => new URL(`../../dist/${entry}.js`, import.meta.url).href;
const { createSite }: typeof import("../../src/index.ts") = await import(built("index"));
const { openGrid }: typeof import("../../src/grid.ts") = await import(built("grid"));
const { openForecast }: typeof import("../../src/forecast.ts") = await import(built("forecast"));

const NODE = `Node ${process.versions.node}`;
const ROUNDS = 7;
const ELEVATIONS = Float64Array.from({ length: 30 }, (_, satellite) => 5.5 + 2.8 * satellite);
const AZIMUTHS = ELEVATIONS.map((_, satellite) => (137.5 * satellite) % 360);
const out = new Float64Array(ELEVATIONS.length);
const pathOf = (relative: string): string => fileURLToPath(new URL(relative, import.meta.url));
const grid = (model: string): ((place: SiteQuery) => Site) =>
  openGrid(readFileSync(pathOf(`../../grids/${model}.bin`))).createSite;

function compileRtklib(): () => number {
  mkdirSync(pathOf("../../.build"), { recursive: true });
  const program = pathOf("../../.build/rtklib-epoch");
  try {
    execFileSync("cc", ["-O2", pathOf("../../scripts/bench/rtklib-epoch.c"), "-o", program, "-lRTKLib", "-lm"]);
  } catch (cause) {
    throw new Error("The benchmark needs a C compiler and RTKLIB. On Debian: apt-get install gcc librtklib-dev", {
      cause,
    });
  }
  return () => Number(execFileSync(program, { encoding: "utf8" }));
}

/** CPU nanoseconds a call, the garbage collector's threads included. */
function time(calls: number, work: (i: number) => number): number {
  const before = process.cpuUsage();
  let sum = 0;
  for (let i = 0; i < calls; i++) sum += work(i);
  const { user, system } = process.cpuUsage(before);
  if (!(sum > 0)) throw new Error("The benchmark computed nothing.");
  return (1000 * (user + system)) / calls;
}

/** The places and times of rtklib-epoch.c. */
function placeAt(i: number, model: ModelName, elevationType?: "geometric"): SiteQuery {
  const latitude = ((i * 37) % 1600) / 10 - 80;
  const longitude = model === "climate" ? ((i * 53) % 3600) / 10 - 180 : undefined;
  const height = ((i * 7) % 3000) + 0.5;
  if (model !== "forecast" && model !== "auto")
    return { model, latitude, longitude, height, date: 1_700_000_000 + 1000 * i, elevationType };
  // All over one tile, and all through its 36 hours.
  const date = INVENTED_RUN + ((1_000_000 * i) % (36 * HOUR));
  return {
    model,
    latitude: 45 + ((i * 37) % 500) / 100,
    longitude: 15 + ((i * 53) % 500) / 100,
    height,
    date,
    elevationType,
  };
}

interface Case {
  readonly work: string;
  /** The work of the `i`th epoch. */
  readonly epoch: (i: number) => number;
  /** Times RTKLIB's rate. */
  readonly target: number | undefined;
}

function caseOf(
  work: string,
  create: (place: SiteQuery) => Site,
  model: ModelName,
  target?: number,
  type?: "geometric",
): Case {
  return { work, target, epoch: (i) => create(placeAt(i, model, type)).rangeErrors(ELEVATIONS, out)[0] };
}

function standaloneCases(): Case[] {
  const [altshulerGrid, crplGrid] = [grid("altshuler"), grid("crpl")];
  return [
    caseOf("altshuler", createSite, "altshuler", 5),
    caseOf("unb3m", createSite, "unb3m", 2),
    caseOf("mops", createSite, "mops", 2),
    caseOf("saastamoinen", createSite, "saastamoinen"),
    caseOf("climate", createSite, "climate", 1),
    caseOf("altshuler grid", altshulerGrid, "altshuler", 2),
    caseOf("crpl grid", crplGrid, "crpl", 2),
    caseOf("crpl grid, geometric elevations", crplGrid, "crpl", 2.5, "geometric"),
    caseOf("altshuler grid, geometric elevations", altshulerGrid, "altshuler", undefined, "geometric"),
    caseOf("altshuler, geometric elevations", createSite, "altshuler", 2, "geometric"),
    caseOf("crpl, traced", createSite, "crpl"),
  ];
}

function forecastCases(): Case[] {
  const forecast = openForecast(forecastBytes(fullSizeDelays()));
  const withAzimuths = (i: number): number => {
    const site = forecast.createSite(placeAt(i, "forecast"));
    for (let s = 0; s < ELEVATIONS.length; s++) out[s] = site.rangeErrorAt(ELEVATIONS[s], AZIMUTHS[s]);
    return out[0];
  };
  return [
    caseOf("forecast", forecast.createSite, "forecast", 1.5),
    caseOf("auto", forecast.createSite, "auto"),
    { work: "forecast, with azimuths", epoch: withAzimuths, target: 1 },
  ];
}

function epochs(title: string, cases: readonly Case[], large = false): void {
  const rtklib = compileRtklib();
  const epoch = (each: Case): number => time(40_000, each.epoch);
  const rounds = Array.from({ length: ROUNDS }, () => {
    const theirs = rtklib();
    // Starting RTKLIB's process makes this one fault on each page that it next writes, which grows with its size.
    if (large) epoch(cases[0]);
    return { theirs, ours: cases.map(epoch) };
  });
  heading(`${title} (${NODE})`);
  report("RTKLIB tropmodel + tropmapf", `${median(rounds.map(({ theirs }) => theirs)).toFixed(0)} ns`);
  for (const [i, { work, target }] of cases.entries()) {
    const ratio = median(rounds.map(({ theirs, ours }) => theirs / ours[i]));
    const figure = `${median(rounds.map(({ ours }) => ours[i])).toFixed(0)} ns, ${ratio.toFixed(1)} times RTKLIB's rate`;
    report(work, figure, target === undefined ? undefined : atLeast(ratio, target));
  }
}

function traces(): void {
  const perSatellite = (site: Site, calls: number): number =>
    time(calls, () => site.rangeErrors(ELEVATIONS, out)[0]) / ELEVATIONS.length;
  const rounds = Array.from({ length: ROUNDS }, () => ({
    trace: time(30_000, (i) => createSite(placeAt(i, "crpl")).rangeError(ELEVATIONS[i % ELEVATIONS.length])),
    ray: perSatellite(createSite(placeAt(1, "crpl")), 5000),
    lookUp: perSatellite(grid("crpl")(placeAt(1, "crpl")), 200_000),
  }));
  const [trace, ray, lookUp] = (["trace", "ray", "lookUp"] as const).map((name) =>
    median(rounds.map((round) => round[name])),
  );
  heading(`crpl: a trace beside a look-up (${NODE})`);
  report("a trace at a new site", `${(trace / 1000).toFixed(1)} µs`, atMost(trace / 1000, 10));
  report("a further ray at that site", `${ray.toFixed(0)} ns`);
  const figure = `${lookUp.toFixed(1)} ns, ${(trace / lookUp).toFixed(0)} and ${(ray / lookUp).toFixed(0)} times faster`;
  report("a look-up at a prepared site", figure, atLeast(trace / lookUp, 30));
}

epochs("An epoch: createSite at a new place, then 30 satellites", standaloneCases());
traces();
// Last, because building a whole run leaves the process large, which would slow the others.
epochs("The same from a forecast, with the tile loaded", forecastCases(), true);
