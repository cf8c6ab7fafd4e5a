// A tile that a phone has stored opens for good. The record is written out as docs/mobile.md gives it, and the expected
// delays are the recordings that came with the tile.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { createClient } from "../../src/client/index.ts";
import answers from "./fixtures/forecast-v1.json" with { type: "json" };

const TILE = readFileSync(new URL("fixtures/forecast-tile-v1.bin", import.meta.url));
const RECORD = `{"storageVersion":1,"sequence":0,"index":2087,"runId":"0123456789abcdef","tile":"${TILE.toString("base64")}"}`;
const RUN = "2026-12-20T00:00:00.000Z";
const SPAN = { source: "vmf3", run: RUN, from: RUN, to: "2026-12-20T12:00:00.000Z" };
const [{ latitude, longitude, height, date, hydrostatic, wet }] = answers.tile;

it.each(["tropo-delay-tile-0", "tropo-delay-tile-15"])(
  "reads a version 1 tile under %s with no network",
  async (key) => {
    const storage = { getItem: (asked) => (asked === key ? RECORD : null), setItem: () => {} };
    const client = createClient({
      baseUrl: "/",
      storage,
      retries: 0,
      fetch: () => Promise.reject(new Error("offline")),
    });
    const forecast = await client.forecast({ latitude, longitude });
    expect(forecast).toMatchObject({ ...SPAN, stored: true });
    expect(forecast.rangeError({ elevation: 90, latitude, longitude, height, date: new Date(date) }).zenith).toEqual({
      hydrostatic: expect.closeTo(hydrostatic, 8),
      wet: expect.closeTo(wet, 8),
    });
  },
);

it("writes version 1 from a version 1 listing", async () => {
  const listing = { ...SPAN, formatVersion: 1, id: "0123456789abcdef", tileUrl: "/tiles/{tile}" };
  const fetch = async (path) => (path === "/tiles/2087" ? new Response(TILE) : Response.json(listing));
  const items = new Map();
  const storage = { getItem: (key) => items.get(key), setItem: (key, text) => items.set(key, text) };
  await createClient({ baseUrl: "/", storage, fetch }).forecast({ latitude, longitude });
  expect([...items]).toEqual([["tropo-delay-tile-0", RECORD]]);
});

it("reads a tile under a key past the sixteenth, beside keys that were emptied, given its maxTiles", async () => {
  const storage = { getItem: (asked) => (asked === "tropo-delay-tile-39" ? RECORD : ""), setItem: () => {} };
  const fetch = () => Promise.reject(new Error("offline"));
  const client = createClient({ baseUrl: "/", storage, fetch, retries: 0, maxTiles: 40 });
  expect(await client.forecast({ latitude, longitude })).toMatchObject({ ...SPAN, stored: true });
});
