import { describe, expect, it } from "vitest";
import { encodeMessage, globalGrid, packValues } from "../../../scripts/support/grib-encoder.ts";
import { fieldsOf, importFields as importChecked } from "../../../scripts/support/grib-fields.ts";
import { inventedColumn, inventedDelays } from "../../../scripts/support/invented-atmosphere.ts";
import { inventedGfsFile } from "../../../scripts/support/invented-gfs.ts";
import { fieldName, GFS_FIELDS } from "../../../src/forecast/gfs/fields.ts";
import { GfsImport } from "../../../src/forecast/gfs/import.ts";
import { relativeHumidity, specificHumidity } from "../../../src/forecast/gfs/moisture.ts";
import { chooseNodes, sourceGridOf } from "../../../src/forecast/gfs/nodes.ts";
import { ForecastError } from "../../../src/models/forecast/tiles.ts";

const RUN = Date.UTC(2026, 11, 20, 6);
const HOUR = 3_600_000;
const WATER = "PWAT at entire atmosphere (considered as a single layer)";
const fileAt = (step, spacing = 15, run = RUN) => inventedGfsFile({ run, step, spacing, columnAt: inventedColumn });
const fieldsAt = (step, spacing = 15, run = RUN) => fieldsOf(fileAt(step, spacing, run).bytes);

// This atmosphere has delays that are known exactly, but is not the Earth's.
const importFields = (fields) => importChecked(fields, { force: true });
const FIELDS = fieldsAt(3);
const DELAYS = importFields(FIELDS);
const named = (name) => GFS_FIELDS.find((field) => fieldName(field) === name);
const isNeeded = (field) => GFS_FIELDS.some(({ matches }) => matches(field));
const without = (name) => FIELDS.filter((field) => !named(name).matches(field));
const find = (name) => FIELDS.find(named(name).matches);

/** The step's fields, with one's values changed. */
function changed(name, change) {
  const field = find(name);
  const fields = [{ ...field, packed: packValues(field.decode().map(change), 2) }];
  return [...without(name), ...fieldsOf(encodeMessage({ ...field, fields }))];
}

/** Each node, with its delays at the stored heights. */
function columnsOf(delays, part, step = 0) {
  const { heights, scale } = delays[part];
  return Array.from(delays.ground, (ground, node) => ({
    latitude: delays.latitudes[Math.floor(node / delays.longitudes.length)],
    longitude: delays.longitudes[node % delays.longitudes.length],
    ground,
    values: heights.map((_, i) => scale * delays.steps[step][part][node * heights.length + i]),
  }));
}

describe("the delays", () => {
  // The truth is integrated from the invented atmosphere's formulas by code that the importer does not share.
  it.each(["hydrostatic", "wet"])("are within 1 mm of the true %s delay at every stored height in the air", (part) => {
    const errors = columnsOf(DELAYS, part)
      .filter((_, node) => node % 5 === 3)
      .flatMap(({ latitude, longitude, ground, values }) =>
        DELAYS[part].heights.flatMap((height, i) =>
          height < ground
            ? []
            : Math.abs(values[i] - inventedDelays(latitude, longitude, height, RUN + 3 * HOUR)[part]),
        ),
      );
    expect(errors.length).toBeGreaterThan(700);
    expect(Math.max(...errors)).toBeLessThan(0.001);
  });

  it("go on under a 5 km plateau as its air would, with the vapour between well mixed and free", () => {
    const [hydrostatic, wet] = ["hydrostatic", "wet"].map((part) =>
      columnsOf(DELAYS, part).find(({ latitude, longitude }) => latitude === 30 && longitude === 90),
    );
    const truthAt = (height) => inventedDelays(30, 90, height, RUN + 3 * HOUR);
    expect(wet.ground).toBe(Math.round(truthAt(0).ground));
    expect(Math.abs(hydrostatic.values[0] - truthAt(-500).hydrostatic)).toBeLessThan(0.002);
    // The invented air is 5.5 times as humid at the ground as on average above it. Well mixed, it would stay so below.
    const above = truthAt(wet.ground);
    const mixed = above.wet * (1 + 5.5 * (truthAt(-500).hydrostatic / above.hydrostatic - 1));
    expect(wet.values[0]).toBeGreaterThan(mixed);
    expect(wet.values[0]).toBeLessThan(truthAt(-500).wet);
  });

  it.each(["hydrostatic", "wet"])("never rise with height, and are one at each pole: %s", (part) => {
    const columns = columnsOf(DELAYS, part);
    for (const { values } of columns) expect(values).toEqual(values.toSorted((a, b) => b - a));
    for (const pole of [-90, 90]) {
      const row = columns.filter(({ latitude }) => latitude === pole);
      expect(new Set(row.map(({ ground, values }) => `${ground} ${values}`)).size).toBe(1);
    }
  });

  it("hold the vapour that PWAT gives, down to none", () => {
    const atSea = (delays) => columnsOf(delays, "wet").find(({ latitude }) => latitude === 0).values[1];
    expect(atSea(importFields(changed(WATER, (water) => water / 2))) / atSea(DELAYS)).toBeCloseTo(0.5, 2);
    expect(new Set(importFields(changed(WATER, () => 0)).steps[0].wet)).toEqual(new Set([0]));
  });

  it("are stored at no more than 32 heights, from −500 to 30,000 m", () => {
    const { hydrostatic, wet } = DELAYS;
    expect(hydrostatic.heights.length + wet.heights.length).toBeLessThanOrEqual(32);
    for (const { heights } of [hydrostatic, wet]) expect([heights[0], heights.at(-1)]).toEqual([-500, 30_000]);
  });

  it("take humidity over water when warm, over ice when cold, and between in between", () => {
    // Saturation in hPa, from the Smithsonian Meteorological Tables: at −10 °C, 2.863 over water and 2.597 over ice.
    for (const [celsius, vapour] of [
      [20, 23.37],
      [-10, 2.73],
      [-40, 0.1283],
    ]) {
      const expected = (0.622 * vapour) / (800 - 0.378 * vapour);
      expect(specificHumidity(100, 273.15 + celsius, 800, "mixed") / expected).toBeCloseTo(1, 2);
      expect(relativeHumidity(expected / 2, 273.15 + celsius, 800, "mixed")).toBeCloseTo(50, 0);
    }
  });
});

