import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import "../../scripts/support/no-telemetry.ts";
import { unstable_readConfig } from "wrangler";
import { DEFAULT_SOURCE } from "../../src/forecast/noaa/source.ts";
import { DEFAULT_STEPS } from "../../src/forecast/noaa/steps.ts";

const plain = unstable_readConfig({ config: "wrangler.toml", env: "" });
const forecast = unstable_readConfig({ config: "wrangler.toml", env: "forecast" });
const publisher = unstable_readConfig({ config: "src/publisher/wrangler.toml", env: "" });

test("the default deployment needs no bucket and no paid plan, and no serving Worker has a trigger", () => {
  expect([plain.r2_buckets, plain.limits, plain.triggers.crons]).toEqual([[], undefined, undefined]);
});

test("the forecast's environment is the same Worker, with a bucket that is local in npm start", () => {
  expect({ ...forecast, r2_buckets: [], targetEnvironment: "" }).toEqual({ ...plain, targetEnvironment: "" });
  expect(forecast.r2_buckets).toEqual([{ binding: "FORECAST", bucket_name: expect.any(String) }]);
});

test("costly requests have a lower limit of their own, and both count over the 10 s that Retry-After gives", () => {
  const [all, costly] = plain.ratelimits;
  expect([all.name, costly.name]).toEqual(["RATE_LIMITER", "COSTLY_RATE_LIMITER"]);
  expect([all.simple.period, costly.simple.period]).toEqual([10, 10]);
  expect(costly.namespace_id).not.toBe(all.namespace_id);
  expect(costly.simple.limit).toBeLessThan(all.simple.limit);
  // A day of 30 satellites at 1 Hz, in full batches.
  expect(costly.simple.limit).toBeGreaterThan((86_400 * 30) / 50_000);
});

test("the publisher writes to that bucket, hourly, with the command's defaults", () => {
  expect(publisher.r2_buckets).toEqual(forecast.r2_buckets);
  expect(publisher.triggers.crons).toEqual([expect.stringMatching(/^\d+ \* \* \* \*$/)]);
  expect(publisher.vars).toEqual({ SOURCE: DEFAULT_SOURCE, STEPS: DEFAULT_STEPS, KEEP_DAYS: "30" });
});

test.each([
  [[], true],
  [["--env", "forecast"], false],
])("npm run deploy with %j says that it leaves the bucket out: %s", (flags, says) => {
  const args = ["scripts/wrangler.ts", "deploy", "--dry-run", ...flags];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  expect([status, stderr.includes("without the forecast's bucket")]).toEqual([0, says]);
});
