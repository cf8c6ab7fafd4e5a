import { randomBytes } from "node:crypto";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { startWorker } from "../../../scripts/support/local-worker.ts";
import { removeOldRuns, trimPast } from "../../../src/forecast/bucket/clean-up.ts";
import { POINTER_KEY, runKey } from "../../../src/forecast/bucket/layout.ts";
import { publish } from "../../../src/forecast/bucket/publish.ts";
import { bytesOf, empty, keysOf, pointerOf } from "../../support/buckets.ts";

// Against workerd's own R2, which enforces the sizes of parts and the conditions of writes.
const { bucket, stop } = await startWorker([{ type: "ESModule", path: "none.js", contents: "export default {}" }], {
  bucket: true,
});
afterAll(stop);
beforeEach(() => empty(bucket));

const HOUR = 3_600_000;
const MIB = 1 << 20;

/** Publishing does not look inside a file, so any bytes will do. */
function runAt(hour, { bytes = randomBytes(1000), span = 36 } = {}) {
  const run = Date.UTC(2026, 11, 20, hour);
  const id = randomBytes(8).toString("hex");
  const header = {
    id,
    source: "gfs",
    run,
    times: [run, run + span * HOUR],
    formatVersion: 1,
    byteLength: bytes.length,
  };
  const parts = Array.from({ length: Math.ceil(bytes.length / 30_001) }, (_, i) =>
    bytes.subarray(i * 30_001, (i + 1) * 30_001),
  );
  return { id, key: runKey(id), bytes, header, parts };
}

/** The bucket, with some of its methods replaced. */
function altered(methods) {
  return new Proxy({}, { get: (_, name) => methods[name] ?? ((...args) => bucket[name](...args)) });
}

/** The bucket, where `rival` runs just before the first call of a method on the pointer. */
function racedAt(method, rival) {
  let raced;
  return altered({
    async [method](...args) {
      if (args[0] === POINTER_KEY) raced ??= rival();
      await raced;
      return bucket[method](...args);
    },
  });
}

const served = async () => (await pointerOf(bucket)).id;
const inHours = (hours) => Date.now() + hours * HOUR;

describe("publishing", () => {
  test.each([1000, 5 * MIB, 10 * MIB + 1])("stores a file of %i bytes and points to it", async (length) => {
    const run = runAt(0, { bytes: randomBytes(length) });
    expect(await publish(bucket, run)).toMatchObject({ published: true, serving: run.header });
    expect((await bytesOf(bucket, run.key)).equals(run.bytes)).toBe(true);
    expect(await pointerOf(bucket)).toMatchObject(run.header);
  });

  test("replaces a run by a longer one or a newer one that ends no sooner, and by any other only by hand", async () => {
    const [first, older, same, longer] = [runAt(6), runAt(0, { span: 99 }), runAt(6), runAt(6, { span: 48 })];
    const endsSooner = runAt(12, { span: 24 });
    await publish(bucket, first);
    for (const run of [older, same, first, endsSooner]) {
      expect(await publish(bucket, run)).toMatchObject({ published: false, serving: first.header });
    }
    expect(await keysOf(bucket)).toEqual([POINTER_KEY, first.key]);
    await publish(bucket, longer);
    expect(await served()).toBe(longer.id);
    await publish(bucket, older, { byHand: true });
    expect(await served()).toBe(older.id);
  });

  test.each([
    ["with no pointer yet", false],
    ["over an earlier run", true],
  ])("lets the newer of two overlapping runs win, whichever writes first, %s", async (_, hasEarlier) => {
    for (const newerIsSlow of [true, false]) {
      await empty(bucket);
      if (hasEarlier) await publish(bucket, runAt(0));
      const [older, newer] = [runAt(6), runAt(12)];
      const [slow, fast] = newerIsSlow ? [newer, older] : [older, newer];
      const raced = racedAt("put", () => publish(bucket, fast));
      expect((await publish(raced, slow)).published).toBe(newerIsSlow);
      const { id, others } = await pointerOf(bucket);
      expect(id).toBe(newer.id);
      if (newerIsSlow) expect(others.map((run) => run.id)).toContain(older.id);
    }
  });

  test.each([
    [
      "its source fails",
      function* (parts) {
        yield* parts.slice(0, -1);
        throw new Error("The disk failed.");
      },
      /disk failed/,
    ],
    ["it is shorter than its header says", (parts) => parts.slice(0, -1), /bytes, but its header says/],
  ])("keeps the last run, and drops the parts of one if %s", async (_, spoil, message) => {
    const [good, bad] = [runAt(0), runAt(6, { bytes: randomBytes(6 * MIB) })];
    await publish(bucket, good);
    let upload;
    const watched = altered({
      async createMultipartUpload(key) {
        upload = await bucket.createMultipartUpload(key);
        return upload;
      },
    });
    const spoilt = { header: bad.header, parts: spoil(bad.parts) };
    await expect(publish(watched, spoilt)).rejects.toThrow(message);
    expect(await served()).toBe(good.id);
    expect(await keysOf(bucket)).toEqual([POINTER_KEY, good.key]);
    await expect(upload.uploadPart(9, "more")).rejects.toThrow(/does not exist/);
  });

  test("replaces a damaged pointer or a damaged run, even by an older run", async () => {
    const [newest, older, oldest] = [runAt(12), runAt(6), runAt(0)];
    await publish(bucket, newest);
    await bucket.put(POINTER_KEY, "{");
    await publish(bucket, older);
    expect(await pointerOf(bucket)).toMatchObject({ id: older.id, superseded: [{ id: newest.id }] });
    expect((await publish(bucket, oldest, { damaged: older.id })).published).toBe(true);
  });

  test("repeats every call that fails with one of R2's passing errors", async () => {
    const codes = [10001, 10043, 10058];
    let calls = 0;
    const flaky =
      (call) =>
      (...args) =>
        ++calls % 2 ? Promise.reject(new Error(`It failed. (${codes[calls % 3]})`)) : call(...args);
    const methods = ["get", "put", "head", "list", "delete"].map((name) => [
      name,
      flaky((...args) => bucket[name](...args)),
    ]);
    const createMultipartUpload = flaky(async (key) => {
      const upload = await bucket.createMultipartUpload(key);
      const [uploadPart, complete] = ["uploadPart", "complete"].map((name) =>
        flaky((...args) => upload[name](...args)),
      );
      return { uploadId: upload.uploadId, uploadPart, complete };
    });
    const unreliable = altered({ ...Object.fromEntries(methods), createMultipartUpload });
    const [first, second] = [runAt(0), runAt(0, { span: 48, bytes: randomBytes(6 * MIB) })];
    for (const run of [first, second]) await publish(unreliable, run);
    expect(await removeOldRuns(unreliable, inHours(7))).toEqual([first.id]);
    expect((await bytesOf(bucket, second.key)).equals(second.bytes)).toBe(true);
  });

  test("leaves a newer release's bucket alone", async () => {
    await bucket.put(POINTER_KEY, '{"pointerVersion":3}');
    await expect(publish(bucket, runAt(0), { byHand: true })).rejects.toThrow(/version 3/);
    expect(await keysOf(bucket)).toEqual([POINTER_KEY]);
  });
});

