import { describe, expect, it, vi } from "vitest";
import { ServiceError } from "../../src/client/index.ts";
import { delayAt, forecastService, NEW, OLD, offlineClient, ZURICH } from "./forecast-service.ts";
import { memoryStorage } from "./storage.ts";

/** The number of keys that docs/mobile.md promises. */
const KEYS = 16;
/** Each in a tile of its own. */
const places = (count) => Array.from({ length: count }, (_, i) => ({ latitude: -33, longitude: 5 * i + 1 }));

/** The run that a restarted app has for each place, if any. */
function storedRuns(storage, wanted) {
  const client = offlineClient(memoryStorage(storage.items));
  const runOf = (place) => client.forecast(place).then((forecast) => forecast.run);
  return Promise.all(wanted.map((place) => runOf(place).catch(() => undefined)));
}

/** The same items, but a write stops half-way and then ends as `ending` does. */
function cutting(storage, ending = () => Promise.reject(new Error("No space left"))) {
  return { ...storage, setItem: (key, text) => storage.setItem(key, text.slice(0, text.length / 2)).then(ending) };
}

async function filled(count) {
  const [service, storage] = [forecastService(), memoryStorage()];
  const client = service.client(storage);
  for (const place of places(count)) await client.forecast(place);
  return { service, storage, client };
}

it("takes two keys for one place, however often it is updated", async () => {
  const { service, storage, client } = await filled(0);
  for (const run of [OLD, NEW, OLD, NEW, OLD]) {
    service.current = run;
    await client.updateForecast(ZURICH);
    expect(await storedRuns(storage, [ZURICH])).toEqual([run.run]);
  }
  expect(storage.items.size).toBe(2);
});

it("drops the least used tile when every key is taken", async () => {
  const { storage, client } = await filled(KEYS);
  const all = places(KEYS + 4);
  await client.forecast(all[0]);
  for (const place of all.slice(KEYS)) await client.forecast(place);
  expect(storage.items.size).toBe(KEYS);
  expect(await storedRuns(storage, all)).toEqual(all.map((_, i) => (i >= 1 && i <= 4 ? undefined : OLD.run)));
});

it("keeps no more tiles in memory than that", async () => {
  const service = forecastService();
  const client = service.client();
  for (const place of [...places(KEYS + 1), places(1)[0]]) await client.forecast(place);
  expect(service.downloads()).toBe(KEYS + 2);
});

it.each([1, 5, KEYS - 1])("loses none of %i tiles to cut writes, and stores the update later", async (count) => {
  const { service, storage } = await filled(count);
  const all = places(count);
  service.current = NEW;
  const unlucky = cutting(storage);
  const client = service.client(unlucky);
  for (const place of [...all, ZURICH]) {
    const forecast = await client.updateForecast(place);
    expect([forecast.stored, delayAt(forecast, place)]).toEqual([false, delayAt(NEW.whole, place)]);
  }
  expect(await storedRuns(storage, all)).toEqual(all.map(() => OLD.run));

  unlucky.setItem = storage.setItem;
  const downloads = service.downloads();
  for (const place of all) expect((await client.updateForecast(place)).stored).toBe(true);
  expect(await storedRuns(storage, all)).toEqual(all.map(() => NEW.run));
  expect(service.downloads()).toBe(downloads);
});

it("spares the tiles in use, though they are the oldest, when a write to full storage is cut", async () => {
  const { service, storage } = await filled(KEYS);
  const all = places(KEYS);
  service.current = NEW;
  const client = service.client(cutting(storage));
  await client.forecast(all[1]);
  await client.updateForecast(all[0]);
  await client.updateForecast(ZURICH);
  expect(await storedRuns(storage, all)).toEqual(all.map((_, i) => (i === 2 ? undefined : OLD.run)));
});

it("is not held up by another client's write that never ends", async () => {
  const { service, storage } = await filled(0);
  const shared = cutting(storage, () => new Promise(() => {}));
  service.client(shared).forecast(ZURICH);
  await vi.waitFor(() => expect(storage.items.size).toBe(1));
  shared.setItem = storage.setItem;
  expect((await service.client(shared).forecast(ZURICH)).stored).toBe(true);
});

it("loses nothing when two clients store many tiles at once in slow storage", async () => {
  const { service, storage } = await filled(0);
  let calls = 0;
  const later = (work) => new Promise((resolve) => setTimeout(resolve, (calls++ * 7) % 5)).then(work);
  const slow = {
    getItem: (key) => later(() => storage.getItem(key)),
    setItem: (key, text) => later(() => storage.setItem(key, text)),
  };
  const clients = [service.client(slow), service.client(slow)];
  const all = places(KEYS - 2);
  const forecasts = await Promise.all(all.map((place, i) => clients[i % 2].forecast(place)));
  expect(forecasts.map(({ stored }) => stored)).toEqual(all.map(() => true));
  expect(await storedRuns(storage, all)).toEqual(all.map(() => OLD.run));
});

