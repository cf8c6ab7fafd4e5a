// The page is checked against the service's own numbers, and its forecast against the invented atmosphere's closed form.
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { runKey } from "../../src/forecast/bucket/layout.ts";
import { publish } from "../../src/forecast/bucket/publish.ts";
import { encodeForecast } from "../../src/forecast/file/write.ts";
import { HOUR, INVENTED_RUN, inventedDelays, inventedZenith } from "../support/forecasts.ts";
import { choose, rowsIn, saved } from "./support/csv.ts";
import { execute, fileIn } from "./support/viewer.ts";
import {
  answerOn,
  downloaded,
  LOOKS,
  near,
  README,
  rowsOf,
  scrollsSideways,
  seriousFindings,
  served,
  servedHeadline,
  showMap,
  textOf,
  useBrowser,
} from "./support/visit.ts";
import { serveWorker } from "./support/worker.ts";

const visit = useBrowser();
const PLACE = "latitude=47.4&longitude=8.5";
const SITE = `${PLACE}&height=400&date=2026-12-20T09:00Z`;
const AUTO = `elevation=5&model=auto&${SITE}`;
const FAILED_REQUEST = /Failed to load resource/;

/** The model that the chart of elevation shows, and its value and sigma at 5°. */
async function charted(page) {
  const model = await page.locator("#elevation-chart thead th").last().textContent();
  return [model, ...(await rowsOf(page, "#elevation-chart"))[5]];
}

async function expectCharted(page, { model, rangeError, sigma }) {
  await expect.poll(() => charted(page)).toEqual([model, ...near(rangeError, sigma)]);
  expect(await page.textContent("#models .chosen th")).toBe(model);
}

describe("with no forecast set up", () => {
  test("auto answers by climate, with no warning and no failed request", async () => {
    const page = await visit(`/?${AUTO}`);
    expect(await answerOn(page)).toBe(await servedHeadline(`elevation=5&model=climate&${SITE}`));
    expect(await page.textContent("#answered-by")).toBe("by climate");
    expect(await page.textContent("#forecast-status")).toContain("no forecast set up");
    expect(await page.isVisible("#forecast-chart")).toBe(false);
    expect(await page.locator(".warning, .fault").count()).toBe(0);

    await page.selectOption("#model", "forecast");
    await textOf(page, "#model-messages").toContain("no forecast is set up");
  });

  test("Now writes the instant in UTC, in place of the season", async () => {
    const before = (fresh) => fresh.clock.setFixedTime("2026-12-20T23:41:37Z");
    const page = await visit(README, { before, timezoneId: "Asia/Tokyo" });
    await page.getByRole("button", { name: "Now" }).click();
    await page.waitForURL(/latitude=45&date=2026-12-20T23:41Z$/);
  });
});

