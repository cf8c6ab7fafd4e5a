import { afterEach, expect, it, vi } from "vitest";
import { createClient, ServiceError } from "../../src/client/index.ts";
import { DATE, forecastService, NEW, OLD, offlineClient, ZURICH } from "./forecast-service.ts";
import { memoryStorage } from "./storage.ts";

const CALLS = [
  ["forecast", (client) => client.forecast(ZURICH)],
  ["forecast with a date", (client) => client.forecast({ ...ZURICH, date: DATE })],
  ["grid", (client) => client.grid("crpl")],
];
const tenTimes = (call) => Promise.all(Array.from({ length: 10 }, () => call().catch((error) => error)));

afterEach(() => vi.useRealTimers());

it.each(CALLS)("shares one attempt among ten calls of %s, and then pauses for as long as it took", async (_, call) => {
  vi.useFakeTimers();
  const fetch = vi.fn(() => new Promise(() => {}));
  const client = createClient({ baseUrl: "/", fetch });
  const first = tenTimes(() => call(client));
  // Three tries of 10 s, and two waits of under 1 s in all.
  await vi.advanceTimersByTimeAsync(31_000);
  expect(fetch).toHaveBeenCalledTimes(3);
  expect(await first).toEqual(Array(10).fill(expect.any(ServiceError)));

  await vi.advanceTimersByTimeAsync(28_000);
  await expect(call(client)).rejects.toThrow(/did not answer/);
  expect(fetch).toHaveBeenCalledTimes(3);

  await vi.advanceTimersByTimeAsync(4000);
  call(client).catch(() => {});
  await vi.advanceTimersByTimeAsync(1);
  expect(fetch).toHaveBeenCalledTimes(4);
});

it("tries again 5 s after a quick failure, and at once for an update", async () => {
  vi.useFakeTimers();
  const service = Object.assign(forecastService(), { online: false });
  const [patient, eager] = [service.client(), service.client()];
  for (const client of [patient, eager]) await expect(client.forecast(ZURICH)).rejects.toThrow(/not be reached/);
  service.online = true;
  await eager.updateForecast(ZURICH);
  expect((await eager.forecast(ZURICH)).run).toBe(OLD.run);
  await expect(patient.forecast(ZURICH)).rejects.toThrow(/not be reached/);
  await vi.advanceTimersByTimeAsync(5000);
  expect((await patient.forecast(ZURICH)).run).toBe(OLD.run);
});

it("shares one attempt among ten updates", async () => {
  const service = Object.assign(forecastService(), { online: false });
  const client = service.client();
  await tenTimes(() => client.updateForecast(ZURICH));
  expect(service.requests).toBe(1);
});

it("aborts the request when its last caller leaves, and does not count that as a failure", async () => {
  const signals = [];
  const client = createClient({ baseUrl: "/", fetch: (_, { signal }) => new Promise(() => signals.push(signal)) });
  for (const round of [0, 1]) {
    const callers = [new AbortController(), new AbortController()];
    const calls = callers.map(({ signal }) => client.forecast(ZURICH, { signal }).catch((error) => error));
    await vi.waitFor(() => expect(signals).toHaveLength(round + 1));
    callers[0].abort();
    await calls[0];
    expect(signals[round].aborted).toBe(false);
    callers[1].abort();
    await vi.waitFor(() => expect(signals[round].aborted).toBe(true));
  }
});

it("gives the stored tile for a past date, with no network or from a service that keeps no past", async () => {
  const [service, storage] = [forecastService(NEW), memoryStorage()];
  const client = service.client(storage);
  const held = await client.forecast(ZURICH);
  const past = { ...ZURICH, date: OLD.run };
  expect(await client.forecast(past)).toBe(held);
  const { requests } = service;
  expect([await client.forecast(past), service.requests]).toEqual([held, requests]);
  expect(await offlineClient(storage).forecast(past)).toMatchObject({ run: NEW.run, stored: true });
});

it("stores a base station's tile too, and answers with the base and an azimuth offline", async () => {
  const [service, storage] = [forecastService(), memoryStorage()];
  const base = { baseDelay: 2.3, baseLatitude: 47.4, baseLongitude: 10.1, baseHeight: 400 };
  const query = { latitude: 47.4, longitude: 9.9, height: 400, date: DATE, elevation: 5, azimuth: 80, ...base };
  await service.client(storage).forecast(query);
  const answer = (await offlineClient(storage).forecast(query)).rangeError(query);
  expect(answer).toEqual(OLD.whole.rangeError(query));
  expect(Object.keys(answer)).toEqual(expect.arrayContaining(["gradient", "base"]));
});
