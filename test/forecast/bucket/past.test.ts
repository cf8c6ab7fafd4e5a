// Against workerd's own R2. What is expected to be kept follows from the rule in docs/forecast-format.md.
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { startWorker } from "../../../scripts/support/local-worker.ts";
import { archive, removeDay } from "../../../src/forecast/bucket/archive.ts";
import { removeOldRuns, trimPast } from "../../../src/forecast/bucket/clean-up.ts";
import { POINTER_KEY, runKey, runsOf } from "../../../src/forecast/bucket/layout.ts";
import { publish } from "../../../src/forecast/bucket/publish.ts";
import { damageOf, repairPast, restorePointer } from "../../../src/forecast/bucket/repair.ts";
import { Catalogue } from "../../../src/forecast/catalogue/catalogue.ts";
import { encodeForecast } from "../../../src/forecast/file/write.ts";
import { readSource } from "../../../src/forecast/noaa/source.ts";
import { putForecast } from "../../support/bucket.ts";
import { bytesOf, empty, keysOf, pointerOf } from "../../support/buckets.ts";
import { fakeClock } from "../../support/clock.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays } from "../../support/forecasts.ts";
import { standIn } from "../../support/noaa.ts";

const { bucket, stop } = await startWorker([{ type: "ESModule", path: "none.js", contents: "export default {}" }], {
  bucket: true,
});
afterAll(stop);
beforeEach(() => empty(bucket));

// Times are hours from the start of 2026-12-20. The runs are of a small area unless a test needs the globe, for speed.
const area = { south: 40, west: 10, north: 45, east: 15 };
const GLOBAL = { area: undefined };
const timeAt = (hour) => INVENTED_RUN + hour * HOUR;
const hourOf = (time) => (time - INVENTED_RUN) / HOUR;
const delaysAt = (hour, hours = [0, 3, 6, 9], more = {}) => inventedDelays({ run: timeAt(hour), hours, area, ...more });
const runAt = (...args) => encodeForecast(delaysAt(...args));
const byHand = (runs) => publish(bucket, runs, { byHand: true });
const inHours = (hours) => Date.now() + hours * HOUR;

const catalogue = async () => new Catalogue(runsOf(await pointerOf(bucket)));
const steps = async () => (await catalogue()).runs.map(({ times }) => times.map(hourOf));
const covers = async () => (await catalogue()).covers().map(({ from, to }) => [from, to].map(hourOf));
const version = async () => JSON.parse(await bytesOf(bucket, POINTER_KEY)).pointerVersion;

/** As `tropo forecast fetch` gives some days: the first steps of each run, and a step at each end. */
function days(first, count) {
  const runs = Array.from({ length: 4 * count }, (_, i) => runAt(24 * first + 6 * i, [0, 3]));
  return [runAt(24 * first - 6, [3]), ...runs, runAt(24 * (first + count), [0])];
}

describe("the recent past", () => {
  test("starts from a bucket of release 0.2.0, whose run is checked once and then cut down", async () => {
    await putForecast(bucket, forecastBytes(delaysAt(0, [0, 3, 6, 9], GLOBAL)));
    expect(await damageOf(bucket, await pointerOf(bucket))).toBeUndefined();
    expect(await pointerOf(bucket)).toMatchObject({ published: 0, etag: expect.any(String) });
    await publish(bucket, runAt(6, [0, 3, 6, 9], GLOBAL));
    await trimPast(bucket, 30);
    const [cut] = (await pointerOf(bucket)).others;
    expect((await bytesOf(bucket, runKey(cut.id))).equals(forecastBytes(delaysAt(0, [0, 3], GLOBAL)))).toBe(true);
    expect([await covers(), await version()]).toEqual([[[0, 15]], 1]);
  });

  test("reaches KEEP_DAYS before the newest run's start, and leaves no other file after six hours", async () => {
    for (let hour = -48; hour <= 0; hour += 12) {
      await byHand(runAt(hour, [0, 6, 12, 18]));
      await trimPast(bucket, 1.25);
    }
    expect(await steps()).toEqual([
      [-36, -30],
      [-24, -18],
      [-12, -6],
      [0, 6, 12, 18],
    ]);
    expect(await removeOldRuns(bucket, inHours(5.9))).toEqual([]);
    await removeOldRuns(bucket, inHours(6.1));
    const listed = (await catalogue()).runs.map(({ id }) => runKey(id));
    expect((await keysOf(bucket)).filter((key) => key.startsWith("runs/"))).toEqual(listed.sort());
  });

  test("keeps the later steps of a run whose successor is missing", async () => {
    await byHand([runAt(0, [0, 3, 6, 9, 12, 15]), runAt(12)]);
    await trimPast(bucket, 30);
    expect((await steps())[0]).toEqual([0, 3, 6, 9]);
  });

  test("loses its later runs to a rollback, and keeps the earlier ones", async () => {
    await byHand([0, 6, 12, 18].map((hour) => runAt(hour)));
    await trimPast(bucket, 30);
    await byHand(runAt(6));
    await trimPast(bucket, 30);
    expect(await steps()).toEqual([
      [0, 3],
      [6, 9, 12, 15],
    ]);
  });

  test("is not cut down for a run that is withdrawn meanwhile", async () => {
    await byHand([runAt(0), runAt(6)]);
    const raced = new Proxy(
      {},
      {
        get:
          (_, name) =>
          async (...args) => {
            if (name === "createMultipartUpload") await byHand(runAt(0));
            return bucket[name](...args);
          },
      },
    );
    await trimPast(raced, 30);
    expect(await steps()).toEqual([[0, 3, 6, 9]]);
  });

  test.each([
    ["damaged", () => bucket.put(POINTER_KEY, "{")],
    ["deleted", () => bucket.delete(POINTER_KEY)],
  ])("outlives a pointer that is %s", async (_, spoil) => {
    await byHand([runAt(0), runAt(6)]);
    const pointer = await pointerOf(bucket);
    await spoil();
    expect(await removeOldRuns(bucket, inHours(99))).toEqual([]);
    expect([await restorePointer(bucket), await restorePointer(bucket)]).toEqual([true, false]);
    expect(await pointerOf(bucket)).toEqual(pointer);
  });
});

