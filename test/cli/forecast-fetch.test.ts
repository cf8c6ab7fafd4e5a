import { once } from "node:events";
import { readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { recentRun } from "../../scripts/support/noaa-stand-in.ts";
import { standIn } from "../support/noaa.ts";
import { folder, start, tropo } from "./tropo.ts";

/** Not `tropo`, which would block the stand-in. */
async function fetchFrom(server, flags, cwd) {
  const child = start(`forecast fetch --source ${server.url} ${flags}`, { cwd });
  const [stderr, [status]] = await Promise.all([text(child.stderr), once(child, "close")]);
  return { stderr, status };
}

test("writes the newest complete run, byte for byte as importing does, and shows its progress", async () => {
  const server = await standIn();
  server.addRun(recentRun(1), [0, 3]);
  const [first, second] = [...server.files.values()].map(({ bytes }) => bytes);
  server.addRun(recentRun(0), [0]);
  const cwd = folder({ first, second });
  const { stderr, status } = await fetchFrom(server, "--steps 0:3:3 --output fetched", cwd);
  expect(stderr).toMatch(
    /^(tropo: GFS run \S+: \d+ of \d+ fields, [\d.]+ MB\n){2}tropo: Wrote fetched: gfs, .*2 steps/,
  );
  expect(status).toBe(0);
  tropo("forecast import second first --output imported", { cwd });
  expect(readFileSync(join(cwd, "fetched")).equals(readFileSync(join(cwd, "imported")))).toBe(true);
});

const HOUR = 3_600_000;
const DAY = Date.UTC(2026, 11, 10);
const SPAN = "--from 2026-12-10 --to 2026-12-11 --area 40,0,50,20";

async function archive() {
  const server = await standIn();
  server.addRuns(DAY - 6 * HOUR, DAY + 48 * HOUR, { spacing: 30 });
  return server;
}

test("covers past days to the end of the last and a step more, as importing their first steps does", async () => {
  const server = await archive();
  const cwd = folder();
  const { stderr, status } = await fetchFrom(server, `${SPAN} --output fetched`, cwd);
  expect(stderr).toMatch(/^tropo: About [\d.]+ MB to download, for 19 steps.\n/);
  expect(stderr).toMatch(
    /646 of 646 fields.*\n.*Wrote fetched: gfs, 2026-12-09T21:00Z to 2026-12-12T03:00Z, 19 steps of 10 runs/,
  );
  expect([status, readdirSync(cwd)]).toEqual([0, ["fetched"]]);
  const used = new Set(server.requests.filter(({ range }) => range).map(({ path }) => path));
  writeFileSync(join(cwd, "all"), Buffer.concat([...used].map((path) => server.files.get(path).bytes)));
  tropo("forecast import all --area 40,0,50,20 --output imported", { cwd });
  expect(readFileSync(join(cwd, "fetched")).equals(readFileSync(join(cwd, "imported")))).toBe(true);
});

test("goes on after a failure from the runs that it has, if they are intact", async () => {
  const server = await archive();
  const cwd = folder();
  await fetchFrom(server, `${SPAN} --output whole`, cwd);
  server.faultFor = ({ path }) => (path.startsWith("gfs.20261211") ? { status: 400 } : undefined);
  const failed = await fetchFrom(server, `${SPAN} --output resumed`, cwd);
  expect(failed).toEqual({ status: 2, stderr: expect.stringMatching(/resumed.partial keeps 5 runs.*answered 400/s) });
  expect(readdirSync(cwd).sort()).toEqual(["resumed.partial", "whole"]);

  truncateSync(join(cwd, "resumed.partial", "gfs-2026121006.forecast"), 900);
  server.faultFor = () => undefined;
  server.requests.length = 0;
  expect((await fetchFrom(server, `${SPAN} --output resumed`, cwd)).stderr).toMatch(/for 12 steps/);
  const runs = new Set(server.requests.map(({ path }) => path.slice(10, 15)));
  expect([...runs]).toEqual(["10/06", "11/00", "11/06", "11/12", "11/18", "12/00"]);
  expect(readdirSync(cwd).sort()).toEqual(["resumed", "whole"]);
  expect(readFileSync(join(cwd, "resumed")).equals(readFileSync(join(cwd, "whole")))).toBe(true);
});

test("writes a bridged run once, and tells of what nothing covers", async () => {
  const server = await standIn();
  server.addRuns(DAY - 6 * HOUR, DAY, { spacing: 30 });
  const { stderr, status } = await fetchFrom(
    server,
    "--from 2026-12-10 --to 2026-12-10T18:00Z --area 40,0,50,20 --output out",
    folder(),
  );
  expect(stderr).toMatch(/The run of 2026-12-10T06:00Z is missing. The run of 2026-12-10T00:00Z bridges it.\n/);
  expect(stderr).toMatch(/nothing covers 2026-12-10T09:00Z to 2026-12-10T18:00Z.\n.*5 steps of 2 runs/);
  expect(status).toBe(0);
});

test("refuses an implausible run, and says how to override that", async () => {
  const server = await standIn();
  server.addRun(DAY, [0], { water: 1.5, spacing: 30 });
  const [cwd, flags] = [folder(), "--run 2026-12-10 --steps 0 --area 40,0,50,20 --output out"];
  expect(await fetchFrom(server, flags, cwd)).toEqual({
    status: 2,
    stderr: expect.stringMatching(/not plausible.*--force/),
  });
  expect((await fetchFrom(server, `${flags} --force`, cwd)).status).toBe(0);
});

test.each([
  ["--run 2026-12-20T00:00Z --steps 0,3 --output old", /lacks a step.*answered 404/],
  ["--run 2026-12-20 --steps 0 --output old", /Trying again in.*another field is there. Gave up/s],
  ["--run 2026-12-20T01:00Z --output old", /runs begin at 00:00, 06:00/],
  ["--run soon --output old", /--run is "soon", which is not a date/],
  ["--steps 0:36 --output old", /--steps is "0:36"/],
  ["--from 2026-12-20 --output old", /--from and --to together/],
  ["--from 2026-12-20 --to 2026-12-19 --output old", /--to is "2026-12-19", which is before --from/],
  ["--from 2026-12-20 --to later --output old", /--to is "later", which is not a date/],
  ["--from 2026-12-20 --to 2026-12-20 --steps 0 --output old", /--steps is for a single run/],
  [
    "--from 2026-11-01 --to 2026-11-01 --output old",
    /No usable run covers 2026-11-01T00:00Z to 2026-11-02T00:00Z.*404/,
  ],
  ["--pattern x --output old", /must have {step}/],
  ["--output nowhere/new", /Cannot write nowhere\/new/],
  ["", /--output FILE/],
])("exits 2 on %s, naming the cause and leaving the output as it was", async (flags, message) => {
  const server = await standIn();
  server.addRun(Date.UTC(2026, 11, 20), [0]);
  server.faultFor = () => "neighbours-offsets";
  const cwd = folder({ old: "as it was" });
  expect(await fetchFrom(server, flags, cwd)).toEqual({ status: 2, stderr: expect.stringMatching(message) });
  expect([readdirSync(cwd), readFileSync(join(cwd, "old"), "utf8")]).toEqual([["old"], "as it was"]);
});
