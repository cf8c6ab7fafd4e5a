import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { inventedGfsFile } from "../../scripts/support/invented-gfs.ts";
import { vmfGrid, vmfOrography } from "../../scripts/support/invented-vmf.ts";
import { weatherDelays as gfsTruth } from "../../scripts/support/invented-weather.ts";
import { openTiles } from "../../src/forecast/file/forecast-file.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedZenith, tileBytes } from "../support/forecasts.ts";
import { folder, tropo } from "./tropo.ts";

const FORECAST = forecastBytes();
const FILES = {
  H00: vmfGrid(),
  H06: vmfGrid({ time: INVENTED_RUN + 6 * HOUR }).replaceAll("\n", "\r\n"),
  orography: vmfOrography(),
};

const gfs = (step, run = INVENTED_RUN) => Buffer.from(inventedGfsFile({ run, step, spacing: 10 }).bytes);
const [F000, F003] = [gfs(0), gfs(3)];
/** A message gives its length in bytes 8 to 15. */
const FIRST_MESSAGE = F003.subarray(0, F003.readUInt32BE(12));

describe("forecast import", () => {
  test("makes the same file from GFS steps in any order, apart or joined", () => {
    const cwd = folder({ F000, F003, joined: Buffer.concat([F000, F003]) });
    expect(tropo("forecast import F003 F000 --output apart", { cwd }).status).toBe(0);
    expect(tropo("forecast import joined --output together", { cwd }).status).toBe(0);
    const [apart, together] = ["apart", "together"].map((name) => readFileSync(join(cwd, name)));
    expect(apart.equals(together)).toBe(true);
    const query = [40, 10, 3000, INVENTED_RUN + 3 * HOUR];
    const { hydrostatic, wet } = openTiles(apart)
      .tileAt(40, 10)
      .zenithAt(...query);
    expect(hydrostatic).toBeCloseTo(gfsTruth(...query).hydrostatic, 2);
    expect(wet).toBeCloseTo(gfsTruth(...query).wet, 2);
  });

  test("makes a file that answers between its grids", () => {
    const cwd = folder({ ...FILES, out: "old" });
    const { status, stdout, stderr } = tropo("forecast import H06 H00 --orography orography --output out", { cwd });
    expect(stderr).toMatch(/^tropo: Wrote out: vmf3, 2026-12-20T00:00Z to 2026-12-20T06:00Z, 2 steps, [\d.]+ MB\.\n$/);
    expect([status, stdout]).toEqual([0, ""]);
    const query = [47, 8, 350, INVENTED_RUN + 2 * HOUR];
    const { hydrostatic, wet } = openTiles(readFileSync(join(cwd, "out")))
      .tileAt(47, 8)
      .zenithAt(...query);
    expect(hydrostatic).toBeCloseTo(inventedZenith(...query).hydrostatic, 2);
    expect(wet).toBeCloseTo(inventedZenith(...query).wet, 2);
  });

  const files = {
    ...FILES,
    out: "old",
    cut: FILES.H06.slice(0, 50_000),
    grib: "GRIB\0\0\0\x02",
    F000,
    short: F003.subarray(0, -1),
    field: FIRST_MESSAGE,
    later: gfs(0, INVENTED_RUN + 6 * HOUR),
    empty: "",
    gz: gzipSync(FILES.H00),
    idx: "1:0:d=2026122000:PRMSL:mean sea level:anl:\n",
    csv: "elevation,height\n",
    forecast: FORECAST.subarray(0, 1000),
  };
  test.each([
    ["H00", /H00 needs .* orography_ell_5x5 with --orography/],
    ["H00 --orography absent", /Cannot read absent: no such file/],
    ["H00 --orography H06", /H06: This is not a VMF orography/],
    ["H00 absent --orography orography", /Cannot read absent: no such file/],
    ["H00 cut --orography orography", /cut: The VMF grid is cut short/],
    ["H00 H00 --orography orography", /H00: The epoch .* twice/],
    ["H00 grib --orography orography", /mixed: H00 is VMF, and grib is GRIB2/],
    ["H00 orography", /orography: .* Give it with --orography/],
    ["grib", /grib: .*cut short/],
    ["grib --orography orography", /--orography is for VMF/],
    ["F000 short", /short: .*cut short/],
    ["F000 later", /later: .*mixed runs/],
    ["field", /field: Step 3 h is missing/],
    ["F000 field", /Step 3 h is missing/],
    ["empty", /empty: The file is empty/],
    ["gz", /gz: The file is compressed/],
    ["idx", /idx: This is the inventory/],
    ["csv", /csv: This is neither/],
    ["forecast", /forecast file already/],
    [".", /it is a folder/],
    ["H00 --orography out", /would replace out, which is an input/],
    ["H00 --orography orography --output other", /output/],
  ])("refuses %s, and leaves the output as it was", (words, message) => {
    const cwd = folder(files);
    const { status, stderr } = tropo(`forecast import ${words} --output out`, { cwd });
    expect(stderr).toMatch(/^tropo: .*\n$/);
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
    expect(readFileSync(join(cwd, "out"), "utf8")).toBe("old");
    expect(readdirSync(cwd).sort()).toEqual(Object.keys(files).sort());
  });

  test.each([
    ["forecast import H00 --orography orography", /with --output/],
    ["forecast import H00 --orography orography --output absent/out", /Cannot write absent\/out/],
    ["--latitude 5 forecast import H00 --output out", /none of a query's flags/],
    ["forecast", /Usage: tropo forecast/],
  ])("refuses %s", (line, message) => {
    expect(tropo(line, { cwd: folder(FILES) })).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

describe("forecast info", () => {
  const info = (content, flags = "") => tropo(`forecast info file ${flags}`, { cwd: folder({ file: content }) });

  test("says what a file covers", () => {
    const { status, stdout } = info(FORECAST);
    expect(stdout).toMatch(
      /^Source +gfs\nRun +2026-12-20T00:00Z\nCovers +2026-12-20T00:00Z to 2026-12-20T06:00Z, 3 steps\n/,
    );
    expect(status).toBe(0);
  });

  test("says it as JSON", () => {
    const times = ["00", "03", "06"].map((hour) => `2026-12-20T${hour}:00:00.000Z`);
    expect(JSON.parse(info(FORECAST, "--json").stdout)).toMatchObject({
      ...{ source: "gfs", run: times[0], from: times[0], to: times[2], times },
      ...{ formatVersion: 1, id: expect.stringMatching(/^[\da-f]{16}$/), bytes: FORECAST.length, tiles: 2592 },
    });
  });

  test.each([
    [FORECAST.with(-100, FORECAST.at(-100) ^ 1), /file: Tile 2591 of the forecast is damaged/],
    [FORECAST.subarray(0, -1), /file: The forecast file is cut short/],
    [tileBytes(FORECAST, 0, 0), /file: This is one tile/],
    [FILES.H00, /file: This is not a tropo-delay forecast file/],
  ])("names what is wrong: %#", (content, message) => {
    expect(info(content)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  });
});
