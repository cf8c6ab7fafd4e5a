// Expected delays are the library's from the whole file, which test/forecast checks against the invented truth.
import { describe, expect, it } from "vitest";
import { ForecastError, QueryError, ServiceError } from "../../src/client/index.ts";
import { DATE, delayAt, forecastService, NEW, OLD, offlineClient, ZURICH, ZURICH_TILE } from "./forecast-service.ts";
import { memoryStorage } from "./storage.ts";

const EAST = { latitude: 47.4, longitude: 10.1 };

it("asks once for a tile by its number, however many callers wait, and never sends the position", async () => {
  const service = forecastService();
  const client = service.client();
  const [first, second] = await Promise.all([client.forecast(ZURICH), client.forecast({ latitude: 46, longitude: 6 })]);
  expect(second).toBe(first);
  expect(await client.forecast(ZURICH)).toBe(first);
  expect(service.paths).toEqual(["/v1/forecast", `/v1/forecast/${OLD.id}/${ZURICH_TILE}.bin`]);
  expect(first).toMatchObject({ source: "gfs", run: OLD.run, from: OLD.whole.from, to: OLD.whole.to, stored: false });
  expect(delayAt(first, ZURICH)).toBe(delayAt(OLD.whole, ZURICH));
});

it("takes a device's fix, whose properties are inherited and more than it needs", async () => {
  const fix = Object.create({ ...ZURICH, accuracy: 3, heading: null });
  expect((await forecastService().client().forecast(fix)).run).toBe(OLD.run);
});

it.each([
  [undefined, ["latitude", "longitude"]],
  [{ latitude: 47 }, ["longitude"]],
  [{ latitude: 91, longitude: 361 }, ["latitude", "longitude"]],
  [{ latitude: Number.NaN, longitude: 8 }, ["latitude"]],
  [{ latitude: 47, longitude: null }, ["longitude"]],
])("refuses the place %o before it asks anything", async (place, parameters) => {
  const service = forecastService();
  for (const call of ["forecast", "updateForecast"]) {
    const error = await service
      .client()
      [call](place)
      .catch((caught) => caught);
    expect(error).toBeInstanceOf(QueryError);
    expect(error.errors.map(({ parameter }) => parameter)).toEqual(parameters);
  }
  expect(service.paths).toEqual([]);
});

it("says to update for a date beyond the span, where auto falls back", async () => {
  const forecast = await forecastService().client().forecast(ZURICH);
  const query = { ...ZURICH, elevation: 5, date: "2026-12-22" };
  expect(() => forecast.rangeError(query)).toThrow(/covers 2026-12-20T00.* to 2026-12-20T12.*updateForecast/);
  expect(forecast.rangeError({ ...query, model: "auto" })).toMatchObject({
    model: "climate",
    warnings: expect.arrayContaining([expect.objectContaining({ code: "no-forecast" })]),
  });
});

it("answers over a tile's edge from a neighbour of the same run, and from no other", async () => {
  const [service, storage] = [forecastService(), memoryStorage()];
  const client = service.client(storage);
  const forecast = await client.forecast(ZURICH);
  expect(() => delayAt(forecast, EAST)).toThrow(/47.4 and 10.1, outside this tile/);
  await client.forecast(EAST);
  expect(delayAt(forecast, EAST)).toBe(delayAt(OLD.whole, EAST));
  const restored = await offlineClient(storage).forecast(ZURICH);
  expect(restored.createSite({ ...EAST, height: 400, date: DATE }).rangeError(5)).toBe(delayAt(OLD.whole, EAST));

  service.current = NEW;
  const updated = await client.updateForecast(ZURICH);
  expect(() => delayAt(updated, EAST)).toThrow(QueryError);
});

it("stops waiting when its signal aborts, and still serves another caller", async () => {
  const client = forecastService().client(memoryStorage());
  const controller = new AbortController();
  const [aborted, other] = [client.forecast(ZURICH, { signal: controller.signal }), client.forecast(ZURICH)];
  controller.abort(new Error("Left the screen"));
  await expect(aborted).rejects.toThrow("Left the screen");
  expect((await other).stored).toBe(true);
});

