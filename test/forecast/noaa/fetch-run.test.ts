import { describe, expect, test } from "vitest";
import { inventedGfsFile } from "../../../scripts/support/invented-gfs.ts";
import { gfsPath, startStandIn } from "../../../scripts/support/noaa-stand-in.ts";
import { GFS_FIELDS } from "../../../src/forecast/gfs/fields.ts";
import { fetchRun } from "../../../src/forecast/noaa/fetch-run.ts";
import { readSource } from "../../../src/forecast/noaa/source.ts";
import { ForecastError } from "../../../src/models/forecast/tiles.ts";
import { fakeClock } from "../../support/clock.ts";
import { imported, standIn } from "../../support/noaa.ts";

const HOUR = 3_600_000;
const RUN = Date.UTC(2026, 11, 20, 18);
const NOW = RUN + 7 * HOUR;
const STEPS = [0, 3];
const FILES = STEPS.map((step) => inventedGfsFile({ run: RUN, step, spacing: 10 }));
const EXPECTED = imported(FILES);

/** A stand-in that has the run, and a way to fetch from it. */
async function setUp() {
  const server = await standIn();
  for (const [i, step] of STEPS.entries()) server.files.set(gfsPath(RUN, step), FILES[i]);
  const clock = fakeClock(NOW);
  const retries = [];
  const onRetry = (reason) => retries.push(reason);
  const fetched = (options) =>
    fetchRun({ source: readSource(server.url), steps: STEPS, run: RUN, clock, onRetry, ...options });
  return { server, clock, retries, fetched };
}

const isField = (request) => request.range !== undefined;
const isInventory = (request) => request.path.endsWith(".idx");

/** A fault for the first `count` requests of a kind. */
function failing(isMeant, fault, count = Number.POSITIVE_INFINITY) {
  return (request) => (isMeant(request) && count-- > 0 ? fault : undefined);
}

describe("fetching a run", () => {
  test("gives what importing gives, with one request for each field over six connections", async () => {
    const { server, clock, retries, fetched } = await setUp();
    server.faultFor = () => new Promise((go) => setTimeout(go, 30));
    const progress = [];
    expect(await fetched({ onProgress: (each) => progress.push(each) })).toEqual(EXPECTED);
    const fields = 2 * GFS_FIELDS.length;
    expect(server.requests).toHaveLength(2 + fields);
    for (const { range } of server.requests.filter(isField)) expect(range).toMatch(/^bytes=\d+-\d+$/);
    expect(server.maxConnections).toBe(6);
    expect([retries, clock.now()]).toEqual([[], NOW]);
    const bytes = server.bytesSent - FILES[0].inventory.length - FILES[1].inventory.length;
    expect(progress.at(-1)).toEqual({ run: RUN, fields, totalFields: fields, bytes });
  });

  test("finds the paths of GFS v17 and v15, whatever the date, and an operator's own", async () => {
    const { server, fetched } = await setUp();
    server.files.clear();
    server.addRun(RUN, STEPS, { version: 17 });
    expect(await fetched()).toEqual(imported(server.files.values()));
    server.files.clear();
    server.addRun(RUN, STEPS, { version: 15 });
    expect(await fetched()).toEqual(EXPECTED);
    server.files.clear();
    server.files.set("mine/2026122018.000", FILES[0]).set("mine/2026122018.003", FILES[1]);
    expect(await fetched({ source: readSource(`${server.url}/mine`, "{date}{hour}.{step}") })).toEqual(EXPECTED);
  });

  test.each([
    ["its last step is not out", (path) => path.includes("f003"), 404],
    ["a step is hidden behind a 403", (path) => path.includes("f000"), 403],
    ["an inventory came before its file", (path) => path.endsWith("f003"), 404],
  ])("passes over a newer run if %s", async (_, isMissing, status) => {
    const { server, fetched } = await setUp();
    server.addRun(RUN + 6 * HOUR, STEPS);
    server.addRun(RUN - 6 * HOUR, STEPS);
    expect((await fetched({ run: undefined })).run).toBe(RUN + 6 * HOUR);
    server.faultFor = failing(({ path }) => path.startsWith("gfs.20261221") && isMissing(path), { status });
    expect(await fetched({ run: undefined })).toEqual(EXPECTED);
  });

  test("passes over a newer run whose inventory is wrong, with a notice, unless that run was asked for", async () => {
    const { server, fetched } = await setUp();
    server.addRun(RUN + 6 * HOUR, STEPS);
    server.faultFor = failing(({ path }) => path.startsWith("gfs.20261221"), "neighbours-offsets");
    const notices = [];
    expect(await fetched({ run: undefined, onNotice: (text) => notices.push(text) })).toEqual(EXPECTED);
    expect(notices).toEqual([expect.stringMatching(/^The run of 2026-12-21T00:00Z has a wrong inventory/)]);
    await expect(fetched({ run: RUN + 6 * HOUR })).rejects.toThrow(/another field is there/);
    server.faultFor = () => "shifted-offsets";
    await expect(fetched({ run: undefined })).rejects.toThrow(/No run .* a sound inventory. The inventory of/);
  });

  test("refuses an implausible run at its first step, unless it is forced", async () => {
    const { server, fetched } = await setUp();
    server.addRun(RUN, STEPS, { water: 0.5 });
    await expect(fetched({ run: undefined })).rejects.toThrow(/2026-12-20T18:00Z is not plausible: PWAT averages/);
    expect(server.requests.filter(isField)).toHaveLength(GFS_FIELDS.length);
    expect((await fetched({ force: true })).steps).toHaveLength(2);
  });

  test("says what it looked for when there is no such run", async () => {
    const { server, fetched } = await setUp();
    await expect(fetched({ steps: [0, 6] })).rejects.toThrow(/2026-12-20T18:00Z lacks a step.*f006.idx answered 404/);
    await expect(fetched({ steps: [0, 6], run: undefined })).rejects.toThrow(
      /No run from 2026-12-19T00:00Z to 2026-12-21T00:00Z has every step/,
    );
    expect(server.requests.filter(isField)).toEqual([]);
  });
});

