import { describe, expect, test } from "vitest";
import { openTile } from "../../../src/forecast/file/decode-tile.ts";
import { openTiles } from "../../../src/forecast/file/forecast-file.ts";
import { TILE_COUNT, tileIndexAt } from "../../../src/forecast/file/tile-index.ts";
import {
  forecastBytes,
  HOUR,
  INVENTED_RUN,
  inventedDelays,
  inventedZenith,
  tileBytes,
} from "../../support/forecasts.ts";

const DATE = INVENTED_RUN + 1.3 * HOUR;
const at = (tiles, latitude, longitude, height = 700, date = DATE) =>
  tiles
    .forecastAt(latitude, longitude, tiles.catalogue.newest.times[0])
    .tile.zenithAt(latitude, longitude, height, date);

function expectClose(actual, expected, metres, groundMetres = metres) {
  expect(Math.abs(actual.hydrostatic - expected.hydrostatic)).toBeLessThan(metres);
  expect(Math.abs(actual.wet - expected.wet)).toBeLessThan(metres);
  expect(Math.abs(actual.ground - expected.ground)).toBeLessThan(groundMetres);
}

test.each([
  [-90, 0, 0],
  [-85, 5, 73],
  [0, 0, 18 * 72],
  [-5e-324, -5e-324, 17 * 72 + 71],
  [47.4, 8.5, 27 * 72 + 1],
  [0, 180, 18 * 72 + 36],
  [0, -180, 18 * 72 + 36],
  [0, 360, 18 * 72],
  [90, -0.1, TILE_COUNT - 1],
])("%s, %s is in tile %s", (latitude, longitude, index) => {
  expect(tileIndexAt(latitude, longitude)).toBe(index);
});

test.each([
  [90.1, 0],
  [0, -181],
  [0, 361],
  [Number.NaN, 0],
])("%s, %s is in no tile", (latitude, longitude) => {
  expect(() => tileIndexAt(latitude, longitude)).toThrow(RangeError);
});

describe.each([
  ["nodes on the tiles' edges", { spacing: 2.5 }],
  ["cell centres", { spacing: 5, offset: 2.5 }],
  ["nodes that do not divide a tile", { spacing: 4 }],
])("with %s", (_, options) => {
  const tiles = openTiles(forecastBytes(inventedDelays(options)));

  test("answers follow the invented atmosphere's closed form", () => {
    for (let i = 0; i < 3000; i++) {
      const place = [((i * 7.31) % 180) - 90, ((i * 13.7) % 540) - 180, ((i * i * 1.7) % 30_500) - 500] as const;
      const date = INVENTED_RUN + (i % 61) * 0.1 * HOUR;
      // Linear interpolation errs by h²/8 of the curvature: 1.2 mm at 5°, and 0.3 mm more over 3 hours.
      expectClose(at(tiles, ...place, date), inventedZenith(...place, date), 0.0016, 1.5);
    }
  });

  test("the tiles on both sides of every edge agree", () => {
    for (let edge = -85; edge < 90; edge += 5) expectClose(at(tiles, edge - 1e-9, 33), at(tiles, edge, 33), 1e-9, 1e-6);
    for (let edge = -175; edge <= 360; edge += 5) {
      expectClose(at(tiles, 12, edge - 1e-9), at(tiles, 12, edge), 1e-9, 1e-6);
    }
  });

  test("a meridian gives one answer by any of its names", () => {
    expect(at(tiles, 12, -180)).toEqual(at(tiles, 12, 180));
    expect(at(tiles, 12, 360)).toEqual(at(tiles, 12, 0));
    expect(at(tiles, 12, -70.25)).toEqual(at(tiles, 12, 289.75));
    for (const tiny of [-1e-20, -5e-324]) expectClose(at(tiles, tiny, tiny), at(tiles, 0, 0), 1e-12);
  });

  test("a pole gives one answer at every longitude", () => {
    for (const pole of [-90, 90]) {
      for (let east = -180; east <= 360; east += 7.7) expectClose(at(tiles, pole, east), at(tiles, pole, 0), 1e-12);
    }
  });

  test("answers are continuous through a step and a stored height", () => {
    const step = INVENTED_RUN + 3 * HOUR;
    expectClose(at(tiles, 12, 33, 700, step - 1), at(tiles, 12, 33, 700, step + 1), 1e-8);
    expectClose(at(tiles, 12, 33, 2000 - 1e-6), at(tiles, 12, 33, 2000 + 1e-6), 1e-8);
  });
});

