import { expect, onTestFinished, test } from "vitest";
import { bundlePublisher, startPublisher } from "../../scripts/support/local-publisher.ts";
import { recentRun } from "../../scripts/support/noaa-stand-in.ts";
import { POINTER_KEY, runKey } from "../../src/forecast/bucket/layout.ts";
import { bytesOf, keysOf, pointerOf } from "../support/buckets.ts";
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
  expect(await pointerOf(bucket)).toMatchObject({ run: NEW, superseded: [{ id: pointer.id }] });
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

test("removes a run six hours after it was superseded, and not before", async () => {
  const contents = `import publisher from "./index.js";
    const now = Date.now;
    let invocations = 0;
    export default { scheduled(...args) {
      const hours = [0, 0, 5.9, 6.1][invocations++];
      Date.now = () => now() + hours * 3600000;
      return publisher.scheduled(...args);
    } };`;
  const { server, bucket, trigger, logged } = await setUp({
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

test("warns when the source's newest run is long overdue", async () => {
  const { server, trigger, logged } = await setUp();
  server.addRun(OLDEST, STEPS);
  expect(await trigger()).toBe(true);
  await logged(/source-behind/);
});

test.each([
  [{ SOURCE: "" }, /SOURCE is not set/],
  [{ STEPS: "0:120:3" }, /STEPS has 41 steps/],
  [{ PATTERN: "other/{step}" }, /No run from .* has every step.*other\/003.idx answered 404/],
])("fails, saying why, with the settings %j", async (settings, message) => {
  const { server, trigger, logged } = await setUp({ settings });
  server.addRun(NEW, STEPS);
  expect(await trigger()).toBe(false);
  await logged(message);
});
