import { expect, onTestFinished, test } from "vitest";
import { bundlePublisher, startPublisher } from "../../scripts/support/local-publisher.ts";
import { recentRun } from "../../scripts/support/noaa-stand-in.ts";
import { POINTER_KEY, runKey } from "../../src/forecast/bucket/layout.ts";
import { publish } from "../../src/forecast/bucket/publish.ts";
import { encodeForecast } from "../../src/forecast/file/write.ts";
import { bytesOf, keysOf, pointerOf } from "../support/buckets.ts";
import { inventedDelays } from "../support/forecasts.ts";
import { importedBytes, standIn } from "../support/noaa.ts";

// The bundle that would be deployed, in workerd.
const BUNDLE = bundlePublisher();
const STEPS = [0, 3];
const [NEW, OLD, OLDEST] = [1, 2, 3].map(recentRun);

async function setUp({ settings = {}, modules = BUNDLE } = {}) {
  const server = await standIn();
  const publisher = await startPublisher(modules, { SOURCE: server.url, STEPS: "0,3", ...settings });
  onTestFinished(publisher.stop);
  const logged = (pattern) => expect.poll(() => publisher.log.join("\n")).toMatch(pattern);
  return { ...publisher, server, logged };
}

test("publishes the newest complete run as importing would make it, and then downloads nothing", async () => {
  const { server, bucket, trigger, logged } = await setUp();
  server.addRun(OLD, STEPS);
  const expected = importedBytes(server.files.values());
  server.addRun(NEW, [0]);
  expect(await trigger()).toBe(true);
  const pointer = await pointerOf(bucket);
  expect(pointer).toMatchObject({ source: "gfs", run: OLD, times: [OLD, OLD + 3 * 3_600_000] });
  expect((await bytesOf(bucket, runKey(pointer.id))).equals(expected)).toBe(true);
  await logged(/run-published/);

  server.requests.length = 0;
  expect(await trigger()).toBe(true);
  expect(server.requests.filter(({ range }) => range)).toEqual([]);
  expect(await pointerOf(bucket)).toEqual(pointer);
  await logged(/up-to-date/);
});

test("overcomes faults that pass", async () => {
  const { server, bucket, trigger, logged } = await setUp();
  server.addRun(NEW, STEPS);
  const faults = [{ status: 503 }, { status: 302, headers: { location: "/moved" } }, "range-ignored", "cut-short"];
  server.faultFor = ({ range }) => range && faults.pop();
  expect(await trigger()).toBe(true);
  const stored = await bytesOf(bucket, runKey((await pointerOf(bucket)).id));
  expect(stored.equals(importedBytes(server.files.values()))).toBe(true);
  for (const reason of [/answered 503/, /answered 302/, /ignoring the byte range/, /cut short/]) await logged(reason);
});

test("leaves the last run serving when the next fails half-way, logs why, and publishes it later", async () => {
  const { server, bucket, trigger, logged } = await setUp();
  server.addRun(OLD, STEPS);
  await trigger();
  const pointer = await pointerOf(bucket);
  server.addRun(NEW, STEPS);
  server.faultFor = ({ path }) => (path.endsWith("f003") ? "range-ignored" : undefined);
  expect(await trigger()).toBe(false);
  await logged(/event: 'publish-failed',.*reason: .*f003 answered 200 with the whole file/s);
  expect(await pointerOf(bucket)).toEqual(pointer);
  expect(await keysOf(bucket)).toEqual([POINTER_KEY, runKey(pointer.id)]);
  server.faultFor = () => undefined;
  expect(await trigger()).toBe(true);
  expect(await pointerOf(bucket)).toMatchObject({ run: NEW, others: [{ id: pointer.id }] });
});

test("keeps the newer run when a slow invocation ends after it, or the source falls behind", async () => {
  const { server, bucket, trigger } = await setUp();
  server.addRun(OLD, STEPS);
  const [begun, overtaken] = [Promise.withResolvers(), Promise.withResolvers()];
  server.faultFor = ({ range }) => {
    if (!range) return undefined;
    server.faultFor = () => undefined;
    begun.resolve();
    return overtaken.promise;
  };
  const slow = trigger();
  await begun.promise;
  server.addRun(NEW, STEPS);
  expect(await trigger()).toBe(true);
  overtaken.resolve();
  expect(await slow).toBe(true);
  const pointer = await pointerOf(bucket);
  expect(pointer.run).toBe(NEW);

  server.files.clear();
  server.addRun(OLD, STEPS);
  expect(await trigger()).toBe(true);
  expect(await pointerOf(bucket)).toEqual(pointer);
  expect(await keysOf(bucket)).toEqual([POINTER_KEY, runKey(pointer.id)]);
});

test("ends with one whole run when two invocations fetch it at once", async () => {
  const { server, bucket, trigger } = await setUp();
  server.addRun(NEW, STEPS);
  expect(await Promise.all([trigger(), trigger()])).toEqual([true, true]);
  const { id } = await pointerOf(bucket);
  expect(await keysOf(bucket)).toEqual([POINTER_KEY, runKey(id)]);
  expect((await bytesOf(bucket, runKey(id))).equals(importedBytes(server.files.values()))).toBe(true);
});

