// What has been released must keep working. The expected values are recordings of releases, so
// they show change, not truth. Add to them; alter one only to correct a wrong result.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import packageJson from "../../package.json" with { type: "json" };
import { bundleWorker, ROOT, startWorker } from "../../scripts/support/local-worker.ts";
import { createClient } from "../../src/client/index.ts";
import { openForecast } from "../../src/forecast.ts";
import { openGrid } from "../../src/grid.ts";
import { createSite } from "../../src/index.ts";
import { openProfile } from "../../src/profile.ts";
import { findParameter } from "../../src/query/parameters.ts";
import forecastReplies from "./fixtures/forecast-replies.json" with { type: "json" };
import replies from "./fixtures/replies.json" with { type: "json" };
import { expectKeeps } from "./keeps.ts";

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const GRID_V1 = fixture("grid-v1.bin");
const FORECAST_V1 = new Uint8Array(gunzipSync(fixture("forecast-v1.bin.gz")));
const words = (text) => text.split(/\s+/);

it.each([
  [".", "QueryError createSite rangeError"],
  ["./altshuler", "QueryError rangeError"],
  ["./grid", "GridError openGrid"],
  ["./forecast", "ForecastError openForecast"],
  ["./profile", "openProfile"],
  ["./client", "ForecastError GridError QueryError ServiceError createClient"],
])("still exports from %s: %s", async (subpath, names) => {
  const source = packageJson.exports[subpath].default.replace("./dist/", "src/").replace(/js$/, "ts");
  expect(Object.keys(await import(ROOT + source))).toEqual(expect.arrayContaining(words(names)));
});

it("keeps the methods of a site, a grid, a forecast, a sounding and a client", () => {
  for (const [object, methods] of [
    [createSite(), "rangeError rangeErrorAt rangeErrors sigma"],
    [openGrid(GRID_V1), "rangeError createSite"],
    [openForecast(FORECAST_V1), "rangeError createSite series"],
    [openProfile("height,refractivity\n200,320\n1200,278\n9000,105\n30000,5.3"), "rangeError createSite reading"],
    [createClient({ baseUrl: "/" }), "rangeError batch table models grid updateGrid forecast updateForecast"],
    [createClient({ baseUrl: "/" }), "series updateRoute"],
  ]) {
    for (const method of words(methods)) expect(object[method], method).toBeTypeOf("function");
  }
});

it("keeps every parameter and alias", () => {
  const spellings = `elevation,el,elev,theta elevationType height,h,alt,altitude heightReference groundHeight latitude,lat
    longitude,lon,lng x y z season month date,time refractivity,ns pressure temperature humidity,rh dewPoint
    vapourPressure,vaporPressure zenithDelay,ztd model method units
    azimuth baseDelay baseLatitude baseLongitude baseHeight baseDate`;
  for (const names of words(spellings).map((group) => group.split(","))) {
    for (const name of names) expect(findParameter(name)?.name).toBe(names[0]);
  }
});

it.each([
  ["--help", "--elevation --ground-height --json --format --version batch table models"],
  ["batch --help", "--model --column --encoding --output --format"],
  ["--help", "--forecast forecast"],
  ["batch --help", "--forecast"],
  ["table --help", "--forecast"],
  ["forecast import --help", "--orography --output"],
  ["forecast fetch --help", "--run --steps --source --pattern --output"],
  ["forecast info --help", "--json"],
  ["table --help", "--elevations --heights --output --format"],
  ["--help", "--azimuth --base-delay --profile series"],
  ["batch --help", "--base --profile"],
  ["series --help", "--from --to --step --forecast --output --format"],
  ["forecast fetch --help", "--from --to --area --force"],
  ["forecast import --help", "--area --force"],
  ["forecast export --help", "--format --orography --force --output"],
])("keeps what tropo %s lists", (args, listed) => {
  const help = execFileSync(process.execPath, [`${ROOT}src/cli/main.ts`, ...words(args)], { encoding: "utf8" });
  for (const word of words(listed)) expect(help).toContain(word);
});

it("opens a version 1 grid whole", () => {
  const grid = openGrid(GRID_V1);
  const query = { elevation: 5, latitude: 45, season: "summer" };
  expect([grid.model, grid.maxError]).toEqual(["altshuler", 0.0011]);
  expect(grid.rangeError(query).rangeError).toBeCloseTo(25.8488, 4);
  // From altshuler.csv, which reaches the refraction table and the southern months.
  const southern = { elevation: 4.819588, elevationType: "geometric", height: -500, latitude: -90, month: 6 };
  expect(Math.abs(grid.rangeError(southern).rangeError - 26.671217)).toBeLessThan(0.0011);
});

it("reads the client's version 1 storage with no network", async () => {
  const record = `{"storageVersion":1,"sequence":3,"grid":"${GRID_V1.toString("base64")}"}`;
  const storage = { getItem: (key) => (key === "tropo-delay-grid-altshuler-1" ? record : null), setItem: () => {} };
  const client = createClient({ baseUrl: "/", storage, retries: 0, fetch: () => Promise.reject(new Error("offline")) });
  expect(await client.grid()).toMatchObject({ model: "altshuler", stored: true });
});

// The recordings leave out what may change freely: wording, and the grids' hashes and sizes.
describe.each([
  ["with no bucket", replies, false],
  ["from a version 1 bucket", forecastReplies, true],
])("the recorded reply %s", (_, recorded, bucket) => {
  let worker;
  beforeAll(async () => {
    worker = await startWorker(bundleWorker(), { bucket });
    await worker.bucket?.put("runs/f487f1fde6aee68b.msgpack", FORECAST_V1);
    await worker.bucket?.put("current.json", String(fixture("pointer-v1.json")));
  });
  afterAll(() => worker?.stop());

  it.each(recorded)("to $path", async ({ path, type, body, status, contentType, reply }) => {
    const response = await fetch(
      worker.url + path,
      body && { method: "POST", body, headers: { "content-type": type } },
    );
    expect([response.status, response.headers.get("content-type")]).toEqual([status, contentType]);
    if (typeof reply === "string") expect(await response.text()).toBe(reply);
    else expectKeeps(await response.json(), reply);
  });
});
