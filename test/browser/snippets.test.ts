import { execFile } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { origin, README, textOf, useBrowser } from "./support/visit.ts";

const visit = useBrowser();
const run = promisify(execFile);
const env = { ...process.env, no_proxy: "127.0.0.1" };
const RUNNERS = {
  URL: async (url) => (await fetch(url)).text(),
  curl: async (command) => (await run("sh", ["-c", command], { env })).stdout,
  TypeScript: async (code) => (await run(process.execPath, ["--input-type=module-typescript", "-e", code])).stdout,
};
const KINDS = Object.keys(RUNNERS);

async function copied(kind, typed) {
  const page = await visit(README, { permissions: ["clipboard-read", "clipboard-write"] });
  for (const [name, text] of Object.entries(typed)) await page.fill(`#${name}`, text);
  await page.getByRole("radio", { name: kind, exact: true }).check();
  await page.getByRole("button", { name: "Copy" }).click();
  await textOf(page, "#copy-status").toBe("Copied");
  return page.evaluate(() => navigator.clipboard.readText());
}

test.each(KINDS)("the copied %s runs, and gives the README's example", async (kind) => {
  const output = await RUNNERS[kind](await copied(kind, { latitude: `45°00'00"N`, elevation: "+5" }));
  expect(Number(/\d+\.\d+/.exec(output)[0])).toBeCloseTo(25.8486, 3);
});

test.each(KINDS)("the copied %s delivers whatever was typed, unchanged", async (kind) => {
  const typed = { elevation: `it's "5" \\ $HOME \`echo a\` $(echo b)!`, latitude: "a&b=c#d+e%20 [1-2] {x,y} 😀" };
  const received = [];
  const mirror = createServer((request, response) => {
    received.push(Object.fromEntries(new URL(request.url, origin).searchParams));
    response.end("{}");
  }).listen(0, "127.0.0.1");
  onTestFinished(() => mirror.close());
  await once(mirror, "listening");

  const snippet = await copied(kind, typed);
  await RUNNERS[kind](snippet.replace(origin, `http://127.0.0.1:${mirror.address().port}`));
  expect(received).toEqual([{ ...typed, season: "summer" }]);
});
