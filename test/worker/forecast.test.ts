// Expected delays come from the invented atmosphere's closed form, at its nodes.
import { env } from "cloudflare:workers";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { readHeader } from "../../src/forecast/file/header.ts";
import { tileIndexAt } from "../../src/forecast/file/tile-index.ts";
import { putForecast } from "../support/bucket.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays, inventedZenith, tileBytes } from "../support/forecasts.ts";
import { problemOf, request } from "./requests.ts";

const FIRST = forecastBytes();
const SECOND = forecastBytes(inventedDelays({ run: INVENTED_RUN + 3 * HOUR }));
const DATE = "2026-12-20T03:00Z";
const SITE = `latitude=45&longitude=15&date=${DATE}`;
const lookUp = (model) => `/v1/range-error?model=${model}&elevation=90&height=500&${SITE}`;
const table = (model) => `/v1/table?model=${model}&elevations=90&heights=500&${SITE}`;
const truthAt = (latitude, longitude) => {
  const { hydrostatic, wet } = inventedZenith(latitude, longitude, 500, Date.parse(DATE));
  return expect.closeTo(hydrostatic + wet, 3.5);
};

let id;
let reads;
let bucket;
let logs;
let origin;
const ask = (path, init) => request(origin + path, init, { FORECAST: bucket });
const json = async (path, init) => (await ask(path, init)).json();
const rows = (queries) => ({
  method: "POST",
  body: JSON.stringify(queries),
  headers: { "content-type": "application/json" },
});
const batch = (model) => [`/v1/batch?model=${model}&elevation=90&height=500&${SITE}`, rows([{}])];
const seconds = (count) => vi.spyOn(Date, "now").mockReturnValue(Date.now() + 1000 * count);

// A new binding is a new isolate, and a new origin is a new data centre, as far as the forecast's caches go.
beforeEach(async () => {
  id = await putForecast(env.FORECAST, FIRST);
  reads = [];
  origin = `https://${crypto.randomUUID()}.test`;
  bucket = { get: (key, options) => reads.push(key) && env.FORECAST.get(key, options) };
  logs = vi.spyOn(console, "error").mockImplementation(() => {});
});
afterEach(() => vi.restoreAllMocks());

