// `--forecast URL` and repeated `--forecast`, against a stand-in for the service that notes what it is asked.
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { ForecastFile } from "../../src/forecast/file/forecast-file.ts";
import { listingOf, runListingOf } from "../../src/forecast/listing.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays } from "../support/forecasts.ts";
import { finished, folder, tropo } from "./tropo.ts";

const runAt = (hour, options) => forecastBytes(inventedDelays({ run: INVENTED_RUN + hour * HOUR, ...options }));
const area = { south: 44, west: 5, north: 49, east: 17 };
const FILES = { a: runAt(0, { spacing: 30 }), b: runAt(6, { area, spacing: 1, wetFactor: 1.1 }) };
const ROWS = ["01:00", "04:30", "07:00"].flatMap((time) => [
  `2026-12-20T${time}Z,47.123,8.456`,
  `2026-12-20T${time}Z,46,13`,
]);
const CSV = `date,lat,lon\n${ROWS.join("\n")}\n`;
const BATCH = "batch rows.csv --el 5 --json --quiet --model";

/** `reply` may answer a request itself, and then returns true. */
async function serve(files, reply = () => false) {
  const runs = files.map((bytes) => new ForecastFile((at, n) => bytes.subarray(at, at + n), bytes.length).runs[0]);
  const asked = [];
  const server = createServer(({ url, method }, response) => {
    asked.push(`${method} ${url}`);
    if (reply(url, response)) return;
    const [, id, tile] = /^\/v1\/forecast\/(\w+)\/(\d+)\.bin$/.exec(url) ?? [];
    if (id) response.end(runs.find(({ header }) => header.id === id).tileBytes(Number(tile)));
    else if (url === "/v1/forecast") response.end(JSON.stringify(listingOf(runs.at(-1).header)));
    else response.end(JSON.stringify({ runs: runs.map(({ header }) => runListingOf(header)) }));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}`, asked, ids: runs.map(({ header }) => header.id) };
}

const cwd = () => folder({ ...FILES, "rows.csv": CSV });
const batch = (forecast, model = "forecast") => finished(`${BATCH} ${model} --forecast ${forecast}`, { cwd: cwd() });
const fromFiles = () => tropo(`${BATCH} forecast --forecast b --forecast a`, { cwd: cwd() }).stdout;
const status = (code, headers) => (response) => response.writeHead(code, headers).end();

it("answers from a service as from its files, and asks only for its list and for each tile once", async () => {
  const { url, asked, ids } = await serve([FILES.a, FILES.b]);
  const { status, stdout } = await batch(`${url}/`);
  expect([status, stdout]).toEqual([0, fromFiles()]);
  expect(
    JSON.parse(stdout)
      .results.map(({ forecast }) => forecast.run.slice(11, 13))
      .join(" "),
  ).toBe("00 00 00 00 06 06");
  const tiles = ids.flatMap((id) => [1945, 1946].map((tile) => `GET /v1/forecast/${id}/${tile}.bin`));
  expect(asked.toSorted()).toEqual([...tiles, "GET /v1/forecast/runs"].toSorted());
});

it("joins a file to a service that has no list of runs", async () => {
  const { url } = await serve([FILES.a], (path, response) => path.endsWith("/runs") && status(404)(response));
  expect((await batch(`${url} --forecast b`)).stdout).toBe(fromFiles());
});

it("tries again after a failure that passes", async () => {
  const faults = [status(503), (response) => response.destroy(), status(429, { "retry-after": "1" })];
  const { url } = await serve(
    [FILES.a, FILES.b],
    (path, response) => path.endsWith(".bin") && faults.pop()?.(response),
  );
  expect((await batch(url)).stdout).toBe(fromFiles());
});

it.each([
  ["is gone", status(404), /is gone/],
  ["is refused", status(403), /status 403/],
  ["is not a tile", (response) => response.end("<html>"), /1945\.bin: .*not a tropo-delay forecast tile/],
])("where a tile %s, forecast fails with the cause and auto falls back", async (_, fault, cause) => {
  const { url } = await serve([FILES.a, FILES.b], (path, response) => path.endsWith("1945.bin") && fault(response));
  expect(await batch(url)).toMatchObject({ status: 2, stderr: expect.stringMatching(cause) });
  const { results } = JSON.parse((await batch(url, "auto")).stdout);
  expect(results.slice(0, 2)).toMatchObject([
    { model: "climate", warnings: [{ code: "no-forecast" }] },
    { model: "forecast" },
  ]);
});

const listWith = (change) => (response) => {
  const [{ header }] = new ForecastFile((at, n) => FILES.b.subarray(at, at + n), FILES.b.length).runs;
  return response.end(JSON.stringify({ runs: [{ ...runListingOf(header), ...change }] }));
};

it.each([
  [status(404), /has no forecast/],
  [status(500), /status 500/],
  [(response) => response.end("<html>"), /did not give JSON/],
  [listWith({ formatVersion: 3 }), /version 3.*Update/],
  [listWith({ times: ["soon"] }), /damaged/],
  [listWith({ tileUrl: "{tile}" }), /not a path/],
])("exits 2 if the service's list cannot be used (%#)", async (fault, cause) => {
  const { url } = await serve([], (_, response) => fault(response));
  expect(await batch(url, "auto")).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(cause) });
});
