import { expect, test } from "vitest";
import { fieldsOf, importFields } from "../../../scripts/support/grib-fields.ts";
import { inventedGfsFile } from "../../../scripts/support/invented-gfs.ts";
import { weatherColumn } from "../../../scripts/support/invented-weather.ts";
import { COLD_LEVEL } from "../../../src/forecast/gfs/fields.ts";

// The same air is written with each version's relative humidity, by code that the importer does not share.

const LATER = Date.UTC(2028, 0, 20);
const REGION = { columns: 9, rows: 9, firstLatitude: 48, lastLatitude: 52, firstLongitude: 356, lastLongitude: 0 };
const CLEAR = { spacing: 0.5, grid: REGION, columnAt: (...place) => ({ ...weatherColumn(...place), drying: 5 }) };

const stepOf = (options) => fieldsOf(inventedGfsFile({ run: LATER, step: 0, spacing: 10, ...options }).bytes);
const withoutSpecific = (fields) => fields.filter((field) => !COLD_LEVEL.specific.matches(field));
const wetOf = (fields, options) => importFields(fields, options).steps[0].wet;
/** In the stored unit of 0.1 mm. */
const largestGap = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));

test.each([
  ["the globe, by its specific humidity", {}, (fields) => fields],
  ["the globe, by its high cloud alone", {}, withoutSpecific],
  ["a region with no cloud, by its specific humidity", CLEAR, (fields) => fields],
])("v17 gives v16's delays within 1 mm over %s", (_, options, select) => {
  const [v16, v17] = [16, 17].map((version) => wetOf(select(stepOf({ ...options, version }))));
  expect(largestGap(v16, v17)).toBeLessThanOrEqual(10);
  expect(v16).toEqual(wetOf(stepOf(options)));
});

test("a region that cannot tell is refused by name, but only from when v17 may be in use", () => {
  const fields = withoutSpecific(stepOf(CLEAR));
  expect(() => wetOf(fields)).toThrow(/may be of GFS v17.*Include SPFH at 300 mb/);
  expect(wetOf(fields, { force: true })).toEqual(wetOf(stepOf(CLEAR)));
  const earlier = stepOf({ ...CLEAR, run: Date.UTC(2026, 0, 20) });
  expect(wetOf(withoutSpecific(earlier))).toEqual(wetOf(earlier));
});