describe("with a run published", () => {
  const forecast = { source: "gfs", run: "2026-12-20T00:00:00.000Z" };

  it.each(["forecast", "auto"])("%s answers singly, in a batch and in a table", async (model) => {
    const expected = { rangeError: truthAt(45, 15), model: "forecast", forecast };
    expect(await json(lookUp(model))).toMatchObject({ ...expected, warnings: [] });
    expect((await json(...batch(model))).results).toMatchObject([expected]);
    expect(await json(table(model))).toMatchObject({ ...expected, rangeError: [[truthAt(45, 15)]] });
    expect(await (await ask(`${lookUp(model)}&format=csv`)).text()).toMatch(
      /forecastSource,forecastRun\r\n.*,gfs,2026-12-20T00/,
    );
    expect(reads).toHaveLength(3);
  });

  it("a table says auto where its heights take different models", async () => {
    expect(await json(`/v1/table?model=auto&heights=0,40000&${SITE}`)).toMatchObject({ model: "auto", forecast });
  });

  it("the other models read nothing, and are cached as long as ever", async () => {
    expect((await ask(lookUp("climate"))).headers.get("cache-control")).toContain("max-age=86400");
    expect(reads).toEqual([]);
  });

  it("lists the run, and serves its tiles for good", async () => {
    const listing = await json("/v1/forecast");
    const span = { ...forecast, from: forecast.run, to: "2026-12-20T06:00:00.000Z", id };
    expect(listing).toMatchObject({ ...span, formatVersion: 1, credit: expect.stringContaining("NOAA") });
    expect(listing.covers).toEqual([{ from: span.from, to: span.to }]);
    expect(await json("/health")).toEqual({ status: "ok", forecast: span, covers: listing.covers });
    const response = await ask(listing.tileUrl.replace("{tile}", 72 * 27 + 3));
    expect(response.headers.get("cache-control")).toContain("immutable");
    expect(new Uint8Array(await response.arrayBuffer())).toEqual(tileBytes(FIRST, 45, 15));
  });

  it.each(["{id}/2592.bin", "{id}/01.bin", "{id}/1", "0123456789abcdef/1.bin", "current.json/1.bin"])(
    "has no tile at %s",
    async (path) => {
      await problemOf(await ask(`/v1/forecast/${path.replace("{id}", id)}`), 404);
    },
  );

  it("refuses a date beyond the span with the span, and reads no tile for it", async () => {
    const [fault] = await problemOf(await ask(lookUp("forecast").replace("T03", "T07")), 400);
    expect(fault.detail).toContain("2026-12-20T00:00:00.000Z to 2026-12-20T06:00:00.000Z");
    expect(reads).toEqual(["current.json"]);
  });

  it.each([
    lookUp("forecast"),
    table("auto"),
    lookUp("auto").replace("T03", "T07"),
    "/v1/range-error?model=auto&el=1",
    "/v1/forecast",
  ])("lets %s be kept for an hour at most", async (path) => {
    const lifetimes = (await ask(path)).headers.get("cache-control").match(/\d+/g).map(Number);
    expect(Math.max(...lifetimes)).toBeLessThanOrEqual(3600);
  });

  it("turns to a new run within seconds, past its caches, and keeps the old run's tiles", async () => {
    const paths = [lookUp("auto"), table("auto")];
    for (const path of [...paths, ...paths]) expect((await json(path)).forecast).toEqual(forecast);
    await putForecast(env.FORECAST, SECOND);
    seconds(6);
    for (const path of paths) expect((await json(path)).forecast.run).toBe("2026-12-20T03:00:00.000Z");
    expect((await ask(`/v1/forecast/${id}/0.bin`)).status).toBe(200);
  });
});

describe("a batch", () => {
  const placeOf = (i) => ({ latitude: 5 * Math.floor(i / 72) - 40, longitude: 5 * (i % 72) - 180 });
  const path = `/v1/batch?model=auto&elevation=90&height=500&date=${DATE}`;

  it("reads each tile once, and keeps its rows in order", async () => {
    const queries = Array.from({ length: 3000 }, (_, i) => (i % 7 === 0 ? { latitude: 99 } : placeOf(i % 400)));
    const { results } = await json(path, rows(queries));
    expect(results.map((row) => row.rangeError)).toEqual(
      queries.map(({ latitude, longitude }) => (latitude === 99 ? undefined : truthAt(latitude, longitude))),
    );
    expect(reads).toHaveLength(2 + 400);
  });

  it("is refused with the limit if it needs more tiles, cached or not", async () => {
    await ask(path, rows(Array.from({ length: 300 }, (_, i) => placeOf(i))));
    const [fault] = await problemOf(await ask(path, rows(Array.from({ length: 401 }, (_, i) => placeOf(i)))), 413);
    expect(fault.detail).toContain("more than 400 tiles");
  });

  it("is costly from 33 tiles on, and is then refused before they are read", async () => {
    const COSTLY_RATE_LIMITER = { limit: async () => ({ success: false }) };
    const over = (tiles) =>
      request(path, rows(Array.from({ length: tiles }, (_, i) => placeOf(i))), {
        FORECAST: bucket,
        COSTLY_RATE_LIMITER,
      });
    await problemOf(await over(33), 429);
    expect(reads).toEqual([]);
    expect((await over(32)).status).toBe(200);
    await problemOf(await over(33), 429);
  });

  it("stays with one run when another is published while it is being sent", async () => {
    const { readable, writable } = new TransformStream();
    const writer = writable.getWriter();
    const send = (i) => writer.write(new TextEncoder().encode(`${Object.values(placeOf(i))}\n`.repeat(3000)));
    const reply = json(`${path}&format=json`, {
      method: "POST",
      body: readable,
      headers: { "content-type": "text/csv" },
    });
    await writer.write(new TextEncoder().encode("latitude,longitude\n"));
    await send(0);
    await vi.waitFor(() => expect(reads).toHaveLength(3));
    await putForecast(env.FORECAST, SECOND);
    seconds(6);
    expect((await json(lookUp("auto"))).forecast.run).toContain("T03:00");
    await send(1);
    await writer.close();
    expect(new Set((await reply).results.map((row) => row.forecast.run))).toEqual(
      new Set(["2026-12-20T00:00:00.000Z"]),
    );
  });
});