test("with no days kept, removes a run six hours after it was superseded, and not before", async () => {
  const contents = `import publisher from "./index.js";
    const now = Date.now;
    let invocations = 0;
    export default { scheduled(...args) {
      const hours = [0, 0, 5.9, 6.1][invocations++];
      Date.now = () => now() + hours * 3600000;
      return publisher.scheduled(...args);
    } };`;
  const { server, bucket, trigger, logged } = await setUp({
    settings: { KEEP_DAYS: "0" },
    modules: [{ type: "ESModule", path: "later.js", contents }, ...BUNDLE],
  });
  for (const run of [OLDEST, OLD, OLD]) {
    server.addRun(run, STEPS);
    expect(await trigger()).toBe(true);
  }
  expect(await keysOf(bucket)).toHaveLength(3);
  expect(await trigger()).toBe(true);
  expect(await keysOf(bucket)).toEqual([POINTER_KEY, runKey((await pointerOf(bucket)).id)]);
  await logged(/runs-removed/);
});

test("keeps the past, cut down to the steps that still answer", async () => {
  const { server, bucket, trigger, logged } = await setUp({ settings: { STEPS: "0:9:3" } });
  server.addRun(OLD, STEPS);
  const firstSteps = importedBytes(server.files.values());
  for (const run of [OLD, NEW]) {
    server.addRun(run, [0, 3, 6, 9]);
    expect(await trigger()).toBe(true);
  }
  const { run, others } = await pointerOf(bucket);
  expect([run, others.map(({ run }) => run)]).toEqual([NEW, [OLD]]);
  expect((await bytesOf(bucket, runKey(others[0].id))).equals(firstSteps)).toBe(true);
  await logged(/past-trimmed/);
});

test("repairs the current run, a past one and the pointer, and says so", async () => {
  const { server, bucket, trigger, log, logged } = await setUp();
  for (const run of [OLD, NEW]) {
    server.addRun(run, STEPS);
    await trigger();
  }
  const { id, others } = await pointerOf(bucket);
  const keys = [id, others[0].id].map(runKey);
  const files = await Promise.all(keys.map((key) => bytesOf(bucket, key)));
  for (const spoil of [
    (key, bytes) => bucket.put(key, new Uint8Array(bytes.length)),
    (key, bytes) => bucket.put(key, new Uint8Array(bytes).fill(0, 100_000, 100_010)),
    (key, bytes) => bucket.put(key, new Uint8Array(bytes.subarray(0, -1))),
    (key) => bucket.delete(key),
  ]) {
    for (const [i, key] of keys.entries()) await spoil(key, files[i]);
    log.length = 0;
    expect(await trigger()).toBe(true);
    for (const [i, key] of keys.entries()) expect((await bytesOf(bucket, key)).equals(files[i])).toBe(true);
    await logged(/run-repaired.*run-repaired/s);
    expect(log.join()).not.toContain("up-to-date");
  }
  await bucket.put(POINTER_KEY, "{");
  expect(await trigger()).toBe(true);
  expect(await pointerOf(bucket)).toMatchObject({ id, others: [{ id: others[0].id }] });
  await logged(/pointer-repaired/);
});

test("withdraws a damaged past run that cannot be fetched again", async () => {
  const { server, bucket, trigger, logged } = await setUp();
  const past = encodeForecast(inventedDelays({ source: "vmf3", run: OLDEST }));
  await publish(bucket, past);
  server.addRun(NEW, STEPS);
  await bucket.delete(runKey(past.header.id));
  expect(await trigger()).toBe(true);
  expect(await pointerOf(bucket)).not.toHaveProperty("others");
  await logged(/run-withdrawn.*lacks the run.*came from a file/s);
});

test.each([
  ["is dated in the future", { run: NEW + 400 * 24 * 3_600_000 }, /schedule-held.*in the future/s],
  ["ends after NOAA's newer run", { run: OLD, hours: [0, 72] }, /schedule-held.*ends before the served one/s],
])("leaves a file that %s, downloads no field, and says why", async (_, options, message) => {
  const { server, bucket, trigger, log, logged } = await setUp();
  const { serving } = await publish(bucket, encodeForecast(inventedDelays(options)), { byHand: true });
  server.addRun(NEW, STEPS);
  expect(await trigger()).toBe(true);
  expect((await pointerOf(bucket)).id).toBe(serving.id);
  expect(server.requests.filter(({ range }) => range)).toEqual([]);
  await logged(message);
  expect(log.join()).not.toContain("up-to-date");
});

test("warns when the source's newest run is long overdue", async () => {
  const { server, trigger, logged } = await setUp();
  server.addRun(OLDEST, STEPS);
  expect(await trigger()).toBe(true);
  await logged(/source-behind/);
});

test.each([
  [{ SOURCE: "" }, /SOURCE is not set/],
  [{ KEEP_DAYS: "a month" }, /KEEP_DAYS is "a month"/],
  [{ STEPS: "0:120:3" }, /STEPS has 41 steps/],
  [{ PATTERN: "other/{step}" }, /No run from .* has every step.*other\/003.idx answered 404/],
])("fails, saying why, with the settings %j", async (settings, message) => {
  const { server, trigger, logged } = await setUp({ settings });
  server.addRun(NEW, STEPS);
  expect(await trigger()).toBe(false);
  await logged(message);
});
