// 25.4777 m and 2.2924 m are an independent implementation's figures for 5° and 90° at level D.
import { Packr } from "msgpackr/pack";
import { unpack } from "msgpackr/unpack";
import { describe, expect, it } from "vitest";
import { post, problemOf, request } from "./requests.ts";

const pack = (value) => new Uint8Array(new Packr({ useRecords: false }).pack(value));
const ROWS = [{ elevation: 5 }, { elevation: 2 }, "5", { el: "90°", longitude: 3 }];
const REPLY = {
  units: "m",
  failed: 2,
  results: [
    { rangeError: 25.4777, sigma: 2.0574, model: "altshuler", method: "exact" },
    { errors: [{ parameter: "elevation", detail: expect.stringContaining("5 to 90") }] },
    { errors: [{ parameter: "query", detail: expect.stringContaining("must be an object") }] },
    {
      rangeError: 2.2924,
      sigma: 0.1829,
      model: "altshuler",
      method: "exact",
      warnings: [expect.objectContaining({ code: "unused-input" })],
    },
  ],
};
const unpacked = async (response) => unpack(new Uint8Array(await response.arrayBuffer()));

it("answers JSON in order, with each bad row in its place", async () => {
  const response = await post("/v1/batch", JSON.stringify(ROWS));
  expect([response.headers.get("cache-control"), response.headers.get("failed-rows")]).toEqual(["no-store", "2"]);
  expect(await response.json()).toEqual(REPLY);
});

it("answers in the request's format unless another is asked for", async () => {
  expect(await unpacked(await post("/v1/batch", pack(ROWS), "application/msgpack"))).toEqual(REPLY);
  expect(await unpacked(await post("/v1/batch?format=msgpack", JSON.stringify(ROWS)))).toEqual(REPLY);
  expect(
    await (await post("/v1/batch", pack(ROWS), "application/x-msgpack", { accept: "application/json" })).json(),
  ).toEqual(REPLY);
  const lines = (await (await post("/v1/batch?format=csv", JSON.stringify(ROWS))).text()).trim().split(/\r?\n/);
  expect(lines).toHaveLength(5);
  expect(lines.slice(0, 2)).toEqual(["elevation,longitude,rangeError,sigma,warnings,error", "5,,25.4777,2.0574,,"]);
});

it("answers an empty batch", async () => {
  expect(await (await post("/v1/batch?units=ft", "[]")).json()).toEqual({ units: "ft", failed: 0, results: [] });
  expect(await unpacked(await post("/v1/batch", pack([]), "application/msgpack"))).toEqual({
    units: "m",
    failed: 0,
    results: [],
  });
});

it("takes defaults from the query string, and refuses bad ones outright", async () => {
  const { results } = await (
    await post("/v1/batch?latitude=45&season=summer&model=crpl", '[{"el":5,"model":"altshuler"}]')
  ).json();
  expect(results[0]).toMatchObject({ rangeError: expect.closeTo(25.8486, 3), method: "grid" });
  await problemOf(await post("/v1/batch?latitude=450", "[]"), 400);
});

it("fails a row that repeats a key", async () => {
  const { results } = await (await post("/v1/batch", '[{"el":5,"el":6},{"el":5}]')).json();
  expect(results.map((result) => result.errors?.[0].detail)).toEqual([
    expect.stringContaining("more than once"),
    undefined,
  ]);
});

it("says in a header what it assumed about a CSV, in ASCII", async () => {
  const { headers } = await post("/v1/batch", "Zürich\n\nelevation,timestamp (é)\n5,2024-03-15\n", "text/csv");
  expect(headers.get("input-notices")).toMatch(/^[ -~]+$/);
  expect(JSON.parse(headers.get("input-notices")).join()).toMatch(/header is on line 3/);
  expect(headers.get("access-control-expose-headers")).toContain("Input-Notices");
});

it("keeps that header short, whatever the file's headers", async () => {
  const names = Array.from({ length: 200 }, (_, i) => "Ж".repeat(50) + i);
  const query = ["height", "latitude", "longitude", "pressure"].map(
    (name, i) => `column.${name}=%23${i + 2}&${name}=9`,
  );
  const { headers } = await post(`/v1/batch?${query.join("&")}`, `el,${names}\n5,${names.map(() => "x")}`, "text/csv");
  expect(headers.get("input-notices")).toMatch(/^[ -~]{1,6002}$/);
  expect(JSON.parse(headers.get("input-notices"))[0]).toMatch(/^Read: /);
});

