// A month of forecasts through the built command: rows in two orders, and the memory of an import.
// Run `npm run build` first. With the argument `global`, every file covers the globe and is larger, which takes minutes.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeForecastFile } from "../../src/cli/forecast-output.ts";
import type { Delays } from "../../src/forecast/delays.ts";
import { HOUR, INVENTED_RUN, inventedDelays } from "../support/invented-forecast.ts";
import { inventedGfsFile } from "../support/invented-gfs.ts";
import { vmfGrid, vmfOrography } from "../support/invented-vmf.ts";
import { COMMAND, PROBE, type Usage, usageIn } from "../support/measured-command.ts";
import { atMost, heading, report } from "./report.ts";
import { SYSTEM_ENV } from "./system-node.ts";

const IS_GLOBAL = process.argv[2] === "global";
const FOLDER = mkdtempSync(join(tmpdir(), "tropo-month-"));
const EPOCHS_A_DAY = 4;
const EPOCHS = Array.from({ length: 31 * EPOCHS_A_DAY }, (_, i) => INVENTED_RUN + 6 * HOUR * i);
/** 20 by 20 tiles, with a station in each. A month of them does not fit in the command's cache. */
const AREA = { south: -50, west: 0, north: 50, east: 100 };
const STATIONS = Array.from({ length: 400 }, (_, i) => `${-47.7 + 5 * Math.floor(i / 20)},${2.3 + 5 * (i % 20)}`);
/** Every other day, with one in three between two runs. */
const DATES = Array.from({ length: 15 }, (_, i) => new Date(INVENTED_RUN + (50 * i + 1) * HOUR).toISOString());

function tropo(...args: string[]): Usage {
  const options = { cwd: FOLDER, env: SYSTEM_ENV, encoding: "utf8" } as const;
  const { status, stderr } = spawnSync("node", ["--import", PROBE, COMMAND, ...args], options);
  if (status !== 0) throw new Error(`Status ${status}: ${stderr}`);
  return usageIn(stderr);
}

function written(name: string, content: string | Uint8Array): string {
  writeFileSync(join(FOLDER, name), content);
  return name;
}

async function rowOrders(name: string, pieces: Iterable<Delays>): Promise<void> {
  const path = join(FOLDER, "month.forecast");
  await writeForecastFile(path, pieces);
  const seconds = (rows: readonly string[]): number => {
    const input = written("rows.csv", `date,lat,lon\n${rows.join("\n")}\n`);
    return tropo("batch", input, "--el", "10", "--model", "forecast", "--forecast", path, "--output", "out.csv")
      .cpuSeconds;
  };
  const byTime = seconds(DATES.flatMap((date) => STATIONS.map((station) => `${date},${station}`)));
  const byStation = seconds(STATIONS.flatMap((station) => DATES.map((date) => `${date},${station}`)));
  const figure = `${byTime.toFixed(2)} s against ${byStation.toFixed(2)}, ${(byTime / byStation).toFixed(2)} times`;
  report(`${name}, ${Math.round(statSync(path).size / 1e6)} MB`, figure, atMost(byTime / byStation, 2));
}

/** `inputs` has the files of each epoch. */
function importing(name: string, inputs: readonly string[][], ...flags: string[]): void {
  const [days, month] = [inputs.slice(0, 3 * EPOCHS_A_DAY), inputs].map(
    (files) => tropo("forecast", "import", ...files.flat(), ...flags, "--output", "month.forecast").megabytes,
  );
  const figure = `${Math.round(month)} MB against ${Math.round(days)}, ${(month / days).toFixed(2)} times`;
  report(name, figure, atMost(month / days, 1.5));
}

try {
  heading(
    `CPU time of ${STATIONS.length * DATES.length} rows against a month: in time order, against sorted by station`,
  );
  // What the delays are makes no difference to the time, so one step stands for all.
  const layout = inventedDelays({ hours: [0], spacing: 1, ...(!IS_GLOBAL && { area: AREA }) });
  const stepsAt = (...times: number[]): Delays["steps"] => times.map((time) => ({ ...layout.steps[0], time }));
  await rowOrders(`one run of ${EPOCHS.length} steps`, [{ ...layout, source: "vmf3", steps: stepsAt(...EPOCHS) }]);
  await rowOrders(
    `${EPOCHS.length} runs of 2 steps`,
    EPOCHS.map((run) => ({ ...layout, run, steps: stepsAt(run, run + 3 * HOUR) })),
  );

  heading("Peak memory of an import: a month, against three days");
  const vmf = IS_GLOBAL ? ({ kind: "VMF3", spacing: 1 } as const) : ({ kind: "VMF1" } as const);
  const grid = vmfGrid(vmf);
  const epochOf = (time: number): string => new Date(time).toISOString().slice(0, 16).replace(/\D/g, " ");
  const grids = EPOCHS.map((time) => [written(`${time}.vmf`, grid.replace(epochOf(INVENTED_RUN), epochOf(time)))]);
  importing(`${vmf.kind} grids`, grids, "--orography", written("orography", vmfOrography(vmf)));
  const spacing = IS_GLOBAL ? 2 : 10;
  const gribs = EPOCHS.map((run) =>
    [0, 3].map((step) => written(`${run}-${step}.grib2`, inventedGfsFile({ run, step, spacing }).bytes)),
  );
  importing(`GFS runs at ${spacing}°`, gribs, ...(IS_GLOBAL ? [] : ["--area", "0,0,50,50"]));
} finally {
  rmSync(FOLDER, { recursive: true });
}
