import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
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

test.each([
  ["--run 2026-12-20T00:00Z --steps 0,3 --output old", /lacks a step.*answered 404/],
  ["--run 2026-12-20 --steps 0 --output old", /Trying again in.*another field is there. Gave up/s],
  ["--run 2026-12-20T01:00Z --output old", /runs begin at 00:00, 06:00/],
  ["--run soon --output old", /--run is "soon", which is not a date/],
  ["--steps 0:36 --output old", /--steps is "0:36"/],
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
