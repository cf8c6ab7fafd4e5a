import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { answerOn, origin, useBrowser } from "./support/visit.ts";

const visit = useBrowser();

test("the first view loads at most 150 KiB gzipped, and not the map, the viewer or the forecast's reader", async () => {
  const responses = [];
  const page = await visit("/", { before: (fresh) => fresh.context().on("response", (got) => responses.push(got)) });
  await answerOn(page);
  await page.waitForLoadState("networkidle");
  const urls = [...new Set(responses.map((response) => response.url()))];
  const sizes = await Promise.all(urls.map(async (url) => gzipSync(await (await fetch(url)).bytes()).length));
  const kibibytes = sizes.reduce((sum, size) => sum + size) / 1024;
  console.info(`First view: ${kibibytes.toFixed(1)} KiB gzipped in ${urls.length} requests`);
  expect(urls.join(" ")).toMatch(/main-\w+\.js/);
  expect(urls.join(" ")).not.toMatch(/painter|swagger|tile-loader|corrector/);
  expect(kibibytes).toBeLessThanOrEqual(150);
});

test.each(["/", "/docs"])(
  "%s is served directly and afresh, under a strict policy, with immutable assets",
  async (path) => {
    const response = await fetch(origin + path, { redirect: "manual" });
    expect(response.status).toBe(200);
    expect(response.headers.get("cache-control")).toContain("max-age=0");
    expect(response.headers.get("referrer-policy")).toBe("no-referrer");
    const policy = response.headers.get("content-security-policy");
    expect(policy).toContain("default-src 'none'; script-src 'self';");
    expect(policy).not.toMatch(/unsafe|http|\*/);

    const assets = (await response.text()).match(/\/assets\/[^"]+/g);
    expect(assets.length).toBeGreaterThan(2);
    for (const asset of assets) {
      const { status, headers } = await fetch(origin + asset, { method: "HEAD" });
      expect(asset).toMatch(/-[0-9a-f]{12}\./);
      expect([status, headers.get("cache-control")]).toEqual([200, "public, max-age=31536000, immutable"]);
    }
  },
);

test.each(["/nonesuch", "/assets/main-000000000000.js", "/_headers"])("%s gets the worker's 404", async (path) => {
  const { status, headers } = await fetch(origin + path, { headers: { accept: "text/html" } });
  expect([status, headers.get("content-type")]).toEqual([404, "application/problem+json"]);
  expect(headers.get("cache-control")).toBe("no-store");
});

test("bundled packages keep their licences", async () => {
  const notices = await (await fetch(`${origin}/licences.txt`)).text();
  for (const name of ["leven", "swagger-ui-dist", "topojson-client", "uplot", "world-atlas"]) {
    expect(notices).toMatch(new RegExp(`==== ${name} [^=]+====[^=]*(?:Permission|Apache License)`));
  }
});
