import { expect, test } from "vitest";
import { gfsPath } from "../../../scripts/support/noaa-stand-in.ts";
import { fetchSpan } from "../../../src/forecast/noaa/fetch-span.ts";
import { readSource } from "../../../src/forecast/noaa/source.ts";
import { fakeClock } from "../../support/clock.ts";
import { imported, standIn } from "../../support/noaa.ts";

const HOUR = 3_600_000;
const DAY = Date.UTC(2026, 11, 10);
const at = (hours) => DAY + hours * HOUR;
const folderOf = (hours) => gfsPath(at(hours), 0).slice(0, 15);

/** A stand-in with a run every six hours, and a way to fetch from 00:00 to 12:00. */
async function setUp() {
  const server = await standIn();
  server.addRuns(at(-12), at(12), { spacing: 30, steps: [0, 3, 6, 9, 12, 15] });
  const notices = [];
  async function fetched(options) {
    const base = { source: readSource(server.url), clock: fakeClock(at(100)), onNotice: (text) => notices.push(text) };
    const runs = [];
    for await (const delays of fetchSpan({ ...base, from: at(0), to: at(12), ...options })) runs.push(delays);
    return runs;
  }
  const failIn = (runs, fault) => {
    server.faultFor = ({ path }) => (runs.some((hours) => path.startsWith(folderOf(hours))) ? fault : undefined);
  };
  return { server, notices, fetched, failIn };
}

/** "run: steps", in hours from midnight. */
const outline = (runs) =>
  runs.map(({ run, steps }) => `${(run - DAY) / HOUR}: ${steps.map(({ time }) => (time - DAY) / HOUR).join(" ")}`);

test("takes the first two steps of each run, with a step more at each end, and says how much that is", async () => {
  const { server, notices, fetched } = await setUp();
  const progress = [];
  expect(outline(await fetched({ onProgress: (each) => progress.push(each) }))).toEqual([
    "-6: -3",
    "0: 0 3",
    "6: 6 9",
    "12: 12 15",
  ]);
  const { fields, totalFields, bytes } = progress.at(-1);
  expect([fields, totalFields]).toEqual([7 * 34, 7 * 34]);
  expect(server.requests).toHaveLength(7 * 35);
  const [, megabytes] = /^About (\S+) MB to download, for 7 steps.$/.exec(notices.join());
  expect((megabytes * 1e6) / bytes).toBeCloseTo(1, 1);
});

test.each([
  ["is missing", { status: 404 }],
  ["has a wrong inventory", "neighbours-offsets"],
])("bridges a run that %s with later steps of the one before", async (why, fault) => {
  const { server, notices, fetched, failIn } = await setUp();
  failIn([6], fault);
  const runs = await fetched();
  expect(outline(runs)).toEqual(["-6: -3", "0: 0 3", "0: 0 3 6 9", "12: 12 15"]);
  expect(runs[2]).toEqual(imported([0, 3, 6, 9].map((step) => server.files.get(gfsPath(DAY, step)))));
  expect(notices[1]).toContain(`The run of 2026-12-10T06:00Z ${why}. The run of 2026-12-10T00:00Z bridges it.`);
});

test.each([
  [0, /T06:00Z is refused. .* not plausible: PWAT/],
  [10, /T06:00Z is refused. .* PWAT .* is physically impossible/],
])("bridges a run with %d times the true PWAT, and says why", async (water, notice) => {
  const { server, notices, fetched } = await setUp();
  server.addRun(at(6), [0, 3], { spacing: 30, water });
  expect(outline(await fetched())).toContain("0: 0 3 6 9");
  expect(notices[1]).toMatch(notice);
});

test("bridges several runs in a row, and the first", async () => {
  const { fetched, failIn } = await setUp();
  failIn([-6, 0], { status: 403 });
  expect(outline(await fetched())).toEqual(["-12: -3", "-12: -3 0 3", "6: 6 9", "12: 12 15"]);
});

test("does not pass off a failing server as a missing run", async () => {
  const { fetched, failIn } = await setUp();
  failIn([6], { status: 503 });
  await expect(fetched()).rejects.toThrow(/answered 503/);
});

test("asks for nothing that the caller has, and can still bridge from it", async () => {
  const { server, notices, fetched, failIn } = await setUp();
  failIn([6], { status: 404 });
  const has = (run, times) => run <= DAY && times.every((time) => time < run + 6 * HOUR);
  expect(outline(await fetched({ has }))).toEqual(["0: 0 3 6 9", "12: 12 15"]);
  expect(server.requests.filter(({ path }) => path.startsWith(folderOf(-6)))).toEqual([]);
  expect(notices[0]).toMatch(/for 4 steps/);
});

test("stops looking once it is in the future and nothing bridges", async () => {
  const { server, fetched } = await setUp();
  const runs = await fetched({ from: at(15), to: at(24_000), clock: fakeClock(at(17)) });
  expect(outline(runs).at(-1)).toBe("12: 12 15 18 21 24 27");
  expect(server.requests.filter(({ range }) => !range).length).toBeLessThan(30);
});
