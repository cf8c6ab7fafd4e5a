import { expect, test } from "vitest";
import {
  answerOn,
  inView,
  LOOKS,
  PHONE,
  README,
  scrollsSideways,
  seriousFindings,
  showMap,
  useBrowser,
} from "./support/visit.ts";

const visit = useBrowser();

test.each(LOOKS)("no serious axe finding or sideways scroll at $viewport.width px, $colorScheme", async (look) => {
  const page = await visit("/?elevation=5&latitude=45&longitude=16&season=summer&snippet=typescript", look);
  await answerOn(page);
  await showMap(page);
  await page.setInputFiles("#csv-file", { name: "a.csv", mimeType: "text/csv", buffer: Buffer.from("el\n5\n1\n") });
  await page.waitForSelector("#csv-save");
  await page.check("#csv-all");
  for (const summary of await page.locator("summary:visible").all()) await summary.click();
  expect(await seriousFindings(page)).toEqual([]);
  expect(await scrollsSideways(page)).toBe(false);

  await page.fill("#elevation", "w".repeat(90));
  await page.waitForSelector(".fault");
  expect(await seriousFindings(page)).toEqual([]);
  expect(await scrollsSideways(page)).toBe(false);
});

test("on a phone the answer stays in sight, clear of the field that has the focus", async () => {
  const page = await visit("/?elevation=5&refractivity=320", { viewport: PHONE });
  await answerOn(page);
  await page.focus("#refractivity");
  for (let presses = 0; presses < 14; presses++) {
    const answer = await page.locator("#answer").boundingBox();
    const focused = await page.locator(":focus").boundingBox();
    expect(answer.y).toBeGreaterThanOrEqual(0);
    expect(focused.y).toBeGreaterThanOrEqual(answer.y + answer.height);
    await page.keyboard.press("Shift+Tab");
  }
});

test("on a desktop the answer stays in view while the lowest fields are edited", async () => {
  const query = "elevation=5&model=climate&x=4085900&y=1202500&z=4731900&pressure=990";
  const page = await visit(`/?${query}`, { viewport: { width: 1280, height: 720 } });
  await page.locator("#z").scrollIntoViewIfNeeded();
  await page.fill("#z", "4731950");
  await answerOn(page);
  expect([await inView(page, "#z"), await inView(page, "#range-error")]).toEqual([true, true]);
});

/** Text that runs out of its own box, and so over its neighbour's or off the page. */
function overflowing(page) {
  const boxes = "label, legend, p, h1, h2, h3, .bench button, #answer, #answer-live";
  return page.locator(boxes).evaluateAll((all) =>
    all
      .filter((box) => getComputedStyle(box).display !== "inline" && box.checkVisibility() && box.id !== "answered-by")
      .filter((box) => box.scrollWidth > box.clientWidth + 1 || box.scrollHeight > box.clientHeight + 3)
      .map((box) => box.textContent.trim()),
  );
}

test.each([320, 360, 390])("at %i px nothing overflows or overlaps, with the service's error too", async (width) => {
  const detail = "The forecast cannot be read: its file is damaged at byte 123456. ".repeat(3);
  const problem = {
    status: 503,
    contentType: "application/problem+json",
    json: { errors: [{ parameter: "forecast", detail }] },
  };
  const page = await visit(`${README}&units=ft&model=crpl&elevationType=geometric`, {
    viewport: { width, height: 740 },
    tolerate: /status of 503/,
  });
  await page.fill("#elevation", "0");
  await answerOn(page);
  for (const summary of await page.locator("#query summary").all()) await summary.click();
  expect(await overflowing(page)).toEqual([]);

  await page.route("**/v1/range-error?*", (route) => route.fulfill(problem));
  await page.fill("#elevation", "6");
  await page.waitForSelector('#answer[data-state="failed"]');
  await page.setInputFiles("#csv-file", {
    name: `${"long".repeat(20)}.csv`,
    mimeType: "text/csv",
    buffer: Buffer.from(`el,lat,lon,${"long_".repeat(12)}time\n5,45,7,2024-07-10T12:00Z\n`),
  });
  await page.waitForSelector("#csv-result a");
  await showMap(page);
  expect(await overflowing(page)).toEqual([]);
  expect(await scrollsSideways(page)).toBe(false);
});
