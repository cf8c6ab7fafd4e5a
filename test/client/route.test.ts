// Tile numbers follow docs/forecast-format.md: 72 · row + column, from the south pole and from 0° east.
import { expect, it } from "vitest";
import { createClient, QueryError, ServiceError } from "../../src/client/index.ts";
import { delayAt, forecastService, NEW, OLD, ZURICH } from "./forecast-service.ts";
import { memoryStorage } from "./storage.ts";

const at = (latitude, longitude) => ({ latitude, longitude });
/** Near the equator, with a place in each tile. */
const stops = (count) => Array.from({ length: count }, (_, i) => at(1, 5 * i + 1));
const ends = (count) => [stops(count)[0], stops(count)[count - 1]];

async function tilesOf(route) {
  const service = forecastService();
  await service.client(undefined, { maxTiles: 200 }).updateRoute(route);
  return service.paths.flatMap((path) => /(\d+)\.bin$/.exec(path)?.[1] ?? []).map(Number);
}

async function expectStored(storage, places, run, maxTiles) {
  const offline = Object.assign(forecastService(), { online: false }).client(storage, { maxTiles });
  const forecast = await offline.forecast(places[0]);
  expect(places.map((place) => delayAt(forecast, place))).toEqual(places.map((place) => delayAt(run.whole, place)));
}

it.each([
  ["one place", [ZURICH], [1945]],
  ["a leg along the equator", [at(0, 1), at(0, 14)], [1296, 1297, 1298]],
  ["a leg along a tile's western edge", [at(41, 10), at(52, 10)], [1874, 1946, 2018]],
  ["the date line", [at(1, 174), at(1, -176)], [1330, 1331, 1332]],
  ["the prime meridian", [at(1, 358), at(1, 2)], [1367, 1296]],
  ["a corner that is cut by 100 m", [at(4.991, 4.99), at(5.011, 5.01)], [1296, 1368, 1369]],
  // The great circle peaks at atan(tan 49.99° / cos 2°) = 50.007°.
  ["a leg that bows over a tile's northern edge", [at(49.99, 0.5), at(49.99, 4.5)], [1944, 2016]],
  ["a way back", [at(1, 1), at(1, 6), at(1, 1)], [1296, 1297]],
])("downloads each tile of %s once", async (_, route, tiles) => {
  expect(await tilesOf(route)).toEqual(tiles);
});

it("crosses a pole", async () => {
  expect(await tilesOf([at(81, 2), at(81, 182)])).toEqual(expect.arrayContaining([2448, 2520, 2556, 2484]));
});

it.each([
  [16, undefined],
  [20, 20],
  [1, 1],
])("keeps a route of %i tiles with maxTiles %s, over other tiles and through updates", async (count, maxTiles) => {
  const [service, storage] = [forecastService(), memoryStorage()];
  const client = service.client(storage, { maxTiles });
  await client.forecast(ZURICH);
  for (const run of [OLD, NEW, OLD]) {
    service.current = run;
    expect(await client.updateRoute(ends(count))).toMatchObject({ run: run.run, stored: true });
    await expectStored(storage, stops(count), run, maxTiles);
  }
  const downloads = service.downloads();
  await client.updateRoute(ends(count));
  expect([service.downloads(), storage.items.size]).toEqual([downloads, count]);
});

it("refuses a route that cannot be kept, before it asks anything", async () => {
  const service = forecastService();
  await expect(service.client(memoryStorage()).updateRoute(ends(20))).rejects.toMatchObject({
    name: "QueryError",
    errors: [{ parameter: "maxTiles", detail: expect.stringMatching(/20 tiles.*maxTiles is 16/) }],
  });
  expect(service.requests).toBe(0);
});

it.each([
  [[], /at least one place/],
  [ZURICH, /must be a list/],
  [[ZURICH, { latitude: 47 }], /In places\[1\]: longitude is missing/],
  [[ZURICH, null], /In places\[1\]: latitude is missing/],
  [[at(10, 20), at(-10, -160)], /opposite sides of the Earth/],
])("refuses the route %o", async (route, message) => {
  await expect(forecastService().client().updateRoute(route)).rejects.toThrow(message);
});

it.each([0, 1.5, "16", Number.NaN])("refuses a maxTiles of %o", (maxTiles) => {
  expect(() => createClient({ baseUrl: "/", maxTiles })).toThrow(QueryError);
});

it("keeps the old route whole if a download fails", async () => {
  const [service, storage] = [forecastService(), memoryStorage()];
  const client = service.client(storage);
  await client.updateRoute(ends(10));
  Object.assign(service, { current: NEW, tile: (run, index) => (index === 1304 ? "<html>" : run.tile(index)) });
  await expect(client.updateRoute(ends(10))).rejects.toThrow(ServiceError);
  await expectStored(storage, stops(10), OLD);
});

it("starts again with the new run if the old one is removed on the way", async () => {
  const [service, storage] = [forecastService(), memoryStorage()];
  service.tile = (run, index) => {
    if (index === 1298) Object.assign(service, { current: NEW, kept: [NEW] });
    return run.tile(index);
  };
  expect((await service.client(storage).updateRoute(ends(10))).run).toBe(NEW.run);
  await expectStored(storage, stops(10), NEW);
});
