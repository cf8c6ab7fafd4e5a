import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { GPT3_FILE, gpt3Zenith, readGpt3 } from "../../scripts/validate/gpt3.ts";
import { readFixture } from "../support/fixtures.ts";

// The table is TU Wien's and is not in the repository; docs/climate.md says where to get it.
const directory = process.env.TROPO_DATA ?? "data";
const table = join(directory, GPT3_FILE);

test.runIf(existsSync(table))("the GPT3 comparator matches TU Wien's gpt3_5_fast, saasthyd and asknewet", () => {
  const nodes = readGpt3(table);
  const rows = readFixture("gpt3.csv");
  expect(rows.length).toBeGreaterThan(100);
  for (const row of rows) {
    const zenith = gpt3Zenith(nodes, row.latitude_deg, row.longitude_deg, row.height_ellipsoid_m, row.day_of_year_days);
    expect(Math.abs(zenith.hydrostatic - row.zenith_hydrostatic_m)).toBeLessThan(1e-9);
    expect(Math.abs(zenith.wet - row.zenith_wet_m)).toBeLessThan(1e-9);
  }
});
