// R2's codes, and the 50 calls of the Cache API that a request may make on the free plan, are from Cloudflare's docs.
import { env } from "cloudflare:workers";
import { beforeEach, describe, expect, it, vi } from "vitest";
import { readHeader } from "../../src/forecast/file/header.ts";
import { putForecast } from "../support/bucket.ts";
import { empty } from "../support/buckets.ts";
import { forecastBytes, tileBytes } from "../support/forecasts.ts";
import { r2Error, rows, useService } from "./forecast-requests.ts";
import { problemOf } from "./requests.ts";

const FILE = forecastBytes();
const QUERY = "model=forecast&elevation=90&date=2026-12-20T03:00Z";
const LOOK_UP = `/v1/range-error?${QUERY}&latitude=45&longitude=15`;
const places = (count) =>
  Array.from({ length: count }, (_, i) => ({ latitude: 5 * Math.floor(i / 72), longitude: 5 * (i % 72) }));

const service = useService();
const { ask, json, reads, freshIsolate, passSeconds } = service;
const statusOf = async (...call) => (await ask(...call)).status;
const failEveryRead = () => {
  service.beforeRead = () => Promise.reject(r2Error(10043));
};
let id;
let tileUrl;
beforeEach(async () => {
  id = await putForecast(env.FORECAST, FILE);
  tileUrl = `/v1/forecast/${id}/${72 * 27 + 3}.bin`;
});

describe("an unreliable bucket", () => {
  it.each([10001, 10043, 10058])("is read again after error %i", async (code) => {
    service.beforeRead = () => reads.length % 3 !== 0 && Promise.reject(r2Error(code));
    expect(await statusOf(LOOK_UP)).toBe(200);
    expect(reads).toHaveLength(9);
  });

  it("is not read again after an error that will not pass", async () => {
    service.beforeRead = () => Promise.reject(r2Error(10003));
    await problemOf(await ask(LOOK_UP), 503);
    expect(reads).toHaveLength(1);
  });

  it("goes on answering if the pointer is deleted and its copy is not, while /health reports it", async () => {
    const answer = await json(LOOK_UP);
    await env.FORECAST.put("current.copy.json", await (await env.FORECAST.get("current.json")).text());
    await env.FORECAST.delete("current.json");
    passSeconds(6);
    expect(await json(LOOK_UP)).toEqual(answer);
    expect(await json("/health")).toEqual({ status: "ok", forecastError: expect.stringContaining("lost its pointer") });
  });

  it("leaves the last pointer in use for a quarter of an hour, while /health reports it", async () => {
    const answer = await json(LOOK_UP);
    failEveryRead();
    for (const seconds of [6, 880]) {
      passSeconds(seconds);
      expect(await json(LOOK_UP)).toEqual(answer);
      reads.length = 0;
      expect(await statusOf("/v1/forecast")).toBe(200);
      expect(await json("/health")).toEqual({ status: "ok", forecastError: expect.stringContaining("not be read") });
      expect(reads).toEqual([]);
    }
    expect(service.logs).toHaveBeenCalledWith(expect.objectContaining({ event: "forecast-read-failed" }));
    passSeconds(20);
    await problemOf(await ask(LOOK_UP), 503);
    service.beforeRead = () => {};
    expect(await json(LOOK_UP)).toEqual(answer);
  });

  it("is not tried for every tile of a batch once it is down", async () => {
    await ask(LOOK_UP);
    failEveryRead();
    await problemOf(await ask(`/v1/batch?${QUERY}`, rows(places(400))), 503);
    expect(reads.length).toBeLessThan(70);
  });
});

describe("reads", () => {
  it("are shared by requests that come at once", async () => {
    const statuses = await Promise.all(Array.from({ length: 100 }, () => statusOf(LOOK_UP)));
    expect([new Set(statuses), reads.length]).toEqual([new Set([200]), 3]);
  });

  it("are taken over from a request that never ends", async () => {
    service.beforeRead = () => reads.length === 1 && new Promise(() => {});
    ask(LOOK_UP);
    await vi.waitFor(() => expect(reads).toHaveLength(1));
    expect(await statusOf(LOOK_UP)).toBe(200);
  });

  it("go to the data centre's cache first, which answers and tiles share", async () => {
    const answer = await json(LOOK_UP);
    freshIsolate();
    expect(await json(LOOK_UP)).toEqual(answer);
    expect(new Uint8Array(await (await ask(tileUrl)).arrayBuffer())).toEqual(tileBytes(FILE, 45, 15));
    expect(reads).toEqual(["current.json"]);
  });

  it.each([
    ["holds other bytes", async () => new Response("not a tile")],
    ["fails", () => Promise.reject(new Error("No cache."))],
  ])("go to the bucket if that cache %s", async (_, match) => {
    vi.spyOn(caches.default, "match").mockImplementation(match);
    expect([await statusOf(LOOK_UP), reads.length]).toEqual([200, 3]);
  });

  it("call the Cache API no more often than the free plan allows", async () => {
    const spies = [vi.spyOn(caches.default, "match"), vi.spyOn(caches.default, "put")];
    expect(await statusOf(`/v1/batch?${QUERY}`, rows(places(100)))).toBe(200);
    expect(spies.flatMap((spy) => spy.mock.calls)).toHaveLength(48);
  });

  it("are not needed for a tile's 304", async () => {
    const etag = (await ask(tileUrl)).headers.get("etag");
    freshIsolate();
    const response = await ask(tileUrl, { headers: { "if-none-match": etag } });
    expect([response.status, response.headers.get("etag"), reads]).toEqual([304, etag, []]);
  });

  it("do not keep the tiles of a deleted run available", async () => {
    await ask(tileUrl);
    await empty(env.FORECAST);
    passSeconds(6);
    await problemOf(await ask(tileUrl), 404);
  });
});

it.each([
  LOOK_UP,
  `/v1/table?${QUERY.replace("elevation", "elevations")}&lat=45&lon=15`,
  "/v1/forecast",
  "/v1/forecast/runs",
])("lets %s be served stale for an hour at most while the worker fails", async (path) => {
  expect((await ask(path)).headers.get("cache-control")).toMatch(/\bstale-if-error=3600$/);
});

describe("/health, with every cache warm", () => {
  const tilesStart = readHeader(FILE).rangeOf(0).offset;

  it.each([
    ["deleted", undefined, /lacks the run/],
    ["cut short by a byte", FILE.subarray(0, -1), /cut short/],
    ["cut in half", FILE.subarray(0, FILE.length >> 1), /cut short/],
    ["zeroed", new Uint8Array(FILE.length), /not a tropo-delay forecast/],
    ["zeroed after its header", FILE.slice().fill(0, tilesStart), /damaged/],
  ])("reports a run that is %s", async (_, bytes, message) => {
    await ask(LOOK_UP);
    expect(await json("/health")).not.toHaveProperty("forecastError");
    const key = `runs/${id}.msgpack`;
    await (bytes ? env.FORECAST.put(key, bytes) : env.FORECAST.delete(key));
    const response = await ask("/health");
    expect(response.status).toBe(200);
    expect(await response.json()).toEqual({ status: "ok", forecastError: expect.stringMatching(message) });
  });
});