describe("an update", () => {
  async function holding(run) {
    const [service, storage] = [forecastService(run), memoryStorage()];
    const client = service.client(storage);
    const held = await client.forecast(ZURICH);
    service.paths.length = 0;
    return { service, storage, client, held };
  }

  it("downloads only when the run differs, and leaves earlier objects on their own run", async () => {
    const { service, storage, client, held } = await holding(OLD);
    expect(await client.updateForecast(ZURICH)).toBe(held);
    expect((await service.client(storage).updateForecast(ZURICH)).stored).toBe(true);
    expect(service.paths).toEqual(["/v1/forecast", "/v1/forecast"]);

    service.current = NEW;
    expect(await client.forecast(ZURICH)).toBe(held);
    const [updated] = await Promise.all([client.updateForecast(ZURICH), client.updateForecast(ZURICH)]);
    expect([updated.run, updated.stored, service.downloads()]).toEqual([NEW.run, true, 1]);
    expect(await client.forecast(ZURICH)).toBe(updated);
    expect(delayAt(await offlineClient(storage).forecast(ZURICH), ZURICH)).toBe(delayAt(NEW.whole, ZURICH));
    expect(delayAt(held, ZURICH)).toBe(delayAt(OLD.whole, ZURICH));
  });

  it("is not led back by a stale listing", async () => {
    const { service, storage, client, held } = await holding(NEW);
    service.cached = OLD.listing;
    expect(await client.updateForecast(ZURICH)).toBe(held);
    expect((await service.client(storage).updateForecast(ZURICH)).run).toBe(NEW.run);
    expect(service.downloads()).toBe(0);
  });

  it("follows an operator who goes back to an older run", async () => {
    const { service, storage, client } = await holding(NEW);
    service.current = OLD;
    expect((await client.updateForecast(ZURICH)).run).toBe(OLD.run);
    expect((await offlineClient(storage).forecast(ZURICH)).run).toBe(OLD.run);
  });

  it("takes a tile that another client has stored, with no download", async () => {
    const { service, storage, client } = await holding(OLD);
    service.current = NEW;
    await service.client(storage).updateForecast(ZURICH);
    service.cached = OLD.listing;
    expect(await client.updateForecast(ZURICH)).toMatchObject({ run: NEW.run, stored: true });
    expect(service.downloads()).toBe(1);
  });

  const listed = (changes) => ({ cached: { ...NEW.listing, ...changes } });
  const flipped = (bytes) => bytes.with(500, bytes[500] ^ 1);
  it.each([
    ["no network", { online: false }, ServiceError, /could not be reached/],
    ["a cut tile", { tile: (run, i) => run.tile(i).slice(0, 500) }, ServiceError, /cut short/],
    ["a flipped bit", { tile: (run, i) => flipped(run.tile(i)) }, ServiceError, /checksum/],
    ["a captive portal", { tile: () => "<html>" }, ServiceError, /not a tropo-delay forecast tile/],
    ["another place's tile", { tile: (run, i) => run.tile(i + 1) }, ServiceError, /tile 1946, not 1945/],
    ["another run's tile", { tile: (_, i) => OLD.tile(i) }, ServiceError, /not of the run/],
    ["a run that is listed but gone", { kept: [] }, ServiceError, /404/],
    ["a listing with no id", listed({ id: 7 }), ServiceError, /no id/],
    ["a tileUrl on a host", listed({ tileUrl: "https://x.invalid/{tile}" }), ServiceError, /not a path/],
    ["a tileUrl of //host", listed({ tileUrl: "//x.invalid/{tile}" }), ServiceError, /not a path/],
    ["a tileUrl of /\\host", listed({ tileUrl: "/\\x.invalid/{tile}" }), ServiceError, /not a path/],
    ["a tileUrl with no number", listed({ tileUrl: "/tile" }), ServiceError, /not a path/],
    ["a newer format", { cached: { formatVersion: 3 } }, ForecastError, /version 3.*Update tropo-delay/],
    ["a newer source", listed({ source: "icon" }), ForecastError, /"icon".*Update tropo-delay/],
  ])("keeps the old tile after %s", async (_, trouble, kind, message) => {
    const { service, storage, client, held } = await holding(OLD);
    const before = new Map(storage.items);
    Object.assign(service, { current: NEW }, trouble);
    const error = await client.updateForecast(ZURICH).catch((caught) => caught);
    expect(error).toBeInstanceOf(kind);
    expect(error.message).toMatch(message);
    expect(await client.forecast(ZURICH)).toBe(held);
    expect(storage.items).toEqual(before);
  });
});

it("gets past a cached listing whose run has been removed", async () => {
  const service = Object.assign(forecastService(NEW), { cached: OLD.listing, kept: [NEW] });
  expect((await service.client().forecast(ZURICH)).run).toBe(NEW.run);
});

it("downloads a damaged tile again", async () => {
  const service = forecastService();
  service.tile = (run, index) => run.tile(index).slice(service.downloads() === 1 ? 1 : 0);
  expect((await service.client(undefined, { retries: 1 }).forecast(ZURICH)).run).toBe(OLD.run);
  expect(service.downloads()).toBe(2);
});