const REDIRECT = { status: 302, headers: { location: "/elsewhere" } };
const FAULTS = [
  ["a 503", isField, { status: 503 }, /answered 503/],
  ["a 503 for an inventory", isInventory, { status: 503 }, /idx answered 503/],
  ["a 302", isField, REDIRECT, /answered 302, which NOAA sends/],
  ["a range ignored", isField, "range-ignored", /ignoring the byte range/],
  ["a body cut short", isField, "cut-short", /was cut short/],
  ["an inventory cut short", isInventory, "cut-short", /idx was cut short/],
  ["offsets a little out", isInventory, "shifted-offsets", /gives offset \d+ for .* not a GRIB2 message/],
  ["other messages' offsets", isInventory, "neighbours-offsets", /gives offset \d+ for .* another field is there/],
  ["an offset past the end", isField, { status: 416 }, /beyond the end of the file/],
  [
    "another range",
    isField,
    { status: 206, headers: { "content-range": "bytes 1-9/99" } },
    /sent the range "bytes 1-9/,
  ],
];

describe("a fault", () => {
  test.each(FAULTS)("is overcome if it passes: %s", async (_, isMeant, fault, message) => {
    const { server, retries, fetched } = await setUp();
    server.faultFor = failing(isMeant, fault, 2);
    expect(await fetched()).toEqual(EXPECTED);
    expect(retries[0]).toMatch(message);
    expect(server.requests.map(({ path }) => path)).not.toContain("elsewhere");
  });

  test.each(FAULTS)("is named if it lasts: %s", async (_, isMeant, fault, message) => {
    const { server, fetched } = await setUp();
    server.faultFor = failing(isMeant, fault);
    const error = await fetched().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ForecastError);
    expect(error.message).toMatch(message);
    expect(error.message).toMatch(/Gave up after \d tries.$/);
    expect(server.requests.length).toBeLessThan(60);
  });

  test.each(["stalled", "no-reply"])("is timed out: %s", async (fault) => {
    const { server, retries, fetched } = await setUp();
    server.faultFor = failing(isField, fault, 1);
    expect(await fetched({ timeoutMs: 1000 })).toEqual(EXPECTED);
    expect(retries[0]).toMatch(/sent nothing for 1 s/);
  });

  test.each([
    ["run", { run: RUN - 6 * HOUR, step: 3 }, /is of step 3 h of 2026-12-20T12:00Z, not 3 h of 2026-12-20T18:00Z/],
    ["step", { run: RUN, step: 6 }, /is of step 6 h of 2026-12-20T18:00Z, not 3 h/],
  ])("is a message of another %s, whatever its inventory says", async (_, other, message) => {
    const { server, fetched } = await setUp();
    const { bytes, inventory } = inventedGfsFile({ ...other, spacing: 10 });
    server.files.set(gfsPath(RUN, 3), { bytes, inventory });
    await expect(fetched()).rejects.toThrow(/does not list anything for step 3 h of 2026-12-20T18:00Z/);
    const lying = inventory.replace(/d=\d+/g, "d=2026122018").replace(/\d+ hour/g, "3 hour");
    server.files.set(gfsPath(RUN, 3), { bytes, inventory: lying });
    await expect(fetched()).rejects.toThrow(message);
  });

  test("is a field that the inventory lacks, found before any is downloaded", async () => {
    const { server, fetched } = await setUp();
    server.files.set(gfsPath(RUN, 0), { ...FILES[0], inventory: FILES[0].inventory.replace(":PWAT:", ":CWAT:") });
    await expect(fetched()).rejects.toThrow(/f000.idx does not list PWAT at entire atmosphere/);
    expect(server.requests.filter(isField)).toEqual([]);
  });

  test("is a file that ends within its last message", async () => {
    const { server, fetched } = await setUp();
    server.files.set(gfsPath(RUN, 0), { ...FILES[0], bytes: FILES[0].bytes.subarray(0, -9) });
    await expect(fetched()).rejects.toThrow(/PWAT.*cut short/);
  });

  test("is a server that is not there", async () => {
    const gone = await startStandIn();
    await gone.stop();
    const options = { source: readSource(gone.url), steps: STEPS, clock: fakeClock(NOW) };
    await expect(fetchRun(options)).rejects.toThrow(/could not be reached \(.*ECONNREFUSED/);
  });

  test("is a permanent redirect, which is neither followed nor tried again", async () => {
    const { server, fetched } = await setUp();
    server.faultFor = () => ({ ...REDIRECT, status: 301 });
    await expect(fetched()).rejects.toThrow(/301, a redirect to "\/elsewhere"/);
    expect(server.requests).toHaveLength(1);
  });

  test("does not cost a whole file when a range is ignored", async () => {
    const { server, fetched } = await setUp();
    // Its pages are never touched, so it takes no memory.
    server.files.set(gfsPath(RUN, 0), { ...FILES[0], bytes: new Uint8Array(540e6) });
    server.faultFor = failing(isField, "range-ignored");
    await expect(fetched()).rejects.toThrow(/ignoring the byte range/);
    // Eighteen tries, each of which may fill loopback's buffers.
    expect(server.bytesSent).toBeLessThan(200e6);
  });
});

