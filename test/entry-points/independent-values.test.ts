// Feet, and the way that sigma varies with elevation, through every entry point and against values from outside this code.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { openGrid } from "../../src/grid.ts";
import { rangeError } from "../../src/index.ts";
import { readFixture } from "../support/fixtures.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedZenith } from "../support/forecasts.ts";
import { gridBytes } from "../support/grids.ts";
import { entryPointsWith } from "./entry-points.ts";

/** The international foot, by definition. */
const FOOT = 0.3048;
/** The service and the command round to four decimals. */
const ROUNDING = 6e-5;
const TABLE_2 = readFixture("table-2.csv");
const DATE = INVENTED_RUN + 3 * HOUR;

const bytes = forecastBytes();
const folder = mkdtempSync(join(tmpdir(), "tropo-entry-points-"));
writeFileSync(join(folder, "forecast.bin"), bytes);
afterAll(() => rmSync(folder, { recursive: true }));

const within = (actual, expected, tolerance) => expect(Math.abs(actual - expected)).toBeLessThanOrEqual(tolerance);
const mopsRow = readFixture("rtklib-sbas-mops.csv").find((row) => row.elevation_deg < 12 && row.height_m > 1000);
const mopsQuery = {
  model: "mops",
  elevation: mopsRow.elevation_deg,
  latitude: mopsRow.latitude_deg,
  date: mopsRow.unix_time_s,
};

describe.each(entryPointsWith(bytes, join(folder, "forecast.bin")))("%s", (_, ask) => {
  it("takes and gives feet, with RTKLIB's MOPS delay and variance", async () => {
    const answer = await ask({ ...mopsQuery, units: "ft", height: mopsRow.height_m / FOOT });
    within(answer.rangeError, mopsRow.slant_m / FOOT, ROUNDING);
    within(answer.sigma, Math.sqrt(mopsRow.variance_m2) / FOOT, ROUNDING);
  });

  it("takes a ground in feet, with the independent implementation's delay", async () => {
    const { elevation, height, groundHeight, latitude, month, expectedRangeError } = readFixture("altshuler.csv").find(
      (row) => row.groundHeight > 0 && row.latitude && row.month,
    );
    const lengths = { units: "ft", height: height / FOOT, groundHeight: groundHeight / FOOT };
    const answer = await ask({ model: "altshuler", elevation, latitude, month, ...lengths });
    within(answer.rangeError, expectedRangeError / FOOT, 1e-5 / FOOT + ROUNDING);
  });

  it("gives a forecast in feet, with the invented atmosphere's closed form", async () => {
    const place = { latitude: 45, longitude: 15, date: DATE };
    const { hydrostatic, wet } = inventedZenith(45, 15, 5000 * FOOT, DATE);
    const answer = await ask({ model: "forecast", elevation: 90, ...place, units: "ft", height: 5000 });
    within(answer.rangeError, (hydrostatic + wet) / FOOT, 1e-4 / FOOT + ROUNDING);
  });

  it("has the report's sigmas in feet, low and high", async () => {
    for (const row of [TABLE_2[0], TABLE_2[10]]) {
      const answer = await ask({ model: "altshuler", elevation: row.elevation, latitude: 45, month: 7, units: "ft" });
      within(answer.sigma, row.sigmaB, ROUNDING);
    }
  });

  // An error of the zenith delay reaches the satellite as the delay does. Niell's factors at 45° and 5°, from his
  // paper's coefficients, are 10.15 and 10.75; the mapping's own error may add a little. A flat Earth gives 11.47.
  it.each(["saastamoinen", "unb3m", "climate", "forecast"])(
    "maps the sigma of %s as it maps a delay",
    async (model) => {
      const place = { model, latitude: 45, longitude: 15, height: 300, date: DATE };
      const [low, zenith] = [await ask({ ...place, elevation: 5 }), await ask({ ...place, elevation: 90 })];
      expect(low.sigma / zenith.sigma).toBeGreaterThan(10.1);
      expect(low.sigma / zenith.sigma).toBeLessThan(11.1);
    },
  );
});

it.each(["saastamoinen", "unb3m"])(
  "the sigma of %s follows RTKLIB's wet mapping factor at every elevation",
  (model) => {
    const rows = readFixture("rtklib-niell.csv").filter((row) => row.elevation_deg >= 5 && row.height_m < 6000);
    expect(rows.length).toBeGreaterThan(30);
    for (const row of rows) {
      const place = { model, latitude: row.latitude_deg, height: row.height_m, date: row.unix_time_s };
      const ratio =
        rangeError({ ...place, elevation: row.elevation_deg }).sigma / rangeError({ ...place, elevation: 90 }).sigma;
      expect(ratio / row.mapping_wet_ratio).toBeGreaterThanOrEqual(1 - 1e-9);
      expect(ratio / row.mapping_wet_ratio).toBeLessThan(1.02);
    }
  },
);

it("gives an answer's parts in feet, and its time unchanged", () => {
  const answer = rangeError({ ...mopsQuery, units: "ft", height: `${mopsRow.height_m}m` });
  within(answer.zenith.hydrostatic + answer.zenith.wet, mopsRow.zenith_total_m / FOOT, 1e-8);
  within(answer.delayNs, (1e9 * mopsRow.slant_m) / 299_792_458, 1e-8);
  within(answer.input.height, mopsRow.height_m / FOOT, 1e-6);
  // On the equator at 0° east, WGS 84's radius is 6,378,137 m and EGM96's sea level 17.2 m above it. Our geoid is good to metres.
  const { position } = rangeError({ model: "mops", elevation: 90, x: 6_379_137, y: 0, z: 0, units: "ft" });
  within(position.height, (1000 - 17.2) / FOOT, 3 / FOOT);
});

it("a grid takes and gives feet, with the independent implementation's delay and the report's sigma", () => {
  const row = readFixture("altshuler.csv").find(
    (row) =>
      row.expectedLevel === "B" && row.height > 0 && row.month && !("groundHeight" in row) && row.elevation === 5,
  );
  const place = { latitude: row.latitude, month: row.month, height: row.height / FOOT, units: "ft" };
  const grid = openGrid(gridBytes("altshuler"));
  const site = grid.createSite(place);
  for (const value of [
    site.rangeError(5),
    site.rangeErrors([5])[0],
    grid.rangeError({ ...place, elevation: 5 }).rangeError,
  ]) {
    within(value, row.expectedRangeError / FOOT, grid.maxError / FOOT);
  }
  for (const { elevation, sigmaB } of TABLE_2) within(site.sigma(elevation), sigmaB, 1e-9);
});
