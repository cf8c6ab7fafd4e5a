import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { rowsIn } from "./support/csv.ts";
import { downloaded, origin, README, served, textOf, useBrowser } from "./support/visit.ts";

const visit = useBrowser();

function linkTo(page, route, format) {
  return page.locator(`a[href^="/v1/${route}?"]`, { hasText: format });
}

function download(page, route, format) {
  return downloaded(page, () => linkTo(page, route, format).click({ timeout: 20_000 }));
}

test("the table has the user's height among the usual ones, and is named by place and model", async () => {
  const site = "model=auto&latitude=48.2&longitude=-16.4&month=7&height=156";
  const file = await download(await visit(`/?elevation=30&${site}`), "table", "CSV");
  const rows = rowsIn(file).filter(({ elevation }) => elevation === "5");
  expect(rows.slice(0, 3).map(({ height }) => height)).toEqual(["0", "156", "250"]);
  expect(Number(rows[1].rangeError)).toBe((await served(`elevation=5&${site}`)).rangeError);
  expect(file.name).toBe("tropo-table-48.2N-16.4W-climate.csv");
});

test.each([
  ["height=1500&refractivity=280", [1500]],
  ["height=700&pressure=930&temperature=10&humidity=50", [700]],
  ["height=700&model=unb3m&latitude=45&zenithDelay=2.2", [700]],
  ["height=100m&units=ft&latitude=45&month=1", expect.arrayContaining([0, expect.closeTo(328.084, 3), 1000])],
  ["height=9100&groundHeight=300&refractivity=320", expect.arrayContaining([300, 500, 9100])],
])("the table for %s has the heights that it should", async (query, heights) => {
  const { bytes } = await download(await visit(`/?elevation=30&${query}`), "table", "JSON");
  expect(JSON.parse(bytes).heights).toEqual(heights);
});

// 25.8486 m is the README's example.
test.each(["", "w"])("a table needs no elevation: %j", async (elevation) => {
  const page = await visit(`/?elevation=${elevation}&latitude=45&season=summer`);
  const [row] = rowsIn(await download(page, "table", "CSV"));
  expect(Number(row.rangeError)).toBeCloseTo(25.8486, 3);
});

test("a failed download says why", async () => {
  const page = await visit(README, { tolerate: /status of 429/ });
  const json = { errors: [{ parameter: "request", detail: "Too many requests." }] };
  await page.route("**/v1/table?*", (route) =>
    route.fulfill({ status: 429, contentType: "application/problem+json", json }),
  );
  await linkTo(page, "table", "CSV").click();
  await textOf(page, "main").toMatch(/\.csv was not downloaded\. Too many requests/);
});

test("the series runs for a day from the form's hour, at the form's place", async () => {
  const place = "latitude=33.9S&longitude=151.2&height=40";
  const page = await visit(`/?elevation=5&${place}&date=2024-03-15T12:40Z&pressure=1000&temperature=20&humidity=50`);
  const file = await download(page, "series", "CSV");
  const rows = rowsIn(file);
  expect([rows.length, Date.parse(rows[0].date)]).toEqual([25, Date.UTC(2024, 2, 15, 12)]);
  const { zenith } = await served(`elevation=90&model=auto&${place}&date=2024-03-15T12:00Z`);
  expect(Number(rows[0].wet)).toBeCloseTo(zenith.wet, 4);
  expect(file.name).toBe("tropo-series-33.9S-151.2E-auto-2024-03-15.csv");
});

test("a grid downloads with the hash that the service lists", async () => {
  const page = await visit(README);
  const [{ model, sha256 }] = (await (await fetch(`${origin}/v1/grids`)).json()).grids;
  await page.locator("#grid-links").scrollIntoViewIfNeeded();
  const { bytes } = await downloaded(page, () => page.locator("#grid-links").getByText(model).click());
  expect(createHash("sha256").update(bytes).digest("hex")).toBe(sha256);
});
