// Expected delays are the library's from the whole file, which test/forecast checks against the invented truth.
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { bundleWorker, startWorker } from "../../scripts/support/local-worker.ts";
import { createClient } from "../../src/client/index.ts";
import { runKey } from "../../src/forecast/bucket/layout.ts";
import { publish } from "../../src/forecast/bucket/publish.ts";
import { encodeForecast } from "../../src/forecast/file/write.ts";
import { openForecast } from "../../src/forecast.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays } from "../support/forecasts.ts";
import { memoryStorage } from "./storage.ts";

const DELAYS = inventedDelays();
const QUERIES = [
  [45, 5],
  [50, 10],
  [49.999999, 9.999999],
  [0, 0],
  [0, 360],
  [-0.000001, -0.000001],
  [-17, 180],
  [-17, -180],
  [-17, 179.999999],
  [90, 0],
  [90, -123],
  [-90, 77],
].map(([latitude, longitude]) => {
  return { model: "forecast", elevation: 5, latitude, longitude, height: 800, date: new Date(INVENTED_RUN + HOUR) };
});
let modules;
const workers = [];

async function start(options) {
  workers.push(await startWorker(modules, options));
  return workers.at(-1);
}

beforeAll(() => {
  modules = bundleWorker();
}, 60_000);
afterAll(() => Promise.allSettled(workers.map((worker) => worker.stop())));

it("answers as the library and the service do, without Web Crypto, and again once the service has stopped", async () => {
  const worker = await start({ bucket: true });
  await publish(worker.bucket, encodeForecast(DELAYS));
  const library = openForecast(forecastBytes(DELAYS));
  const options = { baseUrl: worker.url, storage: memoryStorage(), retries: 0 };
  const client = createClient(options);
  const subtle = vi.spyOn(globalThis.crypto, "subtle", "get").mockReturnValue(undefined);
  for (const query of QUERIES) {
    const answer = (await client.forecast(query)).rangeError(query);
    expect(answer).toEqual(library.rangeError(query));
    expect((await client.rangeError(query)).rangeError).toBeCloseTo(answer.rangeError, 4);
  }
  subtle.mockRestore();

  await worker.stop();
  const restarted = createClient(options);
  await expect(restarted.updateForecast(QUERIES[0])).rejects.toThrow(/could not be reached/);
  for (const query of QUERIES) {
    const forecast = await restarted.forecast(query);
    expect([forecast.stored, forecast.rangeError(query)]).toEqual([true, library.rangeError(query)]);
  }
}, 60_000);

it("gets past a cached listing of a run that the bucket no longer has", async () => {
  const worker = await start({ bucket: true });
  const { serving } = await publish(worker.bucket, encodeForecast(DELAYS));
  const listing = await (await fetch(`${worker.url}/v1/forecast`)).json();
  const gone = { ...listing, id: "0".repeat(16), tileUrl: listing.tileUrl.replace(serving.id, "0".repeat(16)) };
  expect(await worker.bucket.head(runKey(gone.id))).toBeNull();
  const cache = async (url, init) => (url.endsWith("/v1/forecast") ? Response.json(gone) : fetch(url, init));
  expect((await createClient({ baseUrl: worker.url, fetch: cache }).forecast(QUERIES[0])).run).toBe(listing.run);
}, 60_000);

it("says so when the service has no forecast", async () => {
  const { url } = await start();
  await expect(createClient({ baseUrl: url }).forecast(QUERIES[0])).rejects.toMatchObject({
    name: "ServiceError",
    status: 404,
    message: expect.stringContaining("No forecast is set up"),
  });
}, 60_000);
