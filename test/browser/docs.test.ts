import { createHash } from "node:crypto";
import { unpack } from "msgpackr";
import { expect, test } from "vitest";
import { execute, fileIn, jsonIn } from "./support/viewer.ts";
import { LOOKS, origin, scrollsSideways, seriousFindings, served, useBrowser } from "./support/visit.ts";

const visit = useBrowser();
// The examples begin with the README's.
const EXAMPLE = expect.closeTo(25.8486, 3);

test.each(LOOKS)("try it works for GET and POST, accessibly, at $viewport.width px, $colorScheme", async (look) => {
  const page = await visit("/docs", look);
  expect((await jsonIn(await execute(page, "/v1/range-error"))).rangeError).toEqual(EXAMPLE);
  const batch = await jsonIn(await execute(page, "/v1/batch"));
  expect(batch.failed).toBe(0);
  expect(batch.results[0].rangeError).toEqual(EXAMPLE);
  expect(await seriousFindings(page)).toEqual([]);
  expect(await scrollsSideways(page)).toBe(false);
});

test.each(["/v1/table", "/v1/series"])("the example of %s runs", async (route) => {
  const { units, input } = await jsonIn(await execute(await visit("/docs"), route));
  expect([units, input.latitude]).toEqual(["m", 45]);
});

test("a number may carry a unit, as the introduction says", async () => {
  const page = await visit("/docs");
  const fill = (block) => block.locator('[data-param-name="height"] input').fill("3000ft");
  const { rangeError } = await jsonIn(await execute(page, "/v1/range-error", fill));
  expect(rangeError).toBe((await served("elevation=5&latitude=45&season=summer&height=914.4")).rangeError);
});

test("a grid is saved with the hash that the service lists", async () => {
  const [{ url, sha256 }] = (await (await fetch(`${origin}/v1/grids`)).json()).grids;
  const { name, bytes } = await fileIn(await execute(await visit("/docs"), "/v1/grids/{file}"));
  expect(createHash("sha256").update(bytes).digest("hex")).toBe(sha256);
  expect(url).toContain(name);
});

test.each([
  ["application/msgpack", "msgpack", (bytes) => unpack(bytes).results],
  ["application/x-ndjson", "jsonl", (bytes) => bytes.toString().trimEnd().split("\n").map(JSON.parse)],
])("the batch's example in %s runs, and its reply is saved whole", async (type, format, resultsIn) => {
  const fill = async (block) => {
    await block.getByLabel("Request content type").selectOption(type);
    await block.locator('[data-param-name="format"] select').selectOption(format);
  };
  const { name, bytes } = await fileIn(await execute(await visit("/docs"), "/v1/batch", fill));
  expect(resultsIn(bytes)).toMatchObject([{ rangeError: EXAMPLE }, { rangeError: expect.any(Number) }]);
  expect(name).toBe(`batch.${format}`);
});

test("the batch's example in CSV runs", async () => {
  const fill = (block) => block.getByLabel("Request content type").selectOption("text/csv");
  const { bytes } = await fileIn(await execute(await visit("/docs"), "/v1/batch", fill));
  expect(bytes.toString()).toContain(`G07,12.5,${(await served("elevation=12.5")).rangeError},`);
});
