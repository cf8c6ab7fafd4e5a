import { expect, test } from "vitest";
import { answerOn, LOOKS, PHONE, scrollsSideways, seriousFindings, showMap, useBrowser } from "./support/visit.ts";

const visit = useBrowser();

test.each(LOOKS)("no serious axe finding or sideways scroll at $viewport.width px, $colorScheme", async (look) => {
  const page = await visit("/?elevation=5&latitude=45&longitude=16&season=summer&snippet=typescript", look);
  await answerOn(page);
  await showMap(page);
  await page.setInputFiles("#csv-file", { name: "a.csv", mimeType: "text/csv", buffer: Buffer.from("el\n5\n1\n") });
  await page.waitForSelector("#csv-result a");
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
