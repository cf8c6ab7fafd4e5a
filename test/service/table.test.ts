import { expect, it } from "vitest";
import { encodeTable } from "../../src/formats/encode.ts";
import { rangeError } from "../../src/index.ts";
import { STANDALONE_MODELS } from "../../src/models/registry.ts";
import { readPairs } from "../../src/query/text/pairs.ts";
import { computeTable, planTable } from "../../src/service/table.ts";
import { GRIDS } from "../support/grids.ts";
import { faultsOf } from "../support/queries.ts";

const table = (query) =>
  computeTable(planTable(readPairs(Object.entries(query), ["elevations", "heights"]), GRIDS, 50_000), GRIDS);
const weather = { pressure: 990, temperature: 12, humidity: 50 };

it.each(STANDALONE_MODELS)("has $name's single answers, indexed [height][elevation], on default axes", ({ name }) => {
  const place = { model: name, latitude: 45, longitude: 9, month: 4, method: "exact" };
  const result = table(place);
  expect([result.heights.length, result.elevations.length]).toEqual([19, 86]);
  const single = rangeError({ ...place, height: 500, elevation: 8 });
  expect([result.rangeError[2][3], result.sigma[2][3]]).toEqual([single.rangeError, single.sigma]);
});

it.each([
  [{ elevations: "5:5.3:0.1" }, "elevations", [5, 5.1, 5.2, 5.3]],
  [{ elevations: "90:70:-15" }, "elevations", [90, 75]],
  [{ elevations: "30, 5°,10" }, "elevations", [30, 5, 10]],
  [{ elevations: [7, 8] }, "elevations", [7, 8]],
  [{ heights: "0:2000ft:1000ft" }, "heights", [0, 304.8, 609.6]],
  [{ heights: "0,1km", units: "ft" }, "heights", [0, 3280.839895013]],
  [{ height: 156 }, "heights", [156]],
  [weather, "heights", [0]],
  [{ refractivity: 320 }, "heights", [0]],
  [{ heights: "-500m", units: "ft" }, "heights", [-1640.419947507]],
  [{ ...weather, groundHeight: 4100, pressure: 620 }, "heights", [4100, 4250, 4500]],
])("reads %j", (query, axis, values) => {
  expect(table(query)[axis]).toEqual(values);
});

it.each([
  [{ elevations: "5:90:0.00001", heights: "0:1000:1" }, "elevations", /at most 50000 cells/],
  [{ heights: "0:1e300:1e-300" }, "heights", /at most 50000 cells/],
  [{ elevations: "5:90:0" }, "elevations", /never gets/],
  [{ elevations: "90:5:1" }, "elevations", /never gets/],
  [{ elevations: "5:90" }, "elevations", /start:stop:step/],
  [{ elevations: "5:10:90" }, "elevations", /order is start:stop:step/],
  [{ heights: "0,1000,2000ft" }, "heights", /every value or none/],
  [{ elevations: "5,,6" }, "elevations", /empty/],
  [{ elevations: "10,4" }, "elevations", /4, but altshuler covers 5/],
  [{ heights: "0,25000" }, "heights", /25000 m/],
  [{ heights: "0,1,000" }, "heights", /not 1,000/],
  [{ heights: "0,5", height: 3 }, "heights", /conflicts/],
  [{ heights: "0,500", ...weather }, "heights", /measured at one/],
  [{ elevation: 5 }, "elevation", /takes elevations/],
])("refuses %j", (query, parameter, detail) => {
  expect(faultsOf(() => table(query))).toEqual([{ parameter, detail: expect.stringMatching(detail) }]);
});

it("warns of an axis that may be in radians", () => {
  expect(table({ model: "crpl", elevations: "0.1:1.5:0.1" }).warnings[0].code).toBe("elevation-low");
});

it("says when the grid served only some cells, and gives a warning once", () => {
  const result = table({ model: "crpl", latitude: 0, month: 1, elevations: "0,5", heights: "0,6000,7000" });
  expect(result.method).toBe("mixed");
  expect(result.warnings.map(({ code }) => code)).toEqual(["ground-capped"]);
});

// Lhasa's ground is at 3,650 m, and only a height of 0 is taken for one that was forgotten.
it("gives each row of a CSV the warnings of its own height", () => {
  const lhasa = { model: "climate", latitude: 29.65, longitude: 91.1, elevations: "5", heights: "0,4000" };
  const rows = encodeTable(table(lhasa), "csv").trimEnd().split("\r\n");
  expect(rows.map((row) => row.split(",").at(-1))).toEqual(["warnings", "below-terrain", ""]);
});
