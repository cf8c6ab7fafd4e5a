import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll, describe, expect, test } from "vitest";
import { checkConditions } from "../../scripts/validate/conditions.ts";
import { readGpt3 } from "../../scripts/validate/gpt3.ts";
import { readStations } from "../../scripts/validate/measurements.ts";

const directory = mkdtempSync(join(tmpdir(), "tropo-validate-"));
afterAll(() => rmSync(directory, { recursive: true }));

// Invented measurements.
const HEADER = "source,lat_deg,lon_deg,height_ellipsoid_m,time_utc,ztd_m";
const LINE = "test,5,78,0,2024-03-15T12:00:00Z,2.5";

function stations(content) {
  writeFileSync(join(directory, "gnss-zenith.csv"), content);
  return readStations(directory);
}

describe("a file of measurements", () => {
  test.each([
    ["plain", `${HEADER}\n${LINE}\n`],
    ["from a spreadsheet", `\uFEFF${HEADER.toUpperCase()}\r\n${LINE}\r\n,,,,,\r\n`.replaceAll(",", "; ")],
    ["in UTF-16", Buffer.from(`\uFEFF${HEADER}\n${LINE}`, "utf16le")],
    ["with a time that names no zone", `${HEADER}\n${LINE.replace("T12:00:00Z", " 12:00")}`],
  ])("is read %s", (_, content) => {
    const [row, ...others] = stations(content);
    expect(others).toEqual([]);
    expect(row).toMatchObject({
      source: "test",
      delay: 2.5,
      position: { latitude: 5, longitude: 78, date: Date.UTC(2024, 2, 15, 12) },
    });
    // Sea level is about 105 m below the ellipsoid there.
    expect(row.position.height).toBeGreaterThan(100);
  });

  test.each([
    [`${HEADER.replace("ztd_m", "ztd")}\n${LINE}`, /lacks the column ztd_m/],
    [`${HEADER},ztd_m\n${LINE},2`, /ztd_m appears twice/],
    [HEADER, /no data/],
    [`${HEADER}\n\n${LINE.replace("2.5", "n/a")}`, /line 3: ztd_m is "n\/a", not a number/],
    [`${HEADER}\n${LINE.replace(",0,", ",,")}`, /height_ellipsoid_m is empty/],
    [`${HEADER}\n${LINE.replace("2.5", "2500")}`, /ztd_m is 2500, outside/],
    [`${HEADER}\n${LINE.replace("2.5", "2,5")}`, /line 2 has 7 cells/],
    [`${HEADER}\n${LINE.replace("03-15", "02-30")}`, /time_utc is .* not a time/],
  ])("is refused with the cause: %#", (content, message) => {
    expect(() => stations(content)).toThrow(message);
  });
});

test("GPT3's 1° grid, or part of its 5° grid, is refused", () => {
  const path = join(directory, "other.grd");
  writeFileSync(path, `% header\n89.5 0.5${" 1".repeat(62)}\n`);
  expect(() => readGpt3(path)).toThrow(/line 2 should be the node at 87.5°, 2.5°/);
  writeFileSync(path, `% header\n87.5 2.5${" 1".repeat(62)}\n`);
  expect(() => readGpt3(path)).toThrow(/1 nodes, not 2592/);
});

describe("climate's promises", () => {
  const sets = ["code-final", "surface", "3000", "6000", "10000"];
  const passing = sets.flatMap((set) => {
    const score = {
      set,
      kind: set === "code-final" ? "source" : "level",
      elevation: 90,
      given: "nothing",
      within: 0.7,
    };
    return [
      ...Object.entries({ climate: 0.05, GPT3: 0.05, unb3m: 0.06, mops: 0.07 }).map(([model, rms]) => ({
        ...score,
        model,
        rms,
      })),
      { ...score, model: "climate", given: "weather", rms: 0.004 },
    ];
  });
  const broken = (scores) => checkConditions(scores).flatMap(({ holds, text }) => (holds ? [] : [text]));

  test("hold for scores that keep them", () => expect(broken(passing)).toEqual([]));

  test.each([
    [{ set: "3000", model: "mops" }, { rms: 0.047 }, /3 km.*1\.064/],
    [{ set: "surface", given: "weather" }, { rms: 0.036 }, /surface.*3\.60/],
    [{ set: "10000", given: "weather" }, { rms: 0.006 }, /10 km.*0\.60/],
    [{ set: "code-final" }, { within: 0.59 }, /59\.0/],
    [{ set: "code-final" }, { within: 0.81 }, /81\.0/],
  ])("break for %o with %o", (which, change, message) => {
    const scores = passing.map((score) =>
      Object.keys(which).every((key) => score[key] === which[key]) ? { ...score, ...change } : score,
    );
    expect(broken(scores)).toEqual([expect.stringMatching(message)]);
  });

  test("break when the data cannot show them", () => {
    expect(broken(passing.filter((score) => score.set !== "3000"))).toEqual([expect.stringMatching(/3 km.*no data/)]);
  });
});

test.each(["validate", "fit"])("npm run %s names a missing file and exits 2", (name) => {
  const script = fileURLToPath(new URL(`../../scripts/${name}.ts`, import.meta.url));
  const { status, stderr } = spawnSync(process.execPath, [script, join(directory, "absent")], { encoding: "utf8" });
  expect(stderr).toMatch(/^Cannot read .*absent.*ENOENT/);
  expect(status).toBe(2);
});
