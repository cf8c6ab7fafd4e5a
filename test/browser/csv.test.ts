// Expected numbers are the service's answers to the query that each row should amount to.
import { expect, test } from "vitest";
import { choose, rowsIn, saved, settled } from "./support/csv.ts";
import { README, served, textOf, useBrowser } from "./support/visit.ts";

const visit = useBrowser();
const MCMURDO = "sat,el,rx_lat,rx_lon,timestamp\nG07,5,-77.85,166.67,2024-07-10T12:00:00Z\n";

async function expectRow(row, query) {
  const { rangeError, model } = await served(`method=exact&${query}`);
  expect([Number(row.rangeError), row.model]).toEqual([rangeError, model]);
}

async function expectSaved(page, query) {
  await expectRow(rowsIn(await saved(page))[0], query);
}

async function follow(page, name) {
  await page.locator("#csv-report").getByRole("button", { name }).first().click();
  await settled(page);
}

test("columns that are not understood get advice, which a click follows, and never the example's place", async () => {
  const page = await visit("/");
  await choose(page, MCMURDO);
  expect(await page.locator("#csv-save").count()).toBe(0);
  for (const header of ["rx_lat", "rx_lon", "timestamp"]) await follow(page, `from ${header}`);
  await expectSaved(page, "el=5&model=auto&lat=-77.85&lon=166.67&date=2024-07-10T12:00Z");

  // The value that the 1974 polynomial has there in the southern winter, where the example's place gave 25.85 m.
  await page.selectOption("#csv-model", { label: "altshuler" });
  expect(Number(rowsIn(await saved(page))[0].rangeError)).toBeCloseTo(24.39, 2);
});

test("a blank cell takes nothing from the form, and a default only once the user gives one", async () => {
  const page = await visit(`${README}&height=900`);
  await choose(page, "el,lat\n5,10\n5,\n,10\n");
  const [whole, blank, none] = rowsIn(await saved(page));
  await expectRow(whole, "el=5&model=auto&lat=10");
  await expectRow(blank, "el=5&model=auto");
  expect(none).toMatchObject({ rangeError: "", error: expect.stringContaining("elevation is missing") });

  await page.fill("#csv-latitude", "60S");
  await expectRow(rowsIn(await saved(page))[1], "el=5&model=auto&lat=-60");
  expect(await page.textContent("#csv-report")).toMatch(/default.*latitude/is);
});

test("a default does not silence the advice about a column", async () => {
  const page = await visit(README);
  await choose(page, MCMURDO);
  await page.fill("#csv-latitude", "45");
  await settled(page);
  expect(await page.textContent("#csv-concerns")).toContain("rx_lat");
  expect(await page.textContent("#csv-status")).toContain("Check the reading");
});

test("nothing is saved or uploaded unasked, and a change withdraws the old file", async () => {
  const events = [];
  const page = await visit(README);
  page.on("download", () => events.push("download"));
  page.context().on("request", (request) => request.method() === "GET" || events.push("upload"));
  await choose(page, "el,lat,lon\n5,48,16\n");
  expect(await page.inputValue("#csv-model")).toBe("auto");
  expect(events).toEqual([]);

  const stale = await page.locator("#csv-model").evaluate((select) => {
    select.value = "mops";
    select.dispatchEvent(new Event("input", { bubbles: true }));
    return document.querySelector("#csv-save").href;
  });
  expect(stale).toBe("");
  await expectSaved(page, "el=5&model=mops&lat=48&lon=16");
});

test("each parameter has a choice of column and unit, and a date may take several columns", async () => {
  const page = await visit(README);
  await choose(page, "a,b,c,d,week,tow,lon\n5,48,3000,800,2322,302418,16\n");
  const column = (name, label) => page.selectOption(`#csv-column-${name}`, { label });
  await column("elevation", "a");
  await column("latitude", "b");
  await column("height", "c");
  await page.fill("#csv-unit-height", "ft");
  await column("date", "week");
  await page.getByLabel("Column 2 of the date").selectOption({ label: "tow" });
  await page.check("#csv-all");
  await column("pressure", "d");
  const query = "el=5&model=auto&lat=48&height=3000ft&date=2024-07-10T12:00Z";
  await expectSaved(page, `${query}&lon=16&pressure=800`);

  await column("longitude", "no column");
  await column("pressure", "no column");
  await expectSaved(page, query);
});

test("a local time is not read until the user has typed its offset", async () => {
  const page = await visit(README);
  await choose(page, "el,lat,lon,Date,Time (local)\n5,48,16,2024-07-10,14:00:00\n");
  await follow(page, "UTC+H");
  expect(await page.locator("#csv-save").count()).toBe(0);
  await page.keyboard.type("+2");
  await settled(page);
  expect(await page.textContent("#csv-reading")).toContain("2024-07-10T12:00");
});

