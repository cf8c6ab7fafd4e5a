import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { inventedGfsFile } from "../../scripts/support/invented-gfs.ts";
import { vmfGrid, vmfOrography } from "../../scripts/support/invented-vmf.ts";
import { weatherDelays as gfsTruth, weatherGroundDelays } from "../../scripts/support/invented-weather.ts";
import { openTiles } from "../../src/forecast/file/forecast-file.ts";
import { forecastBytes, HOUR, INVENTED_RUN, tileBytes } from "../support/forecasts.ts";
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
      .forecastAt(40, 10, query[3])
      .tile.zenithAt(...query);
    expect(hydrostatic).toBeCloseTo(gfsTruth(...query).hydrostatic, 2);
    expect(wet).toBeCloseTo(gfsTruth(...query).wet, 2);
  });

  test("makes a file that answers between its grids", () => {
    const cwd = folder({ ...FILES, out: "old" });
    const { status, stdout, stderr } = tropo("forecast import H06 H00 --orography orography --output out", { cwd });
    expect(stderr).toMatch(/^tropo: Wrote out: vmf3, 2026-12-20T00:00Z to 2026-12-20T06:00Z, 2 steps, [\d.]+ MB\.\n$/);
    expect([status, stdout]).toEqual([0, ""]);
    const query = [47, -8, 50, INVENTED_RUN + 2 * HOUR];
    const { hydrostatic, wet } = openTiles(readFileSync(join(cwd, "out")))
      .forecastAt(47, -8, query[3])
      .tile.zenithAt(...query);
    expect(hydrostatic).toBeCloseTo(weatherGroundDelays(...query).hydrostatic, 2);
    expect(wet).toBeCloseTo(weatherGroundDelays(...query).wet, 2);
  });

  test("reads GRIB messages after a bulletin's header, and takes an implausible run with --force", () => {
    const dry = inventedGfsFile({ run: INVENTED_RUN, step: 0, spacing: 10, water: 0 }).bytes;
    const cwd = folder({ dry: Buffer.concat([Buffer.from("YHPY85 KWBC 200000\r\r\n"), dry, Buffer.from("\n")]) });
    expect(tropo("forecast import dry --force --output out", { cwd }).status).toBe(0);
    expect(tropo("forecast info out", { cwd }).status).toBe(0);
  });

  test("takes several runs, and keeps of each the steps before the next", () => {
    const next = INVENTED_RUN + 6 * HOUR;
    const cwd = folder({ a: Buffer.concat([gfs(3, next), F000]), b: Buffer.concat([gfs(6), gfs(0, next), F003]) });
    const { stderr } = tropo("forecast import a b --output out", { cwd });
    expect(stderr).toMatch(/^tropo: Wrote out: gfs, 2026-12-20T00:00Z to 2026-12-20T09:00Z, 4 steps of 2 runs, /);
    const hours = ({ times }) => times.map((time) => (Date.parse(time) - INVENTED_RUN) / HOUR);
    const { runs, ...file } = JSON.parse(tropo("forecast info out --json", { cwd }).stdout);
    expect([hours(file), ...runs.map(hours)]).toEqual([
      [0, 3, 6, 9],
      [0, 3],
      [6, 9],
    ]);
    expect(file).toMatchObject({ run: "2026-12-20T06:00:00.000Z", formatVersion: 2, tiles: 2 * 2592 });
    expect(tropo("forecast info out", { cwd }).stdout).toMatch(
      /^Runs +2, from 2026-12-20T00:00Z to 2026-12-20T06:00Z$/m,
    );
  });

  test("takes VMF epochs joined by cat as it takes them apart, and tells of a gap", () => {
    const late = vmfGrid({ time: INVENTED_RUN + 36 * HOUR });
    const cwd = folder({ ...FILES, late, joined: FILES.H06 + late + FILES.H00 });
    tropo("forecast import H00 H06 late --orography orography --output apart", { cwd });
    const { stderr } = tropo("forecast import joined --orography orography --output together", { cwd });
    expect(stderr).toMatch(/^tropo: There is a gap: nothing covers 2026-12-20T06:00Z to 2026-12-21T12:00Z.\n/);
    expect(readFileSync(join(cwd, "apart")).equals(readFileSync(join(cwd, "together")))).toBe(true);
  });

  test.each([
    ["-20,170,-5,-170", "latitudes -20 to -5 and longitudes 170 to -170", -175, -160],
    ["-20,-15,-5,15", "latitudes -20 to -5 and longitudes -15 to 15", 359, 16],
  ])("keeps --area %s, and answers in it alone", (area, described, inside, outside) => {
    const cwd = folder({ F000 });
    tropo("forecast import F000 --output globe", { cwd });
    expect(tropo(`forecast import F000 --area ${area} --output part`, { cwd }).stderr).toContain(described);
    expect(tropo("forecast info part", { cwd }).stdout).toContain(`Area          ${described}\nSpacing       10°\n`);
    const ask = (file, longitude) =>
      tropo(
        `--forecast ${file} --model forecast --el 90 --lat -12 --lon ${longitude} --date 2026-12-20T00:00Z --json`,
        { cwd },
      );
    expect(JSON.parse(ask("part", inside).stdout).rangeError).toBe(JSON.parse(ask("globe", inside).stdout).rangeError);
    expect(ask("part", outside)).toMatchObject({ status: 2, stderr: expect.stringContaining(described) });
  });

  const files = {
    ...FILES,
    out: "old",
    cut: FILES.H06.slice(0, 50_000),
    grib: "GRIB\0\0\0\x02",
    F000,
    short: F003.subarray(0, -1),
    field: FIRST_MESSAGE,
    dry: inventedGfsFile({ run: INVENTED_RUN, step: 0, spacing: 10, water: 0 }).bytes,
    coarse: inventedGfsFile({ run: INVENTED_RUN, step: 3, spacing: 30 }).bytes,
    joined: FILES.H00 + FILES.H06.slice(0, 50_000),
    nc: "CDF\x01\0\0\0\0",
    nc4: Buffer.from("\x89HDF\r\n\x1a\nGRIB\0\0\0\x02", "latin1"),
    html: "<!DOCTYPE html>\n<html><head><title>Over Rate Limit</title></head><body>No GRIB for you</body></html>",
    xml: '<?xml version="1.0"?>\n<Error><Code>NoSuchKey</Code></Error>',
    tar: Buffer.concat([Buffer.from("F000".padEnd(257, "\0") + "ustar".padEnd(255, "\0")), F000]),
    xz: Buffer.from("fd377a585a000004", "hex"),
    Z: Buffer.from("1f9d9021", "hex"),
    sites: "GRAZ      61394.00  0.00121328  0.00052417  2.1902  0.0611   961.43   2.10   6.05\n",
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
    ["F000 coarse", /coarse: The fields are on mixed grids/],
    ["dry", /dry: The weather of 2026-12-20T00:00Z is not plausible: PWAT averages 0.0 .* Give --force/],
    ["joined --orography orography", /joined: Epoch 2026-12-20T06:00Z: The VMF grid is cut short/],
    ["nc", /nc: This is a NetCDF file/],
    ["nc4", /nc4: This is a NetCDF-4/],
    ["html", /html: This is an HTML page \("Over Rate Limit"\)/],
    ["xml", /xml: This is an XML document \("NoSuchKey"\)/],
    ["tar", /tar: This is a tar archive/],
    ["xz", /xz: The file is compressed, with xz/],
    ["Z", /Z: The file is compressed, with Unix compress \(.Z\)/],
    ["sites", /sites: This is a site-wise VMF file/],
    ["F000 --area 45,5,55", /--area is "45,5,55", but must be four numbers/],
    ["F000 --area 55,5,45,20", /south must be less than its north/],
    ["F000 --area 45,5,55,5", /width must be more than 0°/],
    ["F000 --area 45,5,55,400", /longitudes are from -180 to 360/],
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