describe("backing off", () => {
  test("waits twice as long each time", async () => {
    const { server, clock, fetched } = await setUp();
    const times = [];
    server.faultFor = () => times.push(clock.now()) && { status: 503 };
    await expect(fetched()).rejects.toThrow(/503/);
    const doublings = times.slice(1).map((time, i) => Math.floor(Math.log2((time - times[i]) / 500) + 1e-3));
    expect(doublings).toEqual([0, 1, 2, 3, 4]);
  });

  test.each(["40", new Date(NOW + 40_000).toUTCString()])("waits as long as Retry-After: %s", async (value) => {
    const { server, clock, fetched } = await setUp();
    server.faultFor = failing(isField, { status: 503, headers: { "retry-after": value } }, 1);
    await fetched();
    expect(clock.now() - NOW).toBe(40_000);
  });

  test("gives up at once if asked to wait for long", async () => {
    const { server, fetched } = await setUp();
    server.faultFor = () => ({ status: 429, headers: { "retry-after": "3600" } });
    await expect(fetched()).rejects.toThrow(/asks to be left for 3600 s/);
  });

  test("is throttled only once by a mirror that keeps NOMADS's limit", async () => {
    const { server, clock, retries, fetched } = await setUp();
    const steps = [0, 3, 6, 9, 12, 15, 18, 21];
    server.addRun(RUN, steps);
    const times = [];
    server.faultFor = () => {
      times.push(clock.now());
      return times.filter((time) => time > clock.now() - 60_000).length > 120 ? REDIRECT : undefined;
    };
    expect((await fetched({ steps })).steps).toHaveLength(8);
    expect(retries.length).toBeGreaterThan(0);
    expect(retries.length).toBeLessThanOrEqual(6);
  });
});
