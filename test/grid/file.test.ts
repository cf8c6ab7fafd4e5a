import { createHash } from "node:crypto";
import { pack, unpack } from "msgpackr";
import { expect, it } from "vitest";
import manifest from "../../grids/manifest.json" with { type: "json" };
import { decodeGrid } from "../../src/grid/decode.ts";
import { encodeGrid } from "../../src/grid/encode.ts";
import { GridError, openGrid } from "../../src/grid.ts";
import { INCOMPLETE, scanValue, UNSUPPORTED } from "../../src/support/messagepack-scan.ts";
import { gridBytes } from "../support/grids.ts";

const good = gridBytes("altshuler");

it("is listed in the manifest with its size and hash", () => {
  expect(manifest.grids.map(({ model }) => model)).toEqual(["altshuler", "crpl"]);
  for (const { model, bytes, sha256, url, maxError } of manifest.grids) {
    const file = gridBytes(model);
    expect([bytes, sha256]).toEqual([file.length, createHash("sha256").update(file).digest("hex")]);
    expect(url).toContain(sha256.slice(0, 16));
    expect(maxError).toBe(openGrid(file).maxError);
  }
});

it("opens from an ArrayBuffer or an unaligned view, and keeps nothing of either", () => {
  const padded = new Uint8Array(good.length + 1);
  padded.set(good, 1);
  const grids = [openGrid(good.slice().buffer), openGrid(padded.subarray(1))];
  padded.fill(0);
  // The exact value is 25.8486 m.
  for (const grid of grids)
    expect(grid.rangeError({ elevation: 5, latitude: 45, season: "summer" }).rangeError).toBeCloseTo(25.8486, 3);
});

it.each([0, 1, 30, 700, 50_000, good.length - 1])("is refused when cut to %s bytes", (length) => {
  expect(() => openGrid(good.subarray(0, length))).toThrow(/truncated/);
});

it("is refused with any one bit flipped", () => {
  for (let at = 0; at < good.length; at += at < 900 || at > good.length - 60 ? 1 : 997) {
    const bad = good.slice();
    bad[at] ^= 1 << (at % 8);
    expect(() => openGrid(bad), `byte ${at}`).toThrow(GridError);
  }
});

it("is refused with bytes appended, or when it is something else", () => {
  expect(() => openGrid(Buffer.concat([good, Buffer.of(0)]))).toThrow(/damaged/);
  expect(() => openGrid(Buffer.from("<!doctype html>"))).toThrow(/not a tropo-delay grid/);
  expect(() => openGrid(pack({ hello: 1 }))).toThrow(/not a tropo-delay grid/);
  for (const other of ["altshuler.bin", 5, null]) expect(() => openGrid(other)).toThrow(/Uint8Array or an ArrayBuffer/);
});

it("is refused in a newer version, with both versions named", () => {
  expect(() => openGrid(pack({ ...unpack(good.slice()), formatVersion: 2 }))).toThrow(/version 2.*version 1.*Update/);
});

it("is refused with a good checksum if its content makes no sense", () => {
  const data = decodeGrid(good);
  const changed = (change) => encodeGrid({ ...data, rangeError: { ...data.rangeError, ...change } });
  const height = (axis) => ({ axes: { ...data.rangeError.axes, height: axis } });
  expect(() => openGrid(changed({ values: new Uint8Array(8) }))).toThrow(/do not fit/);
  expect(() => openGrid(changed({ scale: Number.NaN }))).toThrow(/not numeric/);
  expect(() => openGrid(changed(height({ nodes: [0, 2, 1, 3], breaks: [] })))).toThrow(/does not ascend/);
  expect(() => openGrid(changed(height({ nodes: [0, 1, 2, 3, 4], breaks: [1] })))).toThrow(/under four nodes/);
  expect(() => openGrid(encodeGrid({ ...data, model: "future" }))).toThrow(
    /"future", which this release does not have/,
  );
});

it("ignores keys that it does not know", () => {
  expect(openGrid(encodeGrid({ ...decodeGrid(good), note: "added later" })).model).toBe("altshuler");
});

it("scans every MessagePack type to the end that msgpackr gives it", () => {
  const sized = [0, 15, 31, 32, 255, 256, 70_000].flatMap((n) => ["x".repeat(n), Buffer.alloc(n), Array(n).fill(1)]);
  const numbers = [0, -1, -100, 200, -200, 70_000, -70_000, 2n ** 40n, -(2n ** 40n), 0.1];
  for (const value of [null, true, ...numbers, ...sized, new Date(0), new Date(1), new Date(-1), { a: [{ b: {} }] }]) {
    const bytes = pack(value);
    expect(scanValue(bytes, 0)).toBe(bytes.length);
    expect(scanValue(bytes.subarray(0, -1), 0)).toBe(INCOMPLETE);
  }
  expect(scanValue(new Uint8Array(100).fill(0x91), 0)).toBe(UNSUPPORTED);
  expect(scanValue(Uint8Array.of(0xd4, 0x72, 0x40), 0)).toBe(UNSUPPORTED);
});
