import { describe, expect, test } from "vitest";
import { globalGrid } from "../../../scripts/support/grib-encoder.ts";
import { fieldsOf, importFields } from "../../../scripts/support/grib-fields.ts";
import { inventedGfsFile } from "../../../scripts/support/invented-gfs.ts";
import { weatherDelays } from "../../../scripts/support/invented-weather.ts";
import { openTiles } from "../../../src/forecast/file/forecast-file.ts";
import { chooseNodes, sourceGridOf } from "../../../src/forecast/gfs/nodes.ts";
import { forecastBytes, INVENTED_RUN } from "../../support/forecasts.ts";

/** From the south at 0.25°, as NOAA's filter gives it. */
function region(south, west, north, east) {
  const [rows, columns] = [4 * (north - south) + 1, 4 * ((east - west + 360) % 360) + 1];
  return { rows, columns, firstLatitude: south, lastLatitude: north, firstLongitude: west, lastLongitude: east };
}
const area = (south, west, north, east) => ({ south, west, north, east });
const edgesOf = ({ latitudes, longitudes }) => [latitudes[0], longitudes[0], latitudes.at(-1), longitudes.at(-1)];

test.each([
  ["across Greenwich", region(48, 357, 52, 2), [49.1, -2.9], [52, 2], [50, 0]],
  ["west of Greenwich, with negative longitudes", region(-34, -60, -30, -55), [-34, 300], [-31.3, -55]],
  ["across the date line", region(-20, 178, -15, 182), [-15, -178], [-17.4, 180], [-20, 178.1]],
  ["at the pole", region(87, 10, 90, 15), [90, 12], [88.8, 15]],
])("a regional grid %s gives the true delays within 2 mm, up to its edges", (_, grid, ...places) => {
  const { bytes } = inventedGfsFile({ run: INVENTED_RUN, step: 0, spacing: 0.25, grid });
  const tiles = openTiles(forecastBytes(importFields(fieldsOf(bytes))));
  for (const place of places) {
    const { tile } = tiles.forecastAt(...place, INVENTED_RUN);
    const [found, truth] = [tile.zenithAt(...place, 1000, INVENTED_RUN), weatherDelays(...place, 1000, INVENTED_RUN)];
    expect(tile.spacing).toBe(0.25);
    for (const part of ["hydrostatic", "wet"]) expect(Math.abs(found[part] - truth[part])).toBeLessThan(0.002);
  }
  expect(tiles.forecastAt(grid.firstLatitude - 0.01, grid.firstLongitude, INVENTED_RUN)).toBeUndefined();
});

describe("an area", () => {
  const nodesOf = (grid, wanted) => chooseNodes(sourceGridOf(grid), wanted);

  test.each([
    [area(45.1, -0.1, 46, 0.3), [45, -0.25, 46, 0.5]],
    [area(-90, 359.9, -89, 361), [-90, 359.75, -89, 361]],
    [area(10, -180, 11, 180), [10, -180, 11, 180]],
  ])("of the globe keeps every point around it: %o", (wanted, edges) => {
    const nodes = nodesOf(globalGrid(0.25), wanted);
    expect([nodes.area, edgesOf(nodes)]).toEqual([wanted, edges]);
    expect(nodes.longitudes).toHaveLength(4 * (edges[3] - edges[1]) + 1);
    // The globe's values run from the north pole and Greenwich.
    expect(nodes.points[0]).toBe(4 * (90 - edges[0]) * 1440 + 4 * ((edges[1] + 360) % 360));
  });

  test.each([
    [area(49, -1, 50, 1), area(49, -1, 50, 1)],
    [area(40, -20, 50, 0), area(48, -3, 50, 0)],
    [area(40, 1, 60, 90), area(48, 1, 52, 2)],
    [area(-90, 0, 90, 360), area(48, 357, 52, 362)],
  ])("of a region is cut to it: %o", (wanted, kept) => {
    const nodes = nodesOf(region(48, 357, 52, 2), wanted);
    expect([nodes.area, edgesOf(nodes)]).toEqual([kept, Object.values(kept)]);
  });

  test("outside a region is refused, with both", () => {
    expect(() => nodesOf(region(48, 357, 52, 2), area(48, 10, 52, 20))).toThrow(
      /longitudes 10 to 20, lies outside the grid, latitudes 48 to 52 and longitudes -3 to 2/,
    );
  });
});