test("what was chosen for one file is not applied to the next", async () => {
  const page = await visit(README);
  await choose(page, "el,x1\n5,48\n");
  await page.selectOption("#csv-column-latitude", { label: "x1" });
  await page.fill("#csv-height", "2000");
  await expectSaved(page, "el=5&model=auto&lat=48&height=2000");
  await choose(page, "el,x1\n5,10\n");
  await expectSaved(page, "el=5&model=auto");
});

// The bytes are from Python's codecs.
test.each([
  ["Japanese (Shift-JIS)", "938c8b9e", "東京"],
  ["Cyrillic (Windows-1251)", "cceef1eae2e0", "Москва"],
])("a file in %s keeps its letters once the encoding is named", async (label, hex, station) => {
  const page = await visit(README);
  await choose(page, Buffer.concat([Buffer.from("el,station\n5,"), Buffer.from(hex, "hex"), Buffer.from("\n")]));
  await follow(page, "encoding");
  await page.locator(":focus").selectOption({ label });
  expect(rowsIn(await saved(page))[0].station).toBe(station);
  expect(await page.textContent("#csv-preview")).toContain(station);
});

test("a column that was chosen stays chosen when the encoding changes its header", async () => {
  const page = await visit(README);
  await choose(page, Buffer.concat([Buffer.from("el,"), Buffer.from("d8e8f0eef2e0", "hex"), Buffer.from("\n5,55\n")]));
  await page.selectOption("#csv-column-latitude", "1");
  await settled(page);
  await page.selectOption("#csv-encoding", "windows-1251");
  const [row] = rowsIn(await saved(page));
  expect(row.Широта).toBe("55");
  await expectRow(row, "el=5&model=auto&lat=55");
});

test("the preview has the corrections, rows are counted by model and warning, and text stays text", async () => {
  const page = await visit(README);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    const rows = ["<u>sat</u>,el,lat,lon", "<b>G07</b>,5,29.6,91.1", "G08,9,29.6,91.1", "G09,5,45,", "G10,x,45,"];
    transfer.items.add(new File([rows.join("\n")], "<i>pass.csv"));
    return transfer;
  });
  await page.dispatchEvent("#csv-zone", "drop", { dataTransfer });
  await textOf(page, "#csv-status").toContain("3 of 4 rows corrected: 2 by climate and 1 by unb3m");
  expect(await page.textContent("#csv-warnings")).toMatch(/below-terrain on 2 rows, first at line 2: .*land around/);
  expect(await page.textContent("#csv-failures")).toMatch(/line 5: elevation is "x"/);
  const { rangeError, sigma } = await served("el=5&model=auto&lat=29.6&lon=91.1");
  const cells = await page.locator("#csv-preview tbody tr").first().locator("td").allTextContents();
  expect(cells.slice(0, 4)).toEqual([String(rangeError), String(sigma), "climate", "<b>G07</b>"]);
  expect(await page.locator("#csv-work :is(b, i, u)").count()).toBe(0);
  expect((await saved(page)).name).toMatch(/pass-corrected\.csv$/);
});

test.each([
  ["no row", "el\n", /no row/],
  ["no elevation", "Name,lat\nP1,2\n", /no elevation column.*Choose a column for elevation/],
  ["a marker", "el,height\n5,-9999\n", /-9999 means no value/],
  ["a spreadsheet", "PK\u0003\u0004".padEnd(99, "\0"), /CSV/],
])("with %s the message is in the page's terms", async (_, content, message) => {
  const page = await visit(README);
  await choose(page, content);
  const report = await page.textContent("#csv-report");
  expect(report).toMatch(message);
  expect(report).not.toMatch(/curl|query string|column\.\w|\w=|--\w|\ufdd0/);
});

test("a file of many blocks, beyond the service's limit of rows, comes back whole", async () => {
  const page = await visit(README);
  await choose(page, `el,lat,note\n${"5,45,Zürich\n".repeat(60_000)}90,45,end\n`);
  const rows = rowsIn(await saved(page));
  expect(rows).toHaveLength(60_001);
  expect(new Set(rows.map(({ note }) => note))).toEqual(new Set(["Zürich", "end"]));
  await expectRow(rows.at(-1), "el=90&model=auto&lat=45");
});

test("if the corrector cannot be fetched, the page says so", async () => {
  const before = (fresh) => fresh.context().route("**/corrector-*", (route) => route.abort());
  const page = await visit(README, { before, tolerate: /Failed to load resource/ });
  await choose(page, "el\n5\n");
  expect(await page.textContent("#csv-report")).toContain("could not be fetched");
});