const edited = (changes) => (text) => JSON.stringify({ ...JSON.parse(text), ...changes });
it.each([
  ["null", () => "null"],
  ["a flipped letter", (text) => text.replace(/(?<=.{500})./, (letter) => (letter === "A" ? "B" : "A"))],
  ["a newer form", edited({ storageVersion: 2 })],
  ["no sequence", edited({ sequence: "1" })],
  ["another place's tile", edited({ tile: Buffer.from(NEW.tile(0)).toString("base64") })],
])("falls back on the older copy if the newer holds %s, and writes over the bad one", async (_, spoil) => {
  const { service, storage, client } = await filled(0);
  await client.forecast(ZURICH);
  service.current = NEW;
  await client.updateForecast(ZURICH);
  storage.items.set("tropo-delay-tile-1", spoil(storage.items.get("tropo-delay-tile-1")));
  await service.client(cutting(storage)).updateForecast(ZURICH);
  expect(await storedRuns(storage, [ZURICH])).toEqual([OLD.run]);
});

it("works in memory with storage that throws", async () => {
  const fail = () => {
    throw new Error("Storage is disabled");
  };
  const storage = { getItem: fail, setItem: fail };
  expect(await forecastService().client(storage).forecast(ZURICH)).toMatchObject({ run: OLD.run, stored: false });
  await expect(offlineClient(storage).forecast(ZURICH)).rejects.toThrow(ServiceError);
});

/** It holds this many characters, and refuses more as `localStorage` does, or with `cuts` as a full disk does. */
function limited(storage, room, cuts) {
  async function setItem(key, text) {
    const others = [...storage.items].reduce((sum, [each, held]) => sum + (each === key ? 0 : held.length), 0);
    const fits = others + text.length <= room;
    if (fits || cuts) await storage.setItem(key, text.slice(0, room - others));
    if (!fits) throw new Error("Quota exceeded");
  }
  return { ...storage, setItem };
}
const usedBy = (storage) => [...storage.items.values()].join("").length;

describe.each([
  ["refuses a write", false],
  ["cuts a write short", true],
])("when full storage %s", (_, cuts) => {
  it("gives up the least used tile, and goes on updating", async () => {
    const { service, storage } = await filled(4);
    const all = places(4);
    const client = service.client(limited(storage, usedBy(storage) + 100, cuts));
    for (const place of [all[0], all[1], all[3]]) await client.forecast(place);
    for (const run of [NEW, OLD, NEW]) {
      service.current = run;
      expect((await client.updateForecast(all[0])).stored).toBe(true);
      expect(await storedRuns(storage, all)).toEqual([run.run, OLD.run, undefined, OLD.run]);
    }
  });

  it("updates a tile that there is room for only once", async () => {
    const { service, storage } = await filled(1);
    service.current = NEW;
    const client = service.client(limited(storage, usedBy(storage) + 100, cuts));
    expect((await client.updateForecast(places(1)[0])).stored).toBe(true);
    expect(await storedRuns(storage, places(1))).toEqual([NEW.run]);
  });

  it("says that a route is not stored, and does not displace one of its tiles by another", async () => {
    const { service, storage } = await filled(3);
    const client = service.client(limited(storage, usedBy(storage) + 100, cuts));
    const route = await client.updateRoute(places(5));
    expect([route.stored, delayAt(route, places(5)[4])]).toEqual([false, delayAt(OLD.whole, places(5)[4])]);
    expect(await storedRuns(storage, places(3))).toEqual(Array(3).fill(OLD.run));
  });
});

it("gives up nothing to storage that takes no tile at all", async () => {
  const { service, storage } = await filled(4);
  const setItem = (key, text) => (text === "" ? storage.setItem(key, text) : Promise.reject(new Error("Too long")));
  service.current = NEW;
  expect((await service.client({ ...storage, setItem }).updateForecast(places(1)[0])).stored).toBe(false);
  expect(await storedRuns(storage, places(4))).toEqual(Array(4).fill(OLD.run));
});

it("still opens the tiles of the default 16 keys when maxTiles is lowered", async () => {
  const { service, storage } = await filled(KEYS);
  service.online = false;
  expect((await service.client(storage, { maxTiles: 2 }).forecast(places(KEYS)[KEYS - 1])).stored).toBe(true);
});