describe("removing old runs", () => {
  /** With no days kept. */
  async function supersede(run, now) {
    await publish(bucket, run, { now });
    await trimPast(bucket, 0, now);
  }

  test("counts six hours from when a run was superseded, not from its upload, and keeps the current one", async () => {
    const [first, second, third] = [runAt(0), runAt(6), runAt(12)];
    await publish(bucket, first);
    await supersede(second, () => inHours(100));
    await supersede(third, () => inHours(103));
    expect(await removeOldRuns(bucket, inHours(105.9))).toEqual([]);
    expect(await removeOldRuns(bucket, inHours(106.1))).toEqual([first.id]);
    expect(await removeOldRuns(bucket, inHours(9999))).toEqual([second.id]);
    expect(await keysOf(bucket)).toEqual([POINTER_KEY, third.key]);
  });

  test("removes a run whose publisher stopped before the pointer, but not while it might go on", async () => {
    const [good, stopped] = [runAt(0), runAt(6)];
    await publish(bucket, good);
    const failing = racedAt("put", () => Promise.reject(new Error("R2 is down. (10003)")));
    await expect(publish(failing, stopped)).rejects.toThrow("R2 is down.");
    expect(await served()).toBe(good.id);
    expect(await removeOldRuns(bucket, inHours(5.9))).toEqual([]);
    expect(await removeOldRuns(bucket, inHours(6.1))).toEqual([stopped.id]);
  });

  test("drops the parts that a killed publisher left, but not those of one that may be at work", async () => {
    const { promise: killed, resolve: kill } = Promise.withResolvers();
    const dying = altered({
      async createMultipartUpload(key) {
        const upload = await bucket.createMultipartUpload(key);
        return { uploadId: upload.uploadId, uploadPart: () => new Promise(() => kill({ upload })) };
      },
    });
    publish(dying, runAt(0));
    const { upload } = await killed;
    await removeOldRuns(bucket, inHours(5.9));
    await upload.uploadPart(1, "still open");
    await removeOldRuns(bucket, inHours(6.1));
    await expect(upload.uploadPart(2, "more")).rejects.toThrow(/does not exist/);
    expect(await keysOf(bucket)).toEqual([]);
  });

  test("spares a run that an operator brings back meanwhile", async () => {
    const [first, second] = [runAt(0), runAt(6)];
    await publish(bucket, first);
    await supersede(second);
    const raced = racedAt("get", () => publish(bucket, first, { byHand: true, now: () => inHours(7) }));
    expect(await removeOldRuns(raced, inHours(7))).toEqual([]);
  });

  test("reads every page of the listing, and touches nothing that is not a run", async () => {
    const others = ["notes.txt", "runs/0123456789abcdef.bak", "runs/notes.msgpack"];
    for (const key of others) await bucket.put(key, "mine");
    for (const hour of [0, 6, 12]) await supersede(runAt(hour));
    const paged = altered({ list: (options) => bucket.list({ ...options, limit: 1 }) });
    expect(await removeOldRuns(paged, inHours(7))).toHaveLength(2);
    expect(await keysOf(bucket)).toEqual(expect.arrayContaining(others));
  });

  test("removes nothing while the pointer is damaged", async () => {
    await publish(bucket, runAt(0));
    await bucket.put(POINTER_KEY, "{");
    expect(await removeOldRuns(bucket, inHours(99))).toEqual([]);
  });
});
