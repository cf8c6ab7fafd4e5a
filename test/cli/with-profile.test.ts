import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { openProfile } from "../../src/profile.ts";
import { soundingText } from "../support/soundings.ts";
import { folder, shell, tropo } from "./tropo.ts";

const TEXT = soundingText();
const expected = (query) => Number(openProfile(TEXT).rangeError(query).rangeError.toFixed(4));

test("--profile answers as the library does, from a gzipped file, and says how it read it", () => {
  const cwd = folder({ "ascent.gz": gzipSync(TEXT) });
  const { stdout, stderr, status } = tropo("--profile ascent.gz --elevation 2 --json", { cwd });
  expect(JSON.parse(stdout)).toMatchObject({ model: "profile", rangeError: expected({ elevation: 2 }) });
  expect(stderr).toMatch(/ascent\.gz: Read as IGRA 2: 1 ascent.*\n.*\n.*Used 33 levels/);
  expect(status).toBe(0);
});

test("--profile serves a table from a pipe, and a batch", () => {
  const cwd = folder({ "ascent.txt": TEXT, "rays.csv": "elevation,height\n0,\n2,3000\n" });
  const table = shell("cat ascent.txt | tropo table --profile /dev/stdin --elevations 0,90 --json", cwd);
  expect(JSON.parse(table.stdout).rangeError).toEqual([[0, 90].map((elevation) => expected({ elevation }))]);
  const batch = tropo("batch rays.csv --profile ascent.txt --json", { cwd });
  expect(JSON.parse(batch.stdout).results.map(({ rangeError }) => rangeError)).toEqual(
    [{ elevation: 0 }, { elevation: 2, height: 3000 }].map(expected),
  );
});

test("--profile says when no query used it", () => {
  const cwd = folder({ "ascent.txt": TEXT });
  expect(tropo("--profile ascent.txt --model crpl --elevation 2", { cwd }).stderr).toMatch(/--profile was not used/);
});

test.each([
  ["missing.csv", /Cannot read missing\.csv: no such file/],
  ["short.csv", /short\.csv: The table is too short: it ends on line 3/],
])("--profile %s is refused", (name, message) => {
  const cwd = folder({ "short.csv": "height,refractivity\n0,320\n500,300\n" });
  const { stdout, stderr, status } = tropo(`--profile ${name} --elevation 2`, { cwd });
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(message);
});