describe("the fields", () => {
  it("each match the one field that the inventory lists under their name", () => {
    const lines = fileAt(3).inventory.trim().split("\n");
    for (const { variable, level, matches } of GFS_FIELDS) {
      const listed = lines.filter((_, i) => matches(FIELDS[i]));
      expect(listed).toEqual([expect.stringContaining(`:${variable}:${level}:3 hour fcst:`)]);
    }
    expect(13 * GFS_FIELDS.length).toBeLessThanOrEqual(450);
  });

  it.each([{ productTemplate: 8 }, { discipline: 10 }, { isLayer: true }, { levelType: 108 }])(
    "are not mistaken for one with %o",
    (difference) => expect(isNeeded({ ...find("RH at 850 mb"), ...difference })).toBe(false),
  );

  it("give the same delays alone as among the others, in any order, and when repeated", () => {
    expect(importFields(FIELDS.filter(isNeeded))).toEqual(DELAYS);
    expect(importFields(FIELDS.toReversed())).toEqual(DELAYS);
    expect(importFields([...FIELDS.slice(0, 50), ...FIELDS, ...FIELDS])).toEqual(DELAYS);
  });

  it("of several steps may be shuffled together", () => {
    const steps = [6, 0, 3].map((step) => fieldsAt(step));
    const delays = importFields(FIELDS.flatMap((_, i) => steps.map((fields) => fields[i])));
    expect(delays).toEqual(importFields(steps.flat()));
    expect(delays).toMatchObject({ source: "gfs", run: RUN });
    expect(delays.steps.map(({ time }) => time)).toEqual([RUN, RUN + 3 * HOUR, RUN + 6 * HOUR]);
    expect(delays.steps[1]).toEqual(DELAYS.steps[0]);
    expect(delays.steps[0].wet).not.toEqual(delays.steps[1].wet);
  });

  it("may give the humidity at 2 m as specific instead of relative", () => {
    const { wet } = importFields(without("RH at 2 m above ground")).steps[0];
    expect(Math.max(...Array.from(wet, (value, i) => Math.abs(value - DELAYS.steps[0].wet[i])))).toBeLessThanOrEqual(2);
  });

  it("may run from the south and from the date line", () => {
    const grid = { ...globalGrid(15), firstLatitude: -90, lastLatitude: 90, firstLongitude: -180, lastLongitude: 165 };
    const turned = FIELDS.map((field) => {
      const values = field.decode();
      const pointOf = (i) => (12 - Math.floor(i / 24)) * 24 + ((i + 12) % 24);
      return { ...field, grid, decode: () => values.map((_, i) => values[pointOf(i)]) };
    });
    expect(importFields(turned)).toEqual(DELAYS);
  });

  it.each([360, 0])("may repeat the first meridian, as %d°", (lastLongitude) => {
    const grid = { ...globalGrid(15), columns: 25, lastLongitude };
    const repeated = FIELDS.map((field) => {
      const values = field.decode();
      const pointOf = (i) => 24 * Math.floor(i / 25) + ((i % 25) % 24);
      return { ...field, grid, decode: () => Float64Array.from({ length: 25 * 13 }, (_, i) => values[pointOf(i)]) };
    });
    expect(importFields(repeated)).toEqual(DELAYS);
  });

  it.each([
    [0.25, 1],
    [0.5, 1],
    [1, 1],
    [2.5, 2.5],
  ])("at %d° are kept at %d°", (spacing, kept) => {
    const { latitudes, longitudes, points } = chooseNodes(sourceGridOf(globalGrid(spacing)));
    expect(latitudes).toEqual(Array.from({ length: 180 / kept + 1 }, (_, i) => i * kept - 90));
    expect(longitudes).toEqual(Array.from({ length: 360 / kept }, (_, i) => i * kept));
    const node = latitudes.indexOf(45) * longitudes.length + longitudes.indexOf(10);
    expect(points[node]).toBe((45 / spacing) * (360 / spacing) + 10 / spacing);
  });
});

