// Three days of runs from the stand-in for NOAA, answered in every way that there is. The truth is its weather.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { weatherDelays } from "../../scripts/support/invented-weather.ts";
import { bundleWorker, startWorker } from "../../scripts/support/local-worker.ts";
import { gfsPath } from "../../scripts/support/noaa-stand-in.ts";
import { trimPast } from "../../src/forecast/bucket/clean-up.ts";
import { publish } from "../../src/forecast/bucket/publish.ts";
import { ForecastFile } from "../../src/forecast/file/forecast-file.ts";
import { standIn } from "../support/noaa.ts";
import { finished, folder } from "./tropo.ts";

const HOUR = 3_600_000;
const FIRST = Date.UTC(2026, 11, 10);
const RUNS = Array.from({ length: 12 }, (_, i) => FIRST + 6 * HOUR * i);
const STEPS = [0, 3, 6];
/** Two nodes of the stand-in's grid, at sea, and places between nodes at the date line and near a pole. */
const PLACES = [
  [30, -30],
  [-30, 90],
  [-17.3, 179.99],
  [88.2, 8.5],
];
/** Every hour, and a second to either side of each hour at which a join starts or ends. */
const DATES = Array.from({ length: 71 }, (_, i) => FIRST + (i + 1) * HOUR).flatMap((date) =>
  date % (3 * HOUR) === 0 ? [date - 1000, date, date + 1000] : date,
);
const ROWS = PLACES.flatMap((place) => DATES.map((date) => ({ place, date })));
const CSV = `date,lat,lon\n${ROWS.map(({ place, date }) => `${new Date(date).toISOString()},${place}`).join("\n")}\n`;

test("the worker, its URL, several files, and one imported or fetched file agree, and no delay jumps", async () => {
  const noaa = await standIn();
  noaa.addRuns(FIRST - 6 * HOUR, FIRST + 72 * HOUR, { steps: STEPS, spacing: 30 });
  const gribs = RUNS.flatMap((run) => STEPS.map((step) => noaa.files.get(gfsPath(run, step)).bytes));
  const cwd = folder({ "rows.csv": CSV, "all.grib2": Buffer.concat(gribs) });
  const run = async (line) => {
    const { status, stdout, stderr } = await finished(line, { cwd });
    expect(status, stderr).toBe(0);
    return stdout;
  };
  const batch = async (...forecasts) => {
    const flags = forecasts.map((name) => `--forecast ${name}`).join(" ");
    return JSON.parse(await run(`batch rows.csv --model auto --el 5 --azimuth 70 --details --json ${flags}`)).results;
  };

  const worker = await startWorker(bundleWorker(), { bucket: true });
  onTestFinished(() => worker.stop());
  for (const start of RUNS) {
    await run(
      `forecast fetch --source ${noaa.url} --run ${new Date(start).toISOString()} --steps 0:6:3 --output ${start}`,
    );
    const bytes = readFileSync(join(cwd, String(start)));
    const file = new ForecastFile((at, length) => bytes.subarray(at, at + length), bytes.length);
    await publish(worker.bucket, file.runs[0].encoded());
  }
  await trimPast(worker.bucket, 30);
  await run("forecast import all.grib2 --output imported");
  await run(`forecast fetch --source ${noaa.url} --from 2026-12-10 --to 2026-12-12 --output fetched`);

  const init = { method: "POST", headers: { "content-type": "text/csv" }, body: CSV };
  const query = "model=auto&el=5&azimuth=70&details=true&format=json";
  const { results } = await (await fetch(`${worker.url}/v1/batch?${query}`, init)).json();
  expect(results.map(({ model, forecast }) => [model, Date.parse(forecast.run)])).toEqual(
    ROWS.map(({ date }) => ["forecast", date - (date % (6 * HOUR))]),
  );
  for (const forecasts of [[worker.url], RUNS.toReversed(), ["imported"]]) {
    expect(await batch(...forecasts)).toEqual(results);
  }
  // This file goes on to a thirteenth run, which takes over the last three hours.
  const beforeLastJoin = (_, i) => ROWS[i].date <= RUNS.at(-1) + 3 * HOUR;
  expect((await batch("fetched")).filter(beforeLastJoin)).toEqual(results.filter(beforeLastJoin));

  for (const [i, { place, date }] of ROWS.entries()) {
    // Runs differ by 2 % of the wet delay, which is centimetres at 5°. Replies are rounded to 0.1 mm.
    if (date - ROWS[i - 1]?.date === 1000) {
      expect(Math.abs(results[i].rangeError - results[i - 1].rangeError)).toBeLessThan(0.00015);
    }
    if (PLACES.indexOf(place) > 1) continue;
    const [{ zenith }, truth] = [results[i], weatherDelays(...place, 0, date)];
    expect(Math.abs(zenith.hydrostatic + zenith.wet - truth.hydrostatic - truth.wet)).toBeLessThan(0.006);
  }
}, 300_000);
