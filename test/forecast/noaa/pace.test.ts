import { expect, test } from "vitest";
import { Pace } from "../../../src/forecast/noaa/pace.ts";
import { fakeClock } from "../../support/clock.ts";

/** When each of 400 requests over six connections may start. Nothing is sent. */
async function starts(root) {
  const clock = fakeClock(0);
  const pace = new Pace(root, clock);
  const times = [];
  const connection = async () => {
    for (let i = 0; i < 67; i++) times.push(await pace.turn(new AbortController().signal).then(clock.now));
  };
  await Promise.all(Array.from({ length: 6 }, connection));
  return times;
}

test("keeps NOMADS under 120 requests in any minute", async () => {
  const times = await starts("https://nomads.ncep.noaa.gov/pub/data/nccf/com/gfs/prod");
  for (let i = 119; i < times.length; i++) expect(times[i] - times[i - 119]).toBeGreaterThanOrEqual(60_000);
  expect(times.at(-1)).toBeLessThan(300_000);
});

test.each(["https://noaa-gfs-bdp-pds.s3.amazonaws.com", "http://127.0.0.1:1"])("does not slow %s", async (root) => {
  expect((await starts(root)).at(-1)).toBe(0);
});
