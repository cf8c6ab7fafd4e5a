// The Cache API and the logs.
import { afterEach, describe, expect, it, vi } from "vitest";
import { mops } from "../../src/models/published/mops.ts";
import { problemOf, request } from "./requests.ts";

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const statusOf = async (...call) => (await request(...call)).headers.get("cache-status");
const [HIT, MISS] = ["tropo-delay; hit", "tropo-delay; fwd=miss"];

describe("the Cache API", () => {
  it("is not asked for a single trace, whose reply has all its headers", async () => {
    const cache = { match: vi.fn(), put: vi.fn() };
    vi.stubGlobal("caches", { default: cache });
    const { headers } = await request("/v1/range-error?model=crpl&elevation=1.75");
    expect([cache.match.mock.calls, cache.put.mock.calls]).toEqual([[], []]);
    expect(Object.fromEntries(headers)).toMatchObject({
      "cache-control": "public, max-age=86400, stale-while-revalidate=604800",
      "cache-status": "tropo-delay; fwd=bypass",
      etag: expect.stringMatching(/^".+"$/),
      vary: "Accept",
    });
  });

  it("serves a table again, however its axes are written", async () => {
    expect(await statusOf("/v1/table?elevations=10:30:10&heights=0&lat=7&model=altshuler")).toBe(MISS);
    expect(await statusOf("/v1/table?latitude=7N&height=0&elevations=10,20,30")).toBe(HIT);
  });

  it("keeps apart all that changes a table's reply", async () => {
    const path = "/v1/table?elevations=33&model=crpl";
    expect(await statusOf(path)).toBe(MISS);
    for (const more of ["&units=ft", "&format=msgpack", "&elevationType=geometric", "&latitude=3", "&height=5"]) {
      expect(await statusOf(path + more), more).toBe(MISS);
    }
    expect(await statusOf(path, { headers: { accept: "text/csv" } })).toBe(MISS);
    expect(await statusOf(path, {}, { VERSION: { id: "the next deployment" } })).toBe(MISS);
    expect(await statusOf(path)).toBe(HIT);
  });

  it("is not used for a look-up, nor for an error", async () => {
    expect(await statusOf("/v1/range-error?model=crpl&elevation=9&latitude=4&month=4")).toBeNull();
    for (const _ of [1, 2]) await problemOf(await request("/v1/table?model=crpl&elevations=-1"), 400);
  });

  const fail = () => {
    throw new Error("The cache is down.");
  };
  it.each([
    ["absent", undefined],
    ["failing to read", { default: { match: async () => fail() } }],
    ["failing to write", { default: { match: async () => undefined, put: fail } }],
  ])("fails no request when it is %s", async (_name, cache) => {
    vi.spyOn(console, "error").mockImplementation(() => {});
    vi.stubGlobal("caches", cache);
    // 25.7821 m is an independent trace's figure for 5° and 324.8 N units.
    expect((await (await request("/v1/table?model=crpl&elevations=5&heights=0")).json()).rangeError).toEqual([
      [25.7821],
    ]);
  });
});

it("logs a failure of ours as one structured line, with no coordinates, and keeps it out of the reply", async () => {
  const log = vi.spyOn(console, "error").mockImplementation(() => {});
  vi.spyOn(mops, "prepare").mockImplementation((place) => {
    throw new TypeError(`Broken\n    at ${place.latitude}`);
  });
  const errors = await problemOf(await request("/v1/range-error?model=mops&elevation=9&latitude=48.20849"), 500);
  expect(JSON.stringify(errors)).not.toMatch(/Broken|\.ts/);
  expect(log.mock.calls).toEqual([
    [{ event: "unhandled-error", route: "/v1/range-error", error: "TypeError", stack: expect.any(Array) }],
  ]);
  expect(log.mock.calls[0][0].stack.length).toBeGreaterThan(0);
  expect(JSON.stringify(log.mock.calls)).not.toContain("48.2");
});