it("takes JSON Lines, details, missing and ignore", async () => {
  const query = "model=mops&lat=48&details&missing=-999&missing=M&ignore=sv,cn0";
  const response = await post(
    `/v1/batch?${query}`,
    '{"sv":7,"el":90,"h":-999}\n{"el":90,"h":"M"}',
    "application/jsonl",
  );
  expect(response.headers.get("content-type")).toBe("application/x-ndjson");
  const [first, second] = (await response.text())
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect(first.zenith.hydrostatic + first.zenith.wet).toBeCloseTo(first.rangeError, 3);
  expect(second).toEqual(first);
  expect(
    await (await post("/v1/batch?details=false", '[{"el":5}]', undefined, { accept: "application/x-ndjson" })).json(),
  ).toEqual(REPLY.results[0]);
  await problemOf(await post("/v1/batch?details=maybe", "[]"), 400);
  await problemOf(await request("/v1/range-error?el=5&format=jsonl"), 400);
});

it("refuses a body that it cannot read", async () => {
  await problemOf(await post("/v1/batch", '{"elevation":5}'), 400);
  await problemOf(await post("/v1/batch", null), 400);
  await problemOf(await post("/v1/batch", "[]", "application/xml"), 415);
  await problemOf(await post("/v1/batch", "[]", "application/json", { "content-encoding": "br" }), 415);
  const gzipped = await new Response(
    new Blob(["[]"]).stream().pipeThrough(new CompressionStream("gzip")),
  ).arrayBuffer();
  for (const type of ["application/json", "application/msgpack", "text/csv"])
    await problemOf(await post("/v1/batch", gzipped, type), 400);
});

describe("the limits", () => {
  const rows = (count) => Array.from({ length: count }, (_, i) => ({ elevation: i % 2 ? 90 : 5 }));

  it.each([
    ["application/json", JSON.stringify, (response) => response.json()],
    ["application/msgpack", pack, unpacked],
  ])("let 50,000 rows of %s through, and no more", async (type, encode, decode) => {
    const { results } = await decode(await post("/v1/batch", encode(rows(50_000)), type));
    expect(results).toHaveLength(50_000);
    expect(results.every((result, i) => result.rangeError === (i % 2 ? 2.2924 : 25.4777))).toBe(true);
    await problemOf(await post("/v1/batch", encode(rows(50_001)), type), 413);
  });

  /** A body with no end. `sent` counts what the worker asked for. */
  function endless(filler, headers) {
    const sent = { bytes: 0 };
    const body = new ReadableStream({
      start: (controller) => controller.enqueue(new TextEncoder().encode("[")),
      pull(controller) {
        sent.bytes += filler.length;
        controller.enqueue(new TextEncoder().encode(filler));
      },
    });
    const response = request("/v1/batch", {
      method: "POST",
      body,
      headers: { "content-type": "application/json", ...headers },
    });
    return { sent, response };
  }

  it.each([
    ["bytes", `{"el":5}${" ".repeat(60_000)},`, {}, 17 * 2 ** 20],
    ["rows", '{"el":5},'.repeat(1000), {}, 2 ** 20],
    ["a declared length", " ".repeat(1000), { "content-length": "16777217" }, 10_000],
  ])("refuse as soon as the limit on %s is passed", async (_name, filler, headers, most) => {
    const { sent, response } = endless(filler, headers);
    const refusal = await response;
    expect(sent.bytes).toBeLessThan(most);
    await problemOf(refusal, 413);
    // What follows the refusal is discarded, up to the 32 MiB of docs/http-api.md.
    expect(sent.bytes).toBeLessThan(most + 32 * 2 ** 20);
  });

  it("refuse a batch whose errors would not fit in memory", async () => {
    const row = Object.fromEntries([..."abcdefgijklmnopqrstuvw"].map((key) => [key, 0]));
    const errors = await problemOf(await post("/v1/batch", JSON.stringify(Array(50_000).fill(row))), 413);
    expect(errors[0].detail).toMatch(/reply would be over/);
  });
});
