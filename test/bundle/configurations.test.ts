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

test("the publisher writes to that bucket, hourly, with the command's defaults", () => {
  expect(publisher.r2_buckets).toEqual(forecast.r2_buckets);
  expect(publisher.triggers.crons).toEqual([expect.stringMatching(/^\d+ \* \* \* \*$/)]);
  expect(publisher.vars).toEqual({ SOURCE: DEFAULT_SOURCE, STEPS: DEFAULT_STEPS });
});