describe("with a forecast", () => {
  let server;
  let origin;
  let bucket;

  const health = async () => (await fetch(`${origin}/health`)).json();
  async function serve(hour, hours = [0, 3, 6, 9, 12, 15, 18, 21, 24]) {
    const run = encodeForecast(inventedDelays({ run: INVENTED_RUN + hour * HOUR, hours }));
    await publish(bucket, run, { byHand: true });
    await vi.waitUntil(async () => (await health()).forecast?.id === run.header.id, { timeout: 20_000, interval: 200 });
  }

  beforeAll(async () => {
    ({ server, origin } = await serveWorker("forecast"));
    bucket = (await server.getWorker().getEnv()).FORECAST;
    await serve(0);
  });
  afterAll(() => server?.close());

  const atNine = { before: (fresh) => fresh.clock.setFixedTime(INVENTED_RUN + 9 * HOUR) };

  test("a bare address opens on the forecast", async () => {
    const page = await visit(origin, atNine);
    await textOf(page, "#answered-by").toMatch(/^by forecast, GFS 20\sDec 00Z$/);
    await textOf(page, "#date-covered").toMatch(/20\sDec 00:00 to 21\sDec 00:00\sUTC/);
  });

  test("the forecast's panel says what keeps it from answering, and one click sets that", async () => {
    const page = await visit(`${origin}/?elevation=5&${PLACE}&height=400&season=winter`, atNine);
    await textOf(page, "#forecast-status").toMatch(/needs a date.*by altshuler, which does not use it/);
    await page.click("#forecast-use");
    expect(await answerOn(page)).toBe(await servedHeadline(AUTO, origin));
    await expect.poll(() => page.isVisible("#forecast-use")).toBe(false);
  });

  test("a click on the map and one on Now give the forecast's answer, and the map stays put", async () => {
    const page = await visit(origin + README, atNine);
    await showMap(page);
    await page.locator("#map").click();
    const map = await page.locator("#map").boundingBox();
    await textOf(page, "#forecast-status").toContain("needs a date");
    await textOf(page, "#answered-by").toBe("by climate");
    expect(Math.abs((await page.locator("#map").boundingBox()).y - map.y)).toBeLessThan(2);
    await page.click("#now");
    await textOf(page, "#answered-by").toMatch(/^by forecast, GFS 20\sDec 00Z$/);
    await page.waitForURL(/model=auto/);
    expect(await answerOn(page)).toBe(await servedHeadline(new URL(page.url()).search.slice(1), origin));
    expect(await page.textContent("#forecast-credit")).toContain("NOAA");
  });

  test.each(["auto", "forecast"])("every part agrees with the answer of %s", async (model) => {
    const page = await visit(`${origin}/?elevation=5&model=${model}&units=ft&${SITE}`);
    const ask = (query) => served(`${query}&units=ft&${PLACE}&date=2026-12-20T09:00Z`, origin);
    const answer = await ask("elevation=5&model=forecast&height=400");
    expect(await answerOn(page)).toBe(`${answer.rangeError.toFixed(3)} ft`);
    await expectCharted(page, answer);
    const high = await ask("elevation=5&model=forecast&height=16000");
    expect((await rowsOf(page, "#height-chart"))[16000]).toEqual(near(high.rangeError, high.sigma));
    const usual = await ask("elevation=5&model=climate&height=400");
    expect((await rowsOf(page, "#models")).climate).toEqual(
      near(usual.rangeError, usual.sigma, usual.rangeError - answer.rangeError),
    );
    const table = await (
      await fetch(origin + (await page.getAttribute('#table-links [download$=".json"]', "href")))
    ).json();
    expect([table.model, table.forecast]).toEqual(["forecast", answer.forecast]);

    const zeniths = [
      await ask("elevation=90&model=forecast&height=400"),
      await ask("elevation=90&model=climate&height=400"),
    ];
    const rows = await rowsOf(page, "#forecast-chart");
    expect(rows["20Dec09:00"]).toEqual(near(...zeniths.flatMap(({ rangeError, sigma }) => [rangeError, sigma])));
    const truth = inventedZenith(47.4, 8.5, 400 * 0.3048, INVENTED_RUN + 24 * HOUR);
    expect(rows["21Dec00:00"][0]).toBeCloseTo((truth.hydrostatic + truth.wet) / 0.3048, 2);
    expect(await page.locator(".warning, .fault").count()).toBe(0);
  });

  test.each([
    "model=profile&elevation=0",
    "model=profile&elevation=1&elevationType=apparent",
    "model=forecast&elevation=5&azimuth=90",
    "model=auto&elevation=5&baseDelay=2.33&baseLatitude=47.4&baseLongitude=10.2&baseHeight=400",
  ])("the charts and the comparison follow %s", async (query) => {
    const page = await visit(`${origin}/?${query}&${SITE}`);
    const { rangeError, sigma, model, input } = await served(`${query}&${SITE}`, origin);
    expect(await answerOn(page)).toBe(`${rangeError.toFixed(3)} m`);
    await expect.poll(() => page.locator(".plot canvas").count()).toBe(5);
    expect((await rowsOf(page, "#elevation-chart"))[input.elevation]).toEqual(near(rangeError, sigma));
    expect((await rowsOf(page, "#models"))[model][0]).toBeCloseTo(rangeError, 2);
    expect(await page.textContent("main")).not.toMatch(/NaN|undefined|Infinity/);
  });

  test("the viewer's example of a tile runs, and is saved whole", async () => {
    const reply = await execute(await visit(`${origin}/docs`), "/v1/forecast/{id}/{tile}.bin");
    const { name, bytes } = await fileIn(reply);
    const tile = await fetch(`${origin}/v1/forecast/${(await health()).forecast.id}/${name}`);
    expect(bytes.equals(await tile.bytes())).toBe(true);
  });

  test("a chosen model stays, and is compared with the forecast at an ECEF position", async () => {
    const site = "elevation=5&x=4085900&y=1202500&z=4731900&date=2026-12-20T09:00Z";
    const page = await visit(`${origin}/?model=mops&${site}`);
    const { rangeError } = await served(`model=forecast&${site}`, origin);
    await expect.poll(async () => (await rowsOf(page, "#models")).forecast?.[0]).toBeCloseTo(rangeError, 2);
    expect(await page.textContent("#answered-by")).toBe("by mops");
  });

  test("outside the span auto warns and charts climate, and forecast is refused with no request", async () => {
    const query = `elevation=5&model=auto&${PLACE}&height=400&date=2026-12-25`;
    const page = await visit(`${origin}/?${query}`);
    await answerOn(page);
    await expectCharted(page, await served(query, origin));
    expect(await page.textContent("#date-messages .warning")).toContain("climate answers in place of forecast");
    expect(await page.textContent("#forecast-status")).toContain("Your date is not covered");
    expect(await page.textContent("#models-rows tr:last-child")).toContain("does not cover this date");

    await page.selectOption("#model", "forecast");
    await textOf(page, "#date-messages .fault").toContain("covers 2026-12-20");
    expect(await page.locator("#forecast-chart canvas").count()).toBe(1);
  });

  test.each(LOOKS)("no serious axe finding or sideways scroll at $viewport.width px, $colorScheme", async (look) => {
    const page = await visit(`${origin}/?${AUTO}`, look);
    await answerOn(page);
    await page.click("#forecast-chart summary");
    expect(await seriousFindings(page)).toEqual([]);
    expect(await scrollsSideways(page)).toBe(false);
    expect(await page.locator("#answered-by").evaluate((by) => by.scrollWidth <= by.clientWidth)).toBe(true);
  });

  test.each(["**/*.bin", "**/tile-loader-*"])("without %s it charts no other model, and recovers", async (lost) => {
    const before = (fresh) => fresh.route(lost, (route) => route.abort());
    const page = await visit(`${origin}/?${AUTO}`, { before, tolerate: FAILED_REQUEST });
    expect(await answerOn(page)).toBe(await servedHeadline(AUTO, origin));
    await textOf(page, "#elevation-chart .note").toContain("without the forecast");
    expect(await page.textContent("#forecast-status")).toContain("could not be loaded");
    expect(await page.locator(".plot canvas, .warning").count()).toBe(0);
    await page.unroute(lost);
    await page.click("#forecast-retry");
    await page.waitForSelector("#elevation-chart canvas");
    await expectCharted(page, await served(AUTO, origin));
  });

  test("an open page follows a new run, and says so if a cache holds the old answer", async () => {
    const page = await visit(`${origin}/?${AUTO}`);
    await answerOn(page);
    const old = await served(AUTO, origin);
    await serve(6);
    await page.fill("#elevation", "10");
    await textOf(page, "#answered-by").toContain("06Z");
    await textOf(page, "#forecast-status").toMatch(/newest run is GFS 20\sDec 06Z/);
    expect(await page.locator(".warning").count()).toBe(0);

    await page.route("**/v1/range-error?*", (route) => route.fulfill({ json: old }));
    await page.fill("#elevation", "5");
    await textOf(page, "#model-messages").toMatch(/answer is from .* 00Z.*charts from .* 06Z/);
  });

  test("a past date is answered and charted from the run of its time", async () => {
    await serve(6);
    const query = `elevation=5&model=auto&${PLACE}&height=400&date=2026-12-20T02:00Z`;
    const page = await visit(`${origin}/?${query}`);
    await textOf(page, "#answered-by").toContain("00Z");
    await textOf(page, "#date-covered").toMatch(/20\sDec 00:00 to 21\sDec 06:00/);
    await expectCharted(page, await served(query, origin));
    const times = Object.keys(await rowsOf(page, "#forecast-chart"));
    expect([times[0], times.at(-1)]).toEqual(["20Dec00:00", "21Dec06:00"]);
    expect(await page.locator(".warning, .fault").count()).toBe(0);

    const { bytes } = await downloaded(page, () => page.locator("#series-links").getByText("JSON").click());
    expect(JSON.parse(bytes).forecasts).toHaveLength(2);
  });

  test("a file's rows are corrected from their own tiles and runs, as the service corrects them", async () => {
    await serve(6);
    const body = [
      "el,lat,lon,date",
      "5,47,8,2026-12-20T01:00Z",
      "7,-33,151,2026-12-20T20:00Z",
      "9,47,8,2020-01-01",
    ].join("\n");
    const page = await visit(origin + README);
    await choose(page, body);
    expect(await page.textContent("#csv-status")).toContain("2 by forecast and 1 by climate");
    const headers = { "content-type": "text/csv" };
    const reply = await fetch(`${origin}/v1/batch?model=auto&details`, { method: "POST", headers, body });
    const rows = rowsIn(await saved(page));
    expect(rows).toEqual(rowsIn({ bytes: await reply.text() }));
    expect(new Set(rows.map((row) => row.forecastRun)).size).toBe(3);
  });

  test("a forecast of one instant is drawn", async () => {
    await serve(120, [0]);
    const page = await visit(`${origin}/?elevation=5&model=auto&${PLACE}&date=2026-12-25T00:00Z`);
    await textOf(page, "#forecast-status").toContain("covers only");
    expect(Object.keys(await rowsOf(page, "#forecast-chart"))).toEqual(["25Dec00:00"]);
    await serve(0);
  });

  test("when the service falls back though the page has the tile, the charts follow it", async () => {
    const fallback = await served(AUTO.replace("auto", "climate"), origin);
    const before = (fresh) => fresh.route("**/v1/range-error?*", (route) => route.fulfill({ json: fallback }));
    const page = await visit(`${origin}/?${AUTO}`, { before });
    await answerOn(page);
    await expectCharted(page, fallback);
  });

  test("when the bucket fails, auto falls back in every part, and forecast offers to try again", async () => {
    const key = runKey((await health()).forecast.id);
    const bytes = await (await bucket.get(key)).arrayBuffer();
    await bucket.delete(key);
    // At a place whose tile no cache holds.
    const site = "elevation=5&latitude=-20&longitude=-20&date=2026-12-20T09:00Z";
    const fallback = await served(`model=auto&${site}`, origin);

    const page = await visit(`${origin}/?model=auto&${site}`);
    await textOf(page, "#answered-by").toBe("by climate");
    await expectCharted(page, fallback);
    expect(await page.locator("#query .warning").allTextContents()).toEqual([fallback.warnings[0].detail]);
    expect(await page.textContent("#forecast-status")).toContain("could not be loaded");

    const strict = await visit(`${origin}/?model=forecast&${site}`, { tolerate: FAILED_REQUEST });
    await strict.waitForSelector('#answer[data-state="failed"]');
    await bucket.put(key, bytes);
    await expect.poll(async () => (await served(`model=auto&${site}`, origin)).model).toBe("forecast");
    await strict.click("#retry");
    expect(await answerOn(strict)).toBe(await servedHeadline(`model=forecast&${site}`, origin));
  });
});
