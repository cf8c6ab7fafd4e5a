// The command and the real worker must write the same bytes. test/service/series.test.ts checks the numbers.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unpack } from "msgpackr/unpack";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { bundleWorker, startWorker } from "../../scripts/support/local-worker.ts";
import { publishDelays } from "../../scripts/support/publish-invented.ts";
import { forecastBytes, inventedDelays, inventedZenith } from "../support/forecasts.ts";
import { folder, tropo } from "./tropo.ts";

/** A node of the invented forecast, which ends at 06:00. */
const QUERY = { latitude: 45, longitude: 15, height: 500, from: "2026-12-20", to: "2026-12-20T12:00Z" };
const flags = (more) => Object.entries({ ...QUERY, ...more }).flatMap(([name, value]) => [`--${name}`, value]);
const series = (more) => tropo(`series ${flags(more).join(" ")}`, { cwd: folder({ "day.bin": forecastBytes() }) });
let worker;
const get = (more, init) => fetch(`${worker.url}/v1/series?${new URLSearchParams({ ...QUERY, ...more })}`, init);

beforeAll(async () => {
  worker = await startWorker(bundleWorker(), { bucket: true });
  await publishDelays(worker.bucket, inventedDelays());
});
afterAll(() => worker?.stop());

describe("the command", () => {
  it("writes the worker's CSV by default, from a file or from the service, and tells where the forecast ends", async () => {
    const served = await (await get({ format: "csv" })).text();
    for (const forecast of ["day.bin", worker.url]) {
      const { status, stdout, stderr } = series({ forecast });
      expect([status, stdout]).toEqual([0, served]);
      expect(stderr).toMatch(/First at 2026-12-20T07:00:00.000Z: climate answers in place of forecast/);
    }
  });

  it("takes the format from the output's name", () => {
    const cwd = folder();
    expect(tropo(`series ${flags({ output: "day.json" }).join(" ")}`, { cwd }).status).toBe(0);
    expect(JSON.parse(readFileSync(join(cwd, "day.json"), "utf8")).epochs).toHaveLength(13);
  });

  it("refuses a span that runs past the forecast, if no other model may answer", () => {
    const { status, stdout, stderr } = series({ forecast: "day.bin", model: "forecast" });
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(/An epoch is 2026-12-20T07:00:00.000Z, but the gfs forecast covers/);
  });
});

describe("the route", () => {
  it("gives the invented atmosphere's delays and scale heights, in JSON and MessagePack alike", async () => {
    const reply = await (await get({ step: "3h" })).json();
    const packed = await get({ step: "3h" }, { headers: { accept: "application/msgpack" } });
    expect(unpack(new Uint8Array(await packed.arrayBuffer()))).toEqual(reply);
    expect(reply.epochs.map(({ model }) => model)).toEqual(["forecast", "forecast", "forecast", "climate", "climate"]);
    const { hydrostatic, wet } = inventedZenith(45, 15, 500, Date.parse("2026-12-20T03:00Z"));
    expect(reply.epochs[1]).toMatchObject({
      hydrostatic: expect.closeTo(hydrostatic, 3),
      wet: expect.closeTo(wet, 3),
      hydrostaticScale: expect.closeTo(7600, -2),
      wetScale: expect.closeTo(2200, -2),
    });
  });

  it("is cached under one key however it is written, compressed, and answers If-None-Match", async () => {
    const first = await get({ format: "csv", step: "30min" });
    expect(Object.fromEntries(first.headers)).toMatchObject({
      "cache-status": "tropo-delay; fwd=miss",
      "cache-control": expect.stringContaining("max-age=600,"),
      "content-encoding": "gzip",
      "access-control-allow-origin": "*",
    });
    const same = { format: "csv", step: "0.5h", latitude: "45N", model: "auto", from: "2026-12-20T01:00+01:00" };
    await expect.poll(async () => (await get(same)).headers.get("cache-status")).toBe("tropo-delay; hit");
    expect((await get(same, { headers: { "if-none-match": first.headers.get("etag") } })).status).toBe(304);
    expect((await get({ format: "csv", step: "20min" })).headers.get("cache-status")).toBe("tropo-delay; fwd=miss");
    expect((await get({ model: "climate" })).headers.get("cache-control")).toContain("max-age=86400,");
  });

  it.each([
    [{ step: "10s" }, ["step"], /4321 epochs, but may have at most 1500/],
    [{ model: "mops", to: "", format: "xml" }, ["format", "model", "to"], /to is missing/],
    [{ model: "forecast" }, ["to"], /forecast covers/],
  ])("refuses %o with a problem", async (more, parameters, detail) => {
    const response = await get(more);
    expect([response.status, response.headers.get("content-type")]).toEqual([400, "application/problem+json"]);
    expect(await response.json()).toMatchObject({
      detail: expect.stringMatching(detail),
      errors: parameters.map((parameter) => ({ parameter })),
    });
  });
});
