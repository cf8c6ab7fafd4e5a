import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { fieldsOf, importFields } from "../../scripts/support/grib-fields.ts";
import { inventedSaturation } from "../../scripts/support/invented-atmosphere.ts";
import { openTiles } from "../../src/forecast/file/forecast-file.ts";
import { readVmfGrid } from "../../src/forecast/vmf/grid.ts";
import { VmfImport } from "../../src/forecast/vmf/import.ts";
import { orographyName, readOrography } from "../../src/forecast/vmf/orography.ts";
import { forecastBytes } from "../support/forecasts.ts";
import { changeFields, flipped, shifted } from "../support/grib.ts";

const { TROPO_DATA: DATA = "", TROPO_VECTORS: VECTORS = "" } = process.env;
const GLOBAL = ["gfs/gfs.2011011012.2p50.f120.grib2", "gfs/gfs.2017032200.2p50.f000.grib2"];
const REGIONAL = "gfs-regional/gfs.2020080412.f006.0p25.grib2";
const fieldsIn = (name) => fieldsOf(readFileSync(join(DATA, name)));
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

describe.runIf(existsSync(DATA))("real files", () => {
  test.each([...GLOBAL, REGIONAL])("%s passes with PWAT times 1 and 1.06, and not times 0.5 or 1.5", (name) => {
    const fields = fieldsIn(name);
    const scaled = (factor) => importFields(changeFields(fields, /PWAT/, (all) => all.map((value) => value * factor)));
    for (const factor of [1, 1.06]) expect(scaled(factor).steps).toHaveLength(1);
    for (const factor of [0.5, 1.5]) expect(() => scaled(factor)).toThrow(/not plausible/);
  });

  test.each(GLOBAL)("%s is refused flipped or shifted", (name) => {
    for (const change of [flipped, shifted]) {
      expect(() => importFields(changeFields(fieldsIn(name), /./, change))).toThrow(/not plausible/);
    }
  });

  test.each(GLOBAL)("%s gives the same wet delays within 0.2 mm RMS with its RH over water, as in v17", (name) => {
    const fields = fieldsIn(name);
    const overWater = changeFields(fields, /^RH/, (values, _, { levelType, levelValue }) => {
      const isAlike = (field) => field.levelType === levelType && field.levelValue === levelValue;
      const kelvin = fields.find((field) => field.category === 0 && field.number === 0 && isAlike(field)).decode();
      return values.map((value, i) => (value * inventedSaturation(kelvin[i], 16)) / inventedSaturation(kelvin[i], 17));
    });
    const [v16, v17] = [fields, overWater].map((each) => importFields(each));
    const { heights, scale } = v16.wet;
    for (const level of heights.keys()) {
      const gaps = Array.from(v16.ground, (_, node) => {
        const at = node * heights.length + level;
        return scale * (v16.steps[0].wet[at] - v17.steps[0].wet[at]);
      });
      expect(rms(gaps)).toBeLessThan(0.0002);
    }
  });

  test("every VMF grid is plausible", () => {
    const paths = ["vmf", "vmf1-2024"].flatMap((folder) =>
      readdirSync(join(DATA, folder)).flatMap((name) => (name.startsWith("VMF") ? join(DATA, folder, name) : [])),
    );
    expect(paths.length).toBeGreaterThan(0);
    for (const path of paths) {
      const grid = readVmfGrid(readFileSync(path, "utf8"));
      const heights = readOrography(readFileSync(join(DATA, "vmf", orographyName(grid)), "utf8"));
      // The whole grid is judged whatever the area, and a small one is quickly made.
      const area = { south: 0, west: 0, north: 5, east: 5 };
      expect(new VmfImport(heights, { area }).add(grid).steps).toHaveLength(1);
    }
  }, 120_000);

  // The expected delays were integrated through all the file's levels, with ecCodes and numpy.
  test.runIf(existsSync(VECTORS))("a regional file gives zenith delays within 5 mm RMS", () => {
    const tiles = openTiles(forecastBytes(importFields(fieldsIn(REGIONAL))));
    const [, ...rows] = readFileSync(join(VECTORS, "gfs-2020080412-f006-regional.csv"), "utf8").trim().split("\n");
    const errors = rows.map((row) => {
      const cells = row.split(",");
      const [latitude, longitude, height, , zhd, zwd] = cells.map(Number);
      const date = Date.parse(cells[3]);
      const { tile } = tiles.forecastAt(latitude, longitude, date);
      const { hydrostatic, wet } = tile.zenithAt(latitude, longitude, height, date);
      return hydrostatic + wet - zhd - zwd;
    });
    expect(errors.length).toBeGreaterThan(100);
    expect(rms(errors)).toBeLessThan(0.005);
  });
});