describe("the archive", () => {
  test("leaves the current run, and outlasts KEEP_DAYS and a rollback", async () => {
    const current = runAt(2400, [0], GLOBAL);
    await byHand(current);
    await archive(bucket, [runAt(0)]);
    await trimPast(bucket, 30);
    expect([(await pointerOf(bucket)).id, await version()]).toEqual([current.header.id, 2]);
    await byHand(runAt(-240, [0], GLOBAL));
    await trimPast(bucket, 30);
    await removeOldRuns(bucket, inHours(99));
    expect(await steps()).toEqual([[-240], [0, 3, 6, 9]]);
    await removeDay(bucket, timeAt(0));
    expect([await steps(), await version()]).toEqual([[[-240]], 1]);
  });

  test("leaves out a run that would cut the current one short", async () => {
    await byHand(runAt(12, [0, 36]));
    expect(await archive(bucket, days(0, 1))).toMatchObject({ leftOut: 3 });
    expect(await covers()).toEqual([[-3, 48]]);
  });

  test.each([[[0, 1]], [[1, 0]]])("holds each step once when days %j are added in turn", async (order) => {
    for (const day of order) await archive(bucket, days(day, 1));
    await trimPast(bucket, 30);
    expect((await steps()).flat()).toEqual(Array.from({ length: 18 }, (_, i) => 3 * i - 3));
    expect(await steps()).toHaveLength(10);
  });

  test.each([
    [0, [[21, 72]]],
    [
      1,
      [
        [-3, 21],
        [48, 72],
      ],
    ],
    [2, [[-3, 48]]],
  ])("gives up day %i of three, and its edge", async (day, left) => {
    await archive(bucket, days(0, 3));
    await removeDay(bucket, timeAt(24 * day));
    expect(await covers()).toEqual(left);
  });

  test("is empty again when its only day is removed, and does not hold the schedule back", async () => {
    await archive(bucket, days(0, 1));
    await removeDay(bucket, timeAt(0));
    expect(await keysOf(bucket)).toEqual([]);
    await archive(bucket, [runAt(0, [0, 72], GLOBAL)]);
    expect((await publish(bucket, runAt(6, [0], GLOBAL))).published).toBe(true);
  });

  test.each([
    [24, /Nothing was added for 2026-12-21. The run that covers it was added for 2026-12-20/],
    [240, /Nothing was added for 2026-12-30. Only what --archive or --from added/],
  ])("says why the day at hour %i cannot be removed", async (hour, message) => {
    await byHand(runAt(240));
    await archive(bucket, [runAt(0, [0, 36])]);
    await expect(removeDay(bucket, timeAt(hour))).rejects.toThrow(message);
  });
});

describe("a regional file beside global runs", () => {
  const globalRuns = () => byHand([0, 6].map((hour) => runAt(hour, [0, 3], GLOBAL)));

  test("does not expire the past, however far ahead it is dated", async () => {
    await globalRuns();
    await byHand(runAt(24 * 365, [0]));
    await trimPast(bucket, 30);
    expect(await steps()).toEqual([[0, 3], [6, 9], [24 * 365]]);
  });

  test("expires after KEEP_DAYS, though no later run has its area", async () => {
    await globalRuns();
    await byHand(runAt(-24 * 40, [0]));
    await trimPast(bucket, 30);
    expect(await covers()).toEqual([[0, 9]]);
  });
});

test("trims the other runs when one run's file is lost, and names that one", async () => {
  const runs = [runAt(0), runAt(6), runAt(12)];
  await byHand(runs);
  await bucket.delete(runKey(runs[0].header.id));
  await expect(trimPast(bucket, 30)).rejects.toThrow(/run of 2026-12-20T00:00Z could not be cut down/);
  expect((await steps())[1]).toEqual([6, 9]);
});

test("keeps a damaged past run listed while its source is down, and withdraws it once the source lacks it", async () => {
  const runs = [0, 6].map((hour) => runAt(hour, [0, 3], GLOBAL));
  await byHand(runs);
  await bucket.delete(runKey(runs[0].header.id));
  const server = await standIn();
  const options = { source: readSource(server.url), steps: [0, 3], clock: fakeClock(timeAt(24)) };
  server.faultFor = () => ({ status: 503 });
  await expect(repairPast(bucket, options)).rejects.toThrow(/503/);
  expect(await covers()).toEqual([[0, 9]]);
  server.faultFor = () => undefined;
  expect(await repairPast(bucket, options)).toMatchObject([{ withdrawn: expect.stringContaining("404") }]);
  expect(await covers()).toEqual([[6, 9]]);
});
