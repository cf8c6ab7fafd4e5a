import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { origin, served, textOf, useBrowser } from "./support/visit.ts";

const visit = useBrowser();

async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  const bytes = readFileSync(await download.path());
  return { name: download.suggestedFilename(), bytes };
}

function rowsIn({ bytes }) {
  return Papa.parse(bytes.toString(), { header: true, skipEmptyLines: true }).data;
}

function choose(page, text) {
  return page.setInputFiles("#csv-file", { name: "log.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
}

// 25.8486 m is the README's example, whose latitude and season the form holds.
test("a dropped CSV comes back corrected, its bad row failing alone", async () => {
  const page = await visit("/");
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["satellite,elevation\n<b>G07</b>,5\nG08,\n"], "<i>pass.csv"));
    return transfer;
  });
  const file = await downloaded(page, () => page.dispatchEvent("#csv-zone", "drop", { dataTransfer }));
  const [good, bad] = rowsIn(file);
  expect(file.name).toMatch(/pass-corrected\.csv$/);
  expect(good.satellite).toBe("<b>G07</b>");
  expect(Number(good.rangeError)).toBeCloseTo(25.8486, 3);
  expect(bad).toMatchObject({ rangeError: "", error: expect.stringContaining("elevation is missing") });
  expect(await page.textContent("#csv-result")).toMatch(/<i>pass.*1 row failed.*<b>G07<\/b>/s);
});

test("a chosen CSV can name its elevation column, and do without the form", async () => {
  const page = await visit("/");
  await page.uncheck("#csv-use-form");
  await page.fill("#csv-column", "look & angle");
  const [row] = rowsIn(await downloaded(page, () => choose(page, "look & angle\n5\n")));
  expect(Number(row.rangeError)).toBe((await served("elevation=5")).rangeError);
});

test("the reading is shown, with what the service assumed", async () => {
  const page = await visit("/");
  const replied = page.waitForResponse("**/v1/batch*");
  await choose(page, Buffer.from("elevation,station\n5,Zürich\n", "latin1"));
  const notices = JSON.parse((await replied).headers()["input-notices"]);
  await expect.poll(() => page.locator("#csv-result li").allTextContents()).toEqual(notices);
  expect(notices.join()).toMatch(/elevation from "elevation".*Windows-1252.*Passed through: "station"/);
});

test("the reading's advice can be pasted into the options", async () => {
  const page = await visit("/");
  const file = "el,GPS week,tow,<i>h</i>\n5,2322,302418,x\n";
  await page.uncheck("#csv-use-form");
  await downloaded(page, () => choose(page, file));
  const [, advice] = /Give (\S+) if/.exec(await page.textContent("#csv-result"));
  await page.fill("#csv-options", `${advice} model=mops lat=48`);
  const [row] = rowsIn(await downloaded(page, () => choose(page, file)));
  expect(Number(row.rangeError)).toBe((await served("el=5&model=mops&lat=48&date=2024-07-10T12:00Z")).rangeError);
  expect(await page.textContent("#csv-result ul")).toContain('"<i>h</i>"');
});

test("a CSV that is refused, or too large to send, says why and offers no file", async () => {
  const page = await visit("/", { tolerate: /status of 400/ });
  await downloaded(page, () => choose(page, "elevation\n5\n"));
  await choose(page, "a,b\n1,2\n");
  await textOf(page, "#csv-result").toMatch(/not corrected.*elevation/);
  expect(await page.locator("#csv-result a").count()).toBe(0);
  await choose(page, "5".repeat(16 * 2 ** 20 + 1));
  await textOf(page, "#csv-result").toContain("over 16 MiB");
});

test("the table is for the form's place, over many heights unless weather ties it to one", async () => {
  const page = await visit("/?elevation=30&latitude=45&season=summer&height=700");
  const rows = rowsIn(await downloaded(page, () => page.click("#table-csv")));
  expect(Number(rows.find((row) => row.height === "0" && row.elevation === "5").rangeError)).toBeCloseTo(25.8486, 3);

  const measured = await visit("/?elevation=30&height=700&pressure=930&temperature=10&humidity=50");
  const { bytes } = await downloaded(measured, () => measured.click("#table-json"));
  expect(JSON.parse(bytes).heights).toEqual([700]);
});

test("a grid downloads with the hash that the service lists", async () => {
  const page = await visit("/");
  const [{ model, sha256 }] = (await (await fetch(`${origin}/v1/grids`)).json()).grids;
  await page.locator("#grid-links").scrollIntoViewIfNeeded();
  const { bytes } = await downloaded(page, () => page.locator("#grid-links").getByText(model).click());
  expect(createHash("sha256").update(bytes).digest("hex")).toBe(sha256);
});
