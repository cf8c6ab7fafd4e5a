import { expect, test } from "vitest";
import { Catalogue } from "../../../src/forecast/catalogue/catalogue.ts";
import { CatalogueTiles } from "../../../src/forecast/catalogue/catalogue-tiles.ts";
import { ForecastError } from "../../../src/models/forecast/tiles.ts";

/** Runs that start at 0 and 6 ms, whose sources cache nothing. Tile 1946 of the second cannot be read. */
function remote() {
  const reads = [];
  const runs = [0, 6].map((run) => ({
    source: "gfs",
    run,
    times: [run, run + 3],
    loadedTile: () => undefined,
    async loadTile(index) {
      reads.push(`${run}/${index}`);
      if (run === 6 && index === 1946) throw new ForecastError("It is out of reach.");
      return { run, index };
    },
  }));
  return { reads, tiles: new CatalogueTiles(new Catalogue(runs)) };
}

const at = (date, longitude = 8) => ({ latitude: 47, longitude, date });

test("loads each tile once, both runs' in a join, and none for a date that is not covered", async () => {
  const { reads, tiles } = remote();
  expect([at(1), at(4), at(10)].map((place) => tiles.has(place))).toEqual([false, false, true]);
  await tiles.load([at(1), at(2), at(4), at(10, 20)]);
  await tiles.load([at(7)]);
  expect(reads).toEqual(["0/1945", "6/1945"]);
  expect(tiles.forecastAt(47, 8, 4)).toMatchObject({ tile: { run: 0 }, next: { run: 6 }, from: 3 });
});

test("keeps a failure for the places that need that tile", async () => {
  const { tiles } = remote();
  await tiles.load([at(4, 13)]);
  expect(tiles.failure.message).toBe("It is out of reach.");
  expect(() => tiles.forecastAt(47, 13, 4)).toThrow(tiles.failure);
  expect(tiles.forecastAt(47, 13, 3).tile).toEqual({ run: 0, index: 1946 });
});

test("a long job holds only the tiles that its last block asked for", async () => {
  const { tiles } = remote();
  for (const longitude of [13, 18, 23]) {
    const places = [at(1), at(1, longitude)];
    await tiles.load(places.filter((place) => !tiles.has(place)));
    tiles.release();
  }
  expect([tiles.count, tiles.held.map(({ index }) => index)]).toEqual([2, [1945, 1948]]);
});
