// Expected delays are the library's from the whole files, which test/forecast checks against the invented truth.
import { afterAll, beforeAll, expect, it } from "vitest";
import { bundleWorker, startWorker } from "../../scripts/support/local-worker.ts";
import { createClient, QueryError } from "../../src/client/index.ts";
import { trimPast } from "../../src/forecast/bucket/clean-up.ts";
import { publish } from "../../src/forecast/bucket/publish.ts";
import { encodeForecast } from "../../src/forecast/file/write.ts";
import { openForecast } from "../../src/forecast.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays } from "../support/forecasts.ts";
import { memoryStorage } from "./storage.ts";

const after = (hours) => new Date(INVENTED_RUN + hours * HOUR).toISOString();
const RUNS = [12, 18, 24, 30].map((hour) =>
  inventedDelays({ run: INVENTED_RUN + hour * HOUR, hours: [0, 3, 6, 9], wetFactor: 0.8 + hour / 100 }),
);
const WHOLE = openForecast(RUNS.map((run) => forecastBytes(run)));
const PLACE = { latitude: 47.4, longitude: 8.5, height: 400 };
const queryAt = (hours) => ({ ...PLACE, elevation: 5, azimuth: 200, date: after(hours) });
let worker;

/** `alter` may answer in the service's place. */
function spied(storage, alter = () => undefined) {
  const paths = [];
  const spy = (url, init) => {
    paths.push(url.slice(worker.url.length));
    return alter(url) ?? fetch(url, init);
  };
  return { paths, client: createClient({ baseUrl: worker.url, fetch: spy, storage, retries: 0 }) };
}

beforeAll(async () => {
  worker = await startWorker(bundleWorker(), { bucket: true });
  for (const run of RUNS) await publish(worker.bucket, encodeForecast(run));
  await trimPast(worker.bucket, 30);
});
afterAll(() => worker?.stop());

it.each([
  [12, 12],
  [14, 12],
  [16.5, 12],
  [18, 18],
  [23.99, 18],
  [24, 24],
  [29, 24],
  [31, 30],
])("answers at hour %d from the run of hour %d, as the library does", async (hours, run) => {
  const forecast = await spied().client.forecast(queryAt(hours));
  expect(forecast.run).toBe(after(run));
  expect(forecast.rangeError(queryAt(hours))).toEqual(WHOLE.rangeError(queryAt(hours)));
});

it("answers until the next run starts, and says what to do after that", async () => {
  const forecast = await spied().client.forecast(queryAt(19));
  expect(forecast).toMatchObject({ from: after(18), to: after(24), stored: false });
  for (const hours of [18, 22, 24])
    expect(forecast.rangeError(queryAt(hours))).toEqual(WHOLE.rangeError(queryAt(hours)));
  expect(() => forecast.rangeError(queryAt(25))).toThrow(/client's forecast with that date/);
});

it("asks for each list and tile once, and tells the service only the day and the tile", async () => {
  const { client, paths } = spied();
  await Promise.all([13, 14, 17].map((hours) => client.forecast(queryAt(hours))));
  for (const hours of [13, 19, 20]) await client.forecast(queryAt(hours));
  expect(paths.map(decodeURIComponent)).toEqual([
    "/v1/forecast",
    `/v1/forecast/runs?from=${after(0)}&to=${after(24)}`,
    ...Array(3).fill(expect.stringMatching(/^\/v1\/forecast\/\w+\/1945\.bin$/)),
  ]);
});

it("stores the current run's tile, and never a past one in its place", async () => {
  const storage = memoryStorage();
  const { client } = spied(storage);
  const current = await client.forecast(queryAt(31));
  const before = new Map(storage.items);
  for (const hours of [13, 19, 25]) await client.forecast(queryAt(hours));
  expect([current.stored, storage.items]).toEqual([true, before]);
  expect(await client.forecast(PLACE)).toBe(current);
  for (const hours of [-100, 100]) expect(await client.forecast(queryAt(hours))).toBe(current);
});

it("lists the runs afresh when a listed one has been replaced", async () => {
  const stale = async (url) => new Response((await (await fetch(url)).text()).replace(/forecast\/\w/g, "forecast/x"));
  const { client } = spied(undefined, (url) => (/runs\?from/.test(url) ? stale(url) : undefined));
  expect((await client.forecast(queryAt(13))).rangeError(queryAt(13))).toEqual(WHOLE.rangeError(queryAt(13)));
});

it("gives the current tile for a date that cannot be read, as released, and refuses that date in a query", async () => {
  const { client } = spied();
  const forecast = await client.forecast({ ...PLACE, date: "last week" });
  expect(forecast.run).toBe((await client.updateForecast(PLACE)).run);
  expect(() => forecast.rangeError({ ...PLACE, elevation: 5, date: "last week" })).toThrow(QueryError);
});

it("gives a series over several runs and past their end, as the library does", async () => {
  // As text, 2012071512 would be doubted, and so a number must be sent as ISO 8601.
  expect((await spied().client.series({ ...PLACE, from: 2012071512, to: 2012071512 })).input.from).toMatch(/^2033/);
  const query = { ...PLACE, from: new Date(after(12)), to: after(42), step: "90min" };
  const [served, own] = [await spied().client.series(query), WHOLE.series(query)];
  expect(served.epochs.map(({ model }) => model)).toEqual([...Array(19).fill("forecast"), "climate", "climate"]);
  expect(served.forecasts.map(({ run }) => run)).toEqual([12, 18, 24, 30].map(after));
  expect(served.epochs.map(({ wet }) => wet)).toEqual(own.epochs.map(({ wet }) => expect.closeTo(wet, 4)));
  expect(served.warnings).toMatchObject([{ code: "no-forecast", detail: expect.stringContaining(after(40.5)) }]);
});
