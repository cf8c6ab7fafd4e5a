// Opening a dense sounding and tracing rays through it, and exporting a forecast as VMF3.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { openForecast } from "../../src/forecast.ts";
import { openProfile } from "../../src/profile.ts";
import { forecastBytes, inventedDelays } from "../support/invented-forecast.ts";
import { vmfOrography } from "../support/invented-vmf.ts";
import { wyomingCsv } from "../support/wyoming-csv.ts";
import { atMost, heading, median, report } from "./report.ts";
import { SYSTEM_ENV } from "./system-node.ts";

const LEVELS = 6000;
const ELEVATIONS = Array.from({ length: 30 }, (_, i) => 90 * (i / 29) ** 2);
const COMMAND = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Of each round, in milliseconds. */
function timings(rounds: number, work: () => void): number[] {
  return Array.from({ length: rounds }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
}

function reportMilliseconds(work: string, rounds: readonly number[], target: number): void {
  const figure = `${median(rounds).toFixed(2)} ms; ${rounds[0].toFixed(1)} the first time`;
  report(work, figure, atMost(median(rounds), target));
}

const text = wyomingCsv(LEVELS);
const bytes = forecastBytes(inventedDelays({ hours: [0], spacing: 1 }));

heading(`A sounding of ${LEVELS} levels, and a forecast's column`);
reportMilliseconds(
  "read it and prepare a site",
  timings(21, () => openProfile(text).createSite()),
  50,
);
const sounding = openProfile(text);
reportMilliseconds(
  "a site and 30 rays, from 0° to 90°",
  timings(201, () => sounding.createSite().rangeErrors(ELEVATIONS)),
  5,
);
const forecast = openForecast(bytes);
const place = { model: "profile", latitude: 48.2, longitude: 16.4, height: 200, date: forecast.from } as const;
reportMilliseconds(
  "the same through the forecast",
  timings(201, () => forecast.createSite(place).rangeErrors(ELEVATIONS)),
  5,
);

heading("tropo forecast export");
const folder = mkdtempSync(join(tmpdir(), "tropo-bench-"));
try {
  writeFileSync(join(folder, "run.forecast"), bytes);
  writeFileSync(join(folder, "orography"), vmfOrography({ spacing: 1 }));
  const args = ["forecast", "export", "run.forecast", "--format", "vmf3", "--orography", "orography", "--output", "."];
  const run = (): unknown => execFileSync("node", [COMMAND, ...args], { cwd: folder, env: SYSTEM_ENV, stdio: "pipe" });
  const seconds = median(timings(3, run)) / 1000;
  report("one epoch at 1°, the whole command", `${seconds.toFixed(2)} s`, atMost(seconds, 5));
} finally {
  rmSync(folder, { recursive: true });
}
