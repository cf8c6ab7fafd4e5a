import { describe, expect, test } from "vitest";
import { fieldsOf, importFields } from "../../scripts/support/grib-fields.ts";
import { inventedGfsFile } from "../../scripts/support/invented-gfs.ts";
import { vmfGrid, vmfOrography } from "../../scripts/support/invented-vmf.ts";
import { weatherColumn } from "../../scripts/support/invented-weather.ts";
import { ImplausibleError } from "../../src/forecast/plausibility.ts";
import { readVmfGrid } from "../../src/forecast/vmf/grid.ts";
import { VmfImport } from "../../src/forecast/vmf/import.ts";
import { readOrography } from "../../src/forecast/vmf/orography.ts";
import { changeFields, flipped, shifted } from "../support/grib.ts";

const RUN = Date.UTC(2026, 0, 20);
const stepOf = (options) => fieldsOf(inventedGfsFile({ run: RUN, step: 0, spacing: 10, ...options }).bytes);
const GLOBE = stepOf({});
const BAY = { columns: 9, rows: 9, firstLatitude: 12, lastLatitude: 16, firstLongitude: 86, lastLongitude: 90 };
const REGION = stepOf({ spacing: 0.5, grid: BAY });
const times = (factor) => (values) => values.map((value) => value * factor);

describe.each([
  ["the globe", GLOBE, undefined],
  ["an area of the globe", GLOBE, { south: 0, west: 0, north: 10, east: 10 }],
  ["a regional grid", REGION, undefined],
])("PWAT over %s", (_, fields, area) => {
  test.each([0.94, 1, 1.06])("passes at %d times the truth", (factor) => {
    expect(importFields(changeFields(fields, /PWAT/, times(factor)), { area }).steps).toHaveLength(1);
  });

  test.each([0, 0.1, 0.5, 1.5])("is refused at %d times the truth, unless it is forced", (factor) => {
    const wrong = changeFields(fields, /PWAT/, times(factor));
    expect(() => importFields(wrong, { area })).toThrow(ImplausibleError);
    expect(() => importFields(wrong, { area })).toThrow(/2026-01-20T00:00Z is not plausible: PWAT averages/);
    expect(importFields(wrong, { area, force: true }).steps).toHaveLength(1);
  });
});

test.each([
  ["every field flipped", /./, flipped, /its ground is \d+ m RMS from the Earth's terrain/],
  ["every field shifted by 180°", /./, shifted, /its ground is \d+ m RMS/],
  ["RH flipped", /^RH/, flipped, /PWAT does not follow/],
  ["one level 1 % too high", /HGT at 100 mb/, times(1.01), /HGT is \d+ m RMS from the heights/],
  ["half the vapour in every field", /PWAT|RH|SPFH/, times(0.5), /mean wet delay is 0.(49|50) times/],
])("a GFS step with %s is refused", (_, names, change, message) => {
  expect(() => importFields(changeFields(GLOBE, names, change))).toThrow(message);
});

test("a small region passes under a deep and wet cyclone", () => {
  const columnAt = (latitude, longitude, time) => {
    const usual = weatherColumn(latitude, longitude, time);
    return { ...usual, pressure: 930, temperature: 305, humidity: 0.025, drying: 3 };
  };
  const [calm, storm] = [REGION, stepOf({ spacing: 0.5, grid: BAY, columnAt })].map((fields) => importFields(fields));
  expect(storm.steps[0].wet[1] / calm.steps[0].wet[1]).toBeGreaterThan(1.5);
});

describe("a VMF grid", () => {
  const GRID = readVmfGrid(vmfGrid({ time: RUN }));
  const HEIGHTS = readOrography(vmfOrography());
  const SHAPE = { columns: 72, rows: 36 };
  const imported = (wet, heights, options) => new VmfImport(heights, options).add({ ...GRID, wet });

  test("passes in a moist year", () => {
    expect(imported(times(1.06)(GRID.wet), HEIGHTS).steps).toHaveLength(1);
  });

  test.each([
    ["no wet delay", times(0)(GRID.wet), HEIGHTS, /mean wet delay is 0.00 times/],
    ["half as much again", times(1.5)(GRID.wet), HEIGHTS, /mean wet delay is 1.\d+ times/],
    ["its wet delays flipped", flipped(GRID.wet, SHAPE), HEIGHTS, /wet delays are [\d.]+ sigma/],
    ["an orography half as high again", GRID.wet, times(1.5)(HEIGHTS), /pressures do not fit the heights/],
    ["an orography upside down", GRID.wet, flipped(HEIGHTS, SHAPE), /its ground is \d+ m RMS/],
  ])("is refused with %s, unless it is forced", (_, wet, heights, message) => {
    expect(() => imported(wet, heights)).toThrow(message);
    expect(imported(wet, heights, { force: true }).steps).toHaveLength(1);
  });
});
