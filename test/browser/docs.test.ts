import { expect, test } from "vitest";
import { LOOKS, scrollsSideways, seriousFindings, useBrowser } from "./support/visit.ts";

const visit = useBrowser();

async function tryIt(page, route) {
  const block = page.locator(".opblock", { has: page.locator(`[data-path="${route}"]`) });
  await block.locator(".opblock-summary-control").click();
  await block.getByRole("button", { name: "Execute" }).click();
  const reply = block.locator(".live-responses-table tbody");
  expect(await reply.locator(".response-col_status").textContent()).toBe("200");
  return JSON.parse(await reply.locator("pre").first().textContent());
}

// Both examples begin with the README's, 25.8486 m.
test.each(LOOKS)("try it works for GET and POST, accessibly, at $viewport.width px, $colorScheme", async (look) => {
  const page = await visit("/docs", look);
  expect((await tryIt(page, "/v1/range-error")).rangeError).toBeCloseTo(25.8486, 3);
  const batch = await tryIt(page, "/v1/batch");
  expect(batch.failed).toBe(0);
  expect(batch.results[0].rangeError).toBeCloseTo(25.8486, 3);
  expect(await seriousFindings(page)).toEqual([]);
  expect(await scrollsSideways(page)).toBe(false);
});
