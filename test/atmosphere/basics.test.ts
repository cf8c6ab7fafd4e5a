import * as fc from "fast-check";
import { expect, it } from "vitest";
import { dayOfYear, localMonth } from "../../src/atmosphere/calendar.ts";
import { ecefToGeodetic } from "../../src/atmosphere/geodesy.ts";
import { airRefractivity, saturationPressure } from "../../src/atmosphere/refractivity.ts";
import { sinDegrees } from "../../src/atmosphere/sine.ts";
import { readFixture } from "../support/fixtures.ts";

const rad = (degrees) => (degrees * Math.PI) / 180;
const between = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((n) => n / 1000);

it("matches ITU-Rpy's P.453-13", () => {
  const rows = readFixture("itu-p453.csv");
  expect(rows).toHaveLength(300);
  for (const row of rows) {
    const refractivity = airRefractivity(row.pressure_hpa, row.temperature_c, row.vapour_pressure_hpa);
    expect(Math.abs(refractivity - row.refractivity_n_units)).toBeLessThan(1e-9);
    if (row.over_ice_flag) continue;
    const saturation = saturationPressure(row.temperature_c, row.pressure_hpa);
    expect(Math.abs(saturation - row.saturation_pressure_hpa)).toBeLessThan(1e-9);
  }
});

it("has the sine of Math.sin", () => {
  for (let angle = -92; angle <= 92; angle += 0.125) {
    expect(Math.abs(sinDegrees(angle) - Math.sin(rad(angle)))).toBeLessThan(1e-15);
  }
});

it("has the calendar of Date", async () => {
  const edges = [1900, 1970, 2000, 2023, 2024, 2100].flatMap((year) =>
    Array.from({ length: 12 }, (_, month) => [Date.UTC(year, month, 1), Date.UTC(year, month, 1) - 1]).flat(),
  );
  await fc.assert(
    fc.property(fc.integer({ min: -2.2e12, max: 9e12 }), (date) => {
      const utc = new Date(date);
      expect(localMonth({ date }, 0)).toBe(utc.getUTCMonth() + 1);
      expect(dayOfYear({ date }, 0)).toBeCloseTo(1 + (date - Date.UTC(utc.getUTCFullYear(), 0, 1)) / 864e5, 9);
    }),
    { seed: 1, numRuns: 2000, examples: edges.map((date) => [date]) },
  );
});

it("reads a month or a local season as its middle", () => {
  expect(dayOfYear({ month: 1 }, -45)).toBe(16.5);
  expect(dayOfYear({ season: "winter" }, 45)).toBe(16.5);
  expect(dayOfYear({ season: "winter" }, -45)).toBe(197.5);
  expect(dayOfYear({}, 45)).toBeUndefined();
});

it("inverts the textbook conversion from geodetic to ECEF", async () => {
  await fc.assert(
    fc.property(between(-90, 90), between(-179, 179), between(-500, 50_000), (latitude, longitude, height) => {
      const e2 = 6.69437999014e-3;
      const normal = 6378137 / Math.sqrt(1 - e2 * Math.sin(rad(latitude)) ** 2);
      const axial = (normal + height) * Math.cos(rad(latitude));
      const z = (normal * (1 - e2) + height) * Math.sin(rad(latitude));
      const back = ecefToGeodetic(axial * Math.cos(rad(longitude)), axial * Math.sin(rad(longitude)), z);
      expect(back.latitude).toBeCloseTo(latitude, 8);
      expect(back.longitude).toBeCloseTo(longitude, 8);
      expect(back.height).toBeCloseTo(height, 4);
    }),
    {
      seed: 2,
      numRuns: 2000,
      examples: [
        [90, 0, 0],
        [-90, 10, 2835],
        [0, 0, 0],
      ],
    },
  );
});
