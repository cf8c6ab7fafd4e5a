// Expected delays come from the invented atmosphere's closed form, at its nodes.
import { afterAll, beforeAll, expect, it } from "vitest";
import { bundleWorker, startWorker } from "../../scripts/support/local-worker.ts";
import { readHeader } from "../../src/forecast/file/header.ts";
import { tileIndexAt } from "../../src/forecast/file/tile-index.ts";
import { putForecast } from "../support/bucket.ts";
import { forecastBytes, INVENTED_RUN, inventedDelays, inventedZenith, tileBytes } from "../support/forecasts.ts";
import { folder, tropo } from "./tropo.ts";

const BYTES = forecastBytes();
const DATE = "2026-12-20T03:00Z";
const QUERY = `--el 90 --lat 45 --lon 15 --height 500 --date ${DATE}`;
const { hydrostatic, wet } = inventedZenith(45, 15, 500, Date.parse(DATE));
const run = (line, bytes = BYTES, input = "") =>
  tropo(`${line} --forecast f.bin`, { cwd: folder({ "f.bin": bytes }), input });

/** Every tile but the one of QUERY is overwritten, or with `only` just that one. */
function spoilt(only) {
  const header = readHeader(BYTES);
  const { offset, length } = header.rangeOf(tileIndexAt(45, 15));
  const bytes = BYTES.slice();
  return only
    ? bytes.fill(0, offset, offset + length)
    : bytes.fill(0, header.rangeOf(0).offset, offset).fill(0, offset + length);
}

it.each([
  ["a file", BYTES],
  ["one tile", tileBytes(BYTES, 45, 15)],
  ["a file whose other tiles are ruined, since it reads none of them", spoilt(false)],
])("answers from %s, and says which run", (_, bytes) => {
  const { stdout, stderr, status } = run(`--model auto ${QUERY}`, bytes);
  expect([status, stderr]).toEqual([0, ""]);
  expect(Number(/Range error +([\d.]+)/.exec(stdout)[1])).toBeCloseTo(hydrostatic + wet, 3.5);
  expect(stdout).toMatch(/Model +forecast.*\nForecast +gfs, from the run of 2026-12-20T00:00/);
});

it("fails only the rows of a batch that the forecast does not cover", () => {
  const { stdout, status } = run(`batch - --model forecast ${QUERY} --json`, BYTES, `date\n${DATE}\n2026-12-21\n`);
  expect(status).toBe(1);
  expect(JSON.parse(stdout).results).toMatchObject([{ model: "forecast" }, { errors: [{ parameter: "date" }] }]);
});

it.each([
  [BYTES.subarray(0, 100_000), /f\.bin: .*cut short/],
  ["elevation\n5\n", /f\.bin: .*not a tropo-delay forecast/],
  ["", /f\.bin: /],
  [spoilt(true), /damaged/],
])("exits 2 on a bad file, and names the cause (%#)", (bytes, cause) => {
  expect(run(`--model forecast ${QUERY}`, bytes)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(cause),
  });
});

it.each(["table --lat 45", "batch -"])("%s will not write over the forecast", (command) => {
  const { status, stderr } = run(`${command} --output ./f.bin --json`, BYTES, "el\n5\n");
  expect([status, stderr]).toEqual([2, expect.stringContaining("would replace f.bin")]);
});

it("auto goes on past a damaged tile", () => {
  const answer = JSON.parse(run(`--model auto ${QUERY} --json`, spoilt(true)).stdout);
  expect(answer).toMatchObject({ model: "climate", warnings: [{ code: "no-forecast" }] });
});

it("says when the file goes unused, is missing, or is not given", () => {
  expect(run(QUERY)).toMatchObject({ status: 0, stderr: expect.stringContaining("--forecast was not used") });
  expect(tropo(`--model auto ${QUERY} --forecast none.bin`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("none.bin"),
  });
  expect(tropo(`--model forecast ${QUERY}`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--forecast FILE"),
  });
});

let worker;
beforeAll(async () => {
  worker = await startWorker(bundleWorker(), { bucket: true });
  await putForecast(worker.bucket, BYTES);
});
afterAll(() => worker?.stop());

it("gives the service's bytes at tile corners, the date line and both poles", async () => {
  const places = [-90, -85, 0, 44.9999999, 45, 90].flatMap((lat) =>
    [-180, -1e-9, 0, 15, 180, 360].map((lon) => [lat, lon]),
  );
  const body = `lat,lon\n${places.join("\n")}\n`;
  const init = { method: "POST", headers: { "content-type": "text/csv" }, body };
  const reply = await (await fetch(`${worker.url}/v1/batch?model=forecast&el=5&date=${DATE}&format=json`, init)).text();
  expect(JSON.parse(reply).failed).toBe(0);
  expect(run(`batch - --model forecast --el 5 --date ${DATE} --json`, BYTES, body).stdout).toBe(`${reply}\n`);
});

it("says so when a short run ends a longer one", () => {
  const runs = { long: { hours: [0, 6, 12] }, short: { run: INVENTED_RUN + 3_600_000, hours: [0, 1] } };
  const files = Object.entries(runs).map(([name, options]) => [name, forecastBytes(inventedDelays(options))]);
  const query = "--model auto --el 5 --lat 48 --lon 16 --date 2026-12-20T01:00Z";
  const { stderr } = tropo(`${query} --forecast long --forecast short`, { cwd: folder(Object.fromEntries(files)) });
  expect(stderr).toMatch(/covers only 2026-12-20T01:00Z to 2026-12-20T02:00Z.*goes on to 2026-12-20T12:00Z/);
});
