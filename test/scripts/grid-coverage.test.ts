// What each model depends on is in its published equations: MOPS counts the day of the year, from another midwinter in the south.
import { expect, it } from "vitest";
import { buildGrid } from "../../scripts/grids/build.ts";
import { checkCoverage } from "../../scripts/grids/coverage.ts";
import { LAYOUTS } from "../../scripts/grids/layouts.ts";
import { altshuler } from "../../src/models/1974/altshuler.ts";
import { climate } from "../../src/models/climate/climate.ts";
import { forecast } from "../../src/models/forecast/forecast.ts";
import { mops } from "../../src/models/published/mops.ts";
import { ModelInputs } from "../../src/query/resolve/inputs.ts";
import { readObject } from "../../src/query/text/read.ts";

const { grid } = altshuler;
const northernMops = { ...mops, grid: { inputs: ["latitude", "height", "season", "month"], latitude: [0, 90] } };

it.each([
  ["no declaration", mops, /does not declare/],
  ["a longitude", { ...climate, grid }, /depends on the longitude/],
  ["a longitude that is not declared", { ...climate, needs: ["latitude"], grid }, /depends on the longitude/],
  ["hemispheres and days", { ...mops, grid }, /depends on the hemisphere and day of the month/],
  [
    "an input with no axis",
    { ...altshuler, grid: { ...grid, inputs: [...grid.inputs, "groundHeight"] } },
    /groundHeight/,
  ],
  ["data", { ...forecast, grid }, /depends on the forecast/],
])("the build refuses a model with %s", (_, model, reason) => {
  expect(() => buildGrid({ ...LAYOUTS[0], model })).toThrow(reason);
});

it("a model may cover less, and is then served from its grid only there", () => {
  expect(() => checkCoverage(northernMops)).not.toThrow();
  const covers = (query) => new ModelInputs(northernMops).gridCovers(readObject(query), query);
  expect(covers({ latitude: 45, month: 7 })).toBe(true);
  expect(covers({ latitude: -45, month: 7 })).toBe(false);
  expect(covers({ latitude: 45, date: "2024-07-01" })).toBe(false);
  // It ignores a pressure, so the grid still gives its answer.
  expect(covers({ latitude: 45, month: 7, pressure: 1000 })).toBe(true);
});
