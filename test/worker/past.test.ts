// Expected delays come from the invented atmosphere's closed form at its nodes, times each run's own factor.
import { env } from "cloudflare:workers";
import { beforeEach, describe, expect, it } from "vitest";
import { trimPast } from "../../src/forecast/bucket/clean-up.ts";
import { publish } from "../../src/forecast/bucket/publish.ts";
import { encodeForecast } from "../../src/forecast/file/write.ts";
import { HOUR, INVENTED_RUN, inventedDelays, inventedZenith } from "../support/forecasts.ts";
import { rows, useService } from "./forecast-requests.ts";
import { problemOf } from "./requests.ts";

const at = (hours) => new Date(INVENTED_RUN + hours * HOUR).toISOString();
const wetFactorOf = (start) => 1 + start / 60;
const runAt = (start, more) =>
  encodeForecast(
    inventedDelays({ run: INVENTED_RUN + start * HOUR, hours: [0, 3, 6, 9], wetFactor: wetFactorOf(start), ...more }),
  );
const RUNS = [0, 6, 12].map((start) => runAt(start));
const SITE = "elevation=90&height=500&latitude=45&longitude=15";
const lookUp = (hours, model = "forecast") => `/v1/range-error?model=${model}&${SITE}&date=${at(hours)}`;

function truth(hours, start) {
  const { hydrostatic, wet } = inventedZenith(45, 15, 500, INVENTED_RUN + hours * HOUR);
  return hydrostatic + wet * wetFactorOf(start);
}

const service = useService();
const { ask, json, passSeconds } = service;
beforeEach(async () => void (await publish(env.FORECAST, RUNS)));

it("answers each row of a batch from the run that had started, joins runs, and is the same once they are cut down", async () => {
  const expected = [
    [3, 0, truth(3, 0)],
    [4.5, 0, (truth(3, 0) + truth(6, 6)) / 2],
    [6, 6, truth(6, 6)],
    [21, 12, truth(21, 12)],
  ];
  const batch = [`/v1/batch?model=forecast&${SITE}`, rows(expected.map(([hours]) => ({ date: at(hours) })))];
  const { results } = await json(...batch);
  expect(results).toMatchObject(
    expected.map(([, start, delay]) => ({ rangeError: expect.closeTo(delay, 3.5), forecast: { run: at(start) } })),
  );
  await trimPast(env.FORECAST, 30);
  passSeconds(6);
  expect((await json("/v1/forecast/runs")).runs.map(({ times }) => times.length)).toEqual([2, 2, 4]);
  expect((await json(...batch)).results).toEqual(results);
});

it("names each row's run in CSV with details, if the default model uses the forecast", async () => {
  const csv = async (model) => {
    const body = rows([{ date: at(0) }, { date: at(7) }]);
    return (await ask(`/v1/batch?model=${model}&${SITE}&details&format=csv`, body)).text();
  };
  expect(await csv("auto")).toMatch(new RegExp(`model,forecastSource,forecastRun.*gfs,${at(0)}.*gfs,${at(6)}`, "s"));
  expect(await csv("climate")).not.toContain("forecastRun");
});

it.each([
  [lookUp(11.9), "public, max-age=86400, stale-if-error=3600"],
  [
    lookUp(3, "auto").replace("range-error", "table").replace("elevation", "elevations"),
    /^public, max-age=86400, stale-if/,
  ],
  [lookUp(12), /max-age=600,/],
  [lookUp(-1, "auto"), /max-age=600,/],
  [`/v1/series?latitude=45&longitude=15&from=${at(0)}&to=${at(11)}`, /max-age=86400,/],
  [`/v1/series?latitude=45&longitude=15&from=${at(-2)}&to=${at(11)}`, /max-age=600,/],
])("lets %s be cached as %s", async (path, cacheControl) => {
  expect((await ask(path)).headers.get("cache-control")).toMatch(cacheControl);
});

describe("the listings", () => {
  it("describe the current run, and give what all the runs cover", async () => {
    await publish(env.FORECAST, runAt(48));
    const covers = [
      { from: at(0), to: at(21) },
      { from: at(48), to: at(57) },
    ];
    expect(await json("/v1/forecast")).toMatchObject({ run: at(48), from: at(48), formatVersion: 1, covers });
    expect(await json("/health")).toEqual({ status: "ok", forecast: expect.objectContaining({ run: at(48) }), covers });
  });

  it.each([
    ["", [0, 6, 12]],
    [`?from=${at(7)}&fresh=1`, [6, 12]],
    [`?from=${at(4)}&to=${at(5)}`, [0, 6]],
  ])("give the runs for %j, whose tiles can be had", async (query, starts) => {
    const { runs } = await json(`/v1/forecast/runs${query}`);
    expect(runs.map(({ run }) => run)).toEqual(starts.map(at));
    expect((await ask(runs[0].tileUrl.replace("{tile}", 7))).status).toBe(200);
  });

  it.each([
    ["from=yesterday", /^from is "yesterday", /],
    [`from=${at(5)}&to=${at(4)}`, /to is before from/],
  ])("refuse %s", async (query, message) => {
    expect((await problemOf(await ask(`/v1/forecast/runs?${query}`), 400))[0].detail).toMatch(message);
  });
});

it("answers from a newer regional run inside its area, and keeps the global one current", async () => {
  await publish(env.FORECAST, runAt(15, { area: { south: 40, west: 10, north: 50, east: 20 } }), { byHand: true });
  expect((await json(lookUp(18))).rangeError).toBeCloseTo(truth(18, 15), 3.5);
  expect((await json(lookUp(18).replace("longitude=15", "longitude=25"))).forecast.run).toBe(at(12));
  expect(await json("/v1/forecast")).toMatchObject({ run: at(12), formatVersion: 1 });
  const { tileUrl } = (await json("/v1/forecast/runs")).runs.at(-1);
  await problemOf(await ask(tileUrl.replace("{tile}", 0)), 404);
});

it("refuses a batch that would take more reads than the free plan allows", async () => {
  const queries = Array.from({ length: 300 }, (_, i) => ({
    latitude: 5 * Math.floor(i / 72),
    longitude: 5 * (i % 72),
  }));
  const body = rows([0, 6, 12].flatMap((hours) => queries.map((query) => ({ ...query, date: at(hours) }))));
  const [fault] = await problemOf(await ask("/v1/batch?model=forecast&elevation=90", body), 413);
  expect(fault.detail).toContain("more than 900 reads");
});

it("/health reports a past run that is gone, beside the current one", async () => {
  for (const { header } of RUNS.slice(0, 2)) await env.FORECAST.delete(`runs/${header.id}.msgpack`);
  expect(await json("/health")).toMatchObject({
    forecast: { run: at(12) },
    forecastError: expect.stringMatching(/^The run of 2026-12-20T0[06]:00Z cannot be read/),
  });
});