describe("an import", () => {
  const other = (difference) => [...FIELDS, { ...find("TMP at 850 mb"), ...difference }];
  const oneRow = { ...globalGrid(15), rows: 1, lastLatitude: 90 };
  const atPoint = (value) => (old, point) => (point === 24 * 3 + 2 ? value : old);

  it.each([
    [/none of the GFS fields/, []],
    [/mixed runs: 2026-12-20T06:00Z and 2026-12-20T12:00Z/, other({ run: RUN + 6 * HOUR })],
    [/mixed runs/, other({ run: RUN + 6 * HOUR, category: 19 })],
    [/from ECMWF \(centre 98\). Only NCEP's GFS/, FIELDS.map((field) => ({ ...field, centre: 98 }))],
    [/from another centre \(centre 215\)/, other({ centre: 215 })],
    [/of an ensemble member/, FIELDS.map((field) => ({ ...field, productTemplate: 1 }))],
    [/of NCEP's NAM/, FIELDS.map((field) => ({ ...field, process: 84 }))],
    [/mixed grids.*12 × 7 points.*24 × 13 points/, [...FIELDS, ...fieldsAt(6, 30)]],
    [/24 × 1 points.*needs two rows/, [{ ...find("TMP at 850 mb"), grid: oneRow }]],
    [/before its run/, other({ step: -3 })],
    [/Step 3 h is missing a field: RH at 700 mb\./, without("RH at 700 mb")],
    [/Step 6 h is missing fields: PRES at surface, .* and 29 more/, other({ step: 6 })],
    [/Step 9 h is missing fields/, other({ step: 9, category: 19 })],
    [/TMP at 850 mb of step 3 h is given twice/, [...FIELDS, ...changed("TMP at 850 mb", atPoint(280)).slice(-1)]],
    [/TMP at 850 mb of step 3 h is given twice/, [...changed("TMP at 850 mb", atPoint(280)).slice(-1), ...FIELDS]],
    [/RH at 500 mb of step 3 h has missing points, the first at 45° N, 30° E/, changed("RH at 500 mb", atPoint(NaN))],
    [/TMP at 700 mb of step 3 h is physically impossible: 12 K at 45° N/, changed("TMP at 700 mb", atPoint(12))],
    [/PRES at surface of step 3 h is physically impossible/, changed("PRES at surface", (pascals) => pascals / 100)],
    [/impossible at 45° N, 30° E: the layer from \d+ to \d+ hPa is -\d+ m/, changed("HGT at surface", atPoint(3000))],
  ])("fails with %s", (message, fields) => {
    expect(() => importFields(fields)).toThrow(ForecastError);
    expect(() => importFields(fields)).toThrow(message);
  });

  it("refuses a column whose delay would pass what air can give, although each field is possible", () => {
    const soakedIceCap = changed(WATER, (water, point) => (point === 24 * 12 ? 190 : water));
    expect(() => importFields(soakedIceCap)).toThrow(/at 90° S, 0° E: they give a wet delay of \d+\.\d+ m/);
  });

  it("never lets the wet delay grow upward through dry air under a wet layer", () => {
    const humidities = GFS_FIELDS.filter(({ variable }) => variable === "RH");
    const others = FIELDS.filter((field) => !humidities.some(({ matches }) => matches(field)));
    const wetAloft = humidities
      .map(fieldName)
      .map((name) => changed(name, () => (/[3-7]00 mb/.test(name) ? 100 : 0)).at(-1));
    for (const { values } of columnsOf(importFields([...others, ...wetAloft]), "wet")) {
      expect(values).toEqual(values.toSorted((a, b) => b - a));
    }
  });

  it("names a damaged field, and goes on when it is given again", () => {
    const run = new GfsImport({ force: true });
    const decode = () => {
      throw new ForecastError("It is damaged.");
    };
    expect(() => run.add({ ...find("HGT at 10 mb"), decode })).toThrow("HGT at 10 mb of step 3 h: It is damaged.");
    for (const field of FIELDS) run.add(field);
    expect(run.finish()).toEqual(DELAYS);
  });
});