describe.each([
  ["the bucket fails", () => Object.assign(bucket, { get: () => Promise.reject(new Error("internal 10001")) })],
  ["the pointer is damaged", () => env.FORECAST.put("current.json", "{")],
  ["the run is gone", () => env.FORECAST.delete(`runs/${id}.msgpack`)],
  [
    "the tile is damaged",
    () => {
      const bytes = FIRST.slice();
      bytes[readHeader(bytes).rangeOf(tileIndexAt(45, 15)).offset + 500] ^= 1;
      return env.FORECAST.put(`runs/${id}.msgpack`, bytes);
    },
  ],
])("when %s", (_, spoil) => {
  beforeEach(async () => void (await spoil()));

  it("forecast is a 503, and the log has no position", async () => {
    for (const call of [[lookUp("forecast")], [table("forecast")], batch("forecast")]) {
      const response = await ask(...call);
      expect(Number(response.headers.get("retry-after"))).toBeGreaterThan(0);
      expect((await problemOf(response, 503))[0].detail).not.toContain("10001");
    }
    expect(logs.mock.calls.map(([line]) => line.event)).toEqual(Array(3).fill("forecast-read-failed"));
    expect(JSON.stringify(logs.mock.calls)).not.toContain(String(tileIndexAt(45, 15)));
  });

  it("auto falls back with its warning, which is not stored", async () => {
    for (const call of [[lookUp("auto")], [table("auto")], batch("auto")]) {
      const response = await ask(...call);
      const body = await response.json();
      expect(response.headers.get("cache-control")).toBe("no-store");
      expect(response.headers.get("cache-status") ?? "bypass").toContain("bypass");
      expect(body.results?.[0] ?? body).toMatchObject({ model: "climate", warnings: [{ code: "no-forecast" }] });
    }
  });

  it("no damaged tile is sent, and the service recovers with the bucket", async () => {
    const response = await ask(`/v1/forecast/${id}/${tileIndexAt(45, 15)}.bin`);
    if (response.ok) expect(new Uint8Array(await response.arrayBuffer())).toEqual(tileBytes(FIRST, 45, 15));
    await ask(lookUp("forecast"));
    bucket.get = (key, options) => env.FORECAST.get(key, options);
    await putForecast(env.FORECAST, FIRST);
    expect((await json(lookUp("forecast"))).rangeError).toEqual(truthAt(45, 15));
  });
});

it("/health says when the forecast cannot be read", async () => {
  await env.FORECAST.delete(`runs/${id}.msgpack`);
  expect(await json("/health")).toEqual({ status: "ok", forecastError: expect.stringContaining("lacks the run") });
});

it.each([
  ["no bucket", undefined],
  ["an empty bucket", { get: async () => null }],
])("with %s, forecast says so and auto answers", async (_, none) => {
  bucket = none;
  expect((await problemOf(await ask(lookUp("forecast")), 400))[0].detail).toContain("no forecast is set up");
  await problemOf(await ask("/v1/forecast"), 404);
  const response = await ask(lookUp("auto"));
  expect(response.headers.get("cache-control")).toContain("max-age=600");
  expect(await response.json()).toMatchObject({ model: "climate", warnings: [] });
  expect(await json("/health")).toEqual({ status: "ok" });
});
