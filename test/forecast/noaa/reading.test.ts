import { describe, expect, test } from "vitest";
import { readInventory } from "../../../src/forecast/noaa/inventory.ts";
import { fileUrl, readSource } from "../../../src/forecast/noaa/source.ts";
import { readSteps } from "../../../src/forecast/noaa/steps.ts";

const RUN = Date.UTC(2026, 11, 20, 6);

describe("an inventory", () => {
  test.each(["\n", "\r\n"])("gives each field's message and step, with lines that end in %j", (end) => {
    const lines = [
      "1:0:d=2026122006:PRES:PV=-2e-06 (Km^2/kg/s) surface:anl:",
      "2.1:900:d=2026122006:UGRD:850 mb:7 hour fcst:",
      "2.2:900:d=2026122006:VGRD:850 mb:2 day fcst:ENS=+1",
      "3:2700:d=2026122006:APCP:surface:0-6 hour acc fcst:",
    ];
    expect(readInventory(lines.join(end) + end)).toEqual([
      { offset: 0, length: 900, run: RUN, variable: "PRES", level: "PV=-2e-06 (Km^2/kg/s) surface", step: 0 },
      { offset: 900, length: 1800, run: RUN, variable: "UGRD", level: "850 mb", step: 7 },
      { offset: 900, length: 1800, run: RUN, variable: "VGRD", level: "850 mb", step: 48 },
      { offset: 2700, length: undefined, run: RUN, variable: "APCP", level: "surface", step: undefined },
    ]);
  });

  test.each([
    ["", /is empty/],
    ["<!DOCTYPE html>", /Line 1 is "<!DOCTYPE html>"/],
    ["1:0:d=2026122006:HGT:850 mb:anl:\n2:9:d=2026122006:TMP:850 mb:1", /Line 2/],
    ["1:0:d=2026132006:HGT:850 mb:anl:", /Line 1/],
    ["1:9:d=2026122006:HGT:850 mb:anl:\n2:8:d=2026122006:TMP:850 mb:anl:", /Line 2 .* offset before/],
  ])("is refused if it is %j", (text, message) => {
    expect(() => readInventory(text)).toThrow(message);
  });
});

describe("a source", () => {
  test("has NOAA's paths for GFS v16, v17 and v15", () => {
    const { root, patterns } = readSource("http://127.0.0.1:1/gfs/prod/");
    expect(patterns.map((pattern) => fileUrl(root, pattern, RUN, 9))).toEqual([
      "http://127.0.0.1:1/gfs/prod/gfs.20261220/06/atmos/gfs.t06z.pgrb2.0p25.f009",
      "http://127.0.0.1:1/gfs/prod/gfs.20261220/06/products/atmos/grib2/0p25/gfs.t06z.pres_a.0p25.f009.grib2",
      "http://127.0.0.1:1/gfs/prod/gfs.20261220/06/gfs.t06z.pgrb2.0p25.f009",
    ]);
  });

  test.each([
    ["mirror.test/gfs", undefined, /http or https URL/],
    ["ftp://mirror.test", undefined, /http or https URL/],
    ["https://mirror.test/?a=1", undefined, /no query/],
    ["https://me:secret@mirror.test", undefined, /^The source must not hold a user name or a password.$/],
    ["https://mirror.test", "{date}/f{fff}", /has "{fff}"/],
    ["https://mirror.test", "{date}/f000", /must have {step}/],
  ])("is refused as %s with the pattern %s", (root, pattern, message) => {
    expect(() => readSource(root, pattern)).toThrow(message);
  });
});

describe("steps", () => {
  test.each([
    ["0:10:3", [0, 3, 6, 9]],
    ["6:0:-3", [0, 3, 6]],
    ["120", [120]],
    ["3:3:1", [3]],
    ["12, 0,006,12", [0, 6, 12]],
  ])("reads %s", (text, hours) => {
    expect(readSteps(text, "--steps")).toEqual(hours);
  });

  test.each([
    ["0:36", /start:stop:step/],
    ["0,1.5", /whole hours/],
    ["0:999999999:1", /0 to 384/],
    ["-3", /0 to 384/],
    ["0:36:0", /never gets/],
    ["0:3:36", /The order is/],
  ])("refuses %s", (text, message) => {
    expect(() => readSteps(text, "--steps")).toThrow(message);
  });
});