test("a node at a stored height and step gives its stored value", () => {
  const delays = inventedDelays();
  const node = delays.latitudes.indexOf(45) * delays.longitudes.length + delays.longitudes.indexOf(10);
  const { heights, scale } = delays.wet;
  const answer = at(openTiles(forecastBytes(delays)), 45, 10, heights[4], delays.steps[2].time);
  expect(answer.wet).toBeCloseTo(delays.steps[2].wet[node * heights.length + 4] * scale, 12);
  expect(answer.ground).toBe(delays.ground[node]);
});

test("the ground may lie below sea level", () => {
  const delays = inventedDelays({ hours: [0] });
  delays.ground.fill(-430);
  expect(at(openTiles(forecastBytes(delays)), 31.5, 35.5, 0, INVENTED_RUN).ground).toBe(-430);
});

test("a delay that reaches 0 at one node does not jump beside it", () => {
  const delays = inventedDelays({ hours: [0] });
  const depth = delays.wet.heights.length;
  const node = delays.latitudes.indexOf(45) * delays.longitudes.length + delays.longitudes.indexOf(10);
  delays.steps[0].wet.fill(0, node * depth + 5, (node + 1) * depth);
  const tiles = openTiles(forecastBytes(delays));
  expectClose(at(tiles, 45, 10 + 1e-9, 1200, INVENTED_RUN), at(tiles, 45, 10, 1200, INVENTED_RUN), 1e-8, 1e-6);
  expect(at(tiles, 45, 10, 30_000, INVENTED_RUN).wet).toBe(0);
});

test("a single step answers at its own instant alone", () => {
  const tiles = openTiles(forecastBytes(inventedDelays({ hours: [0] })));
  expectClose(at(tiles, 89, 1, 0, INVENTED_RUN), inventedZenith(89, 1, 0, INVENTED_RUN), 0.0016, 1.5);
  expect(() => at(tiles, 89, 1, 0, INVENTED_RUN + 1)).toThrow(/does not hold that date/);
});

describe("one tile", () => {
  const file = forecastBytes();
  const bytes = tileBytes(file, 47, -3);

  test("opens alone, and answers as the whole file does within its edges", () => {
    const alone = openTiles(bytes.buffer);
    expect(alone.catalogue.newest).toMatchObject({
      source: "gfs",
      run: INVENTED_RUN,
      times: [0, 3, 6].map((h) => INVENTED_RUN + h * HOUR),
    });
    expect(at(alone, 47, -3)).toEqual(at(openTiles(file), 47, -3));
    expectClose(at(alone, 50, 0), at(openTiles(file), 50, 0), 1e-12);
    expect(alone.forecastAt(50.01, -3, DATE)).toBeUndefined();
    expect(alone.forecastAt(47, 0.01, DATE)).toBeUndefined();
    expect(alone.forecastAt(47, 177, DATE)).toBeUndefined();
  });

  test("keeps no view of its bytes", () => {
    const copy = Buffer.from(bytes);
    const tile = openTile(copy);
    copy.fill(0);
    expect(tile.zenithAt(47, -3, 0, DATE)).toEqual(openTile(bytes).zenithAt(47, -3, 0, DATE));
    expect(tile).toMatchObject({ index: tileIndexAt(47, -3), byteLength: bytes.length });
  });

  test("never extrapolates", () => {
    const tile = openTile(bytes);
    expect(() => tile.zenithAt(51, -3, 0, DATE)).toThrow(/latitude/);
    expect(() => tile.zenithAt(47, 1, 0, DATE)).toThrow(/longitude/);
    expect(() => tile.zenithAt(47, -3, 30_001, DATE)).toThrow(/height/);
    expect(() => tile.zenithAt(47, -3, 0, Number.NaN)).toThrow(/date/);
  });
});

test("tiles of runs with other steps answer for their own, in whatever order they are opened and asked", () => {
  const files = [{ hours: [0, 3, 6] }, { hours: [0, 1, 6] }, { hours: [1, 2] }].map((options) =>
    forecastBytes(inventedDelays(options)),
  );
  const places = [47.4, 12.1, -33.9].flatMap((latitude) => files.map((file) => ({ latitude, file })));
  const opened = places.map(({ latitude, file }) => ({ latitude, tile: openTile(tileBytes(file, latitude, 8.5)) }));
  for (const { latitude, tile } of opened) {
    expectClose(tile.zenithAt(latitude, 8.5, 700, DATE), inventedZenith(latitude, 8.5, 700, DATE), 0.0016, 1.5);
  }
  expect(() => opened[2].tile.zenithAt(47.4, 8.5, 700, INVENTED_RUN)).toThrow("does not hold that date");
  expect(opened[0].tile.zenithAt(47.4, 8.5, 700, INVENTED_RUN).wet).toBeGreaterThan(0);
});
