// The reference is the same body decoded whole, by JSON.parse or msgpackr.
import * as fc from "fast-check";
import { Packr, unpack } from "msgpackr";
import { describe, expect, it } from "vitest";
import { JsonReader } from "../../src/formats/json-reader.ts";
import { MessagePackReader } from "../../src/formats/messagepack-reader.ts";
import { LimitError } from "../../src/formats/rows.ts";
import { QueryError } from "../../src/index.ts";

const pack = (value) => Buffer.from(new Packr({ useRecords: false }).pack(value));

function read(Reader, bytes, step = 16_384) {
  const rows = [];
  const reader = new Reader((row) => rows.push(row), 100);
  for (let at = 0; at < bytes.length; at += step) reader.push(bytes.subarray(at, at + step));
  reader.end();
  return rows;
}

const anyRows = fc.array(fc.jsonValue({ maxDepth: 3, stringUnit: fc.constantFrom(...'a"\\,:[]{} °😀') }));

describe("JSON", () => {
  it("reads what JSON.parse reads, wherever the pieces are cut", async () => {
    await fc.assert(
      fc.property(anyRows, fc.integer({ min: 1, max: 40 }), fc.nat(2), (rows, step, indent) => {
        const text = JSON.stringify(rows, null, indent);
        expect(read(JsonReader, Buffer.from(`\ufeff ${text}\n`), step)).toEqual(JSON.parse(text));
      }),
      { seed: 3, numRuns: 1000 },
    );
  });

  it.each([
    "",
    "{}",
    "5",
    "[",
    '[{"a":1}',
    "[1,]",
    "[,]",
    "[,1]",
    "[1,,2]",
    "[1 2]",
    "[{]}]",
    "[1}",
    "[1]]",
    "[1],2",
    "[NaN]",
  ])("refuses %j", (text) => {
    for (const step of [1, 100]) expect(() => read(JsonReader, Buffer.from(text), step)).toThrow(QueryError);
  });

  it("refuses deep nesting, an enormous row and too many rows", () => {
    expect(() => read(JsonReader, Buffer.alloc(1e6, "["))).toThrow(/nests more than 16/);
    for (const step of [16_384, 1e6]) {
      expect(() => read(JsonReader, Buffer.from(`[1,"${"x".repeat(70_000)}",2]`), step)).toThrow(/Row 2 is longer/);
    }
    expect(read(JsonReader, Buffer.from(JSON.stringify(Array(100).fill({}))))).toHaveLength(100);
    expect(() => read(JsonReader, Buffer.from(JSON.stringify(Array(101).fill({}))))).toThrow(LimitError);
  });
});

describe("MessagePack", () => {
  it("reads what msgpackr reads, wherever the pieces are cut", async () => {
    await fc.assert(
      fc.property(anyRows, fc.integer({ min: 1, max: 40 }), (rows, step) => {
        expect(read(MessagePackReader, pack(rows), step)).toEqual(unpack(pack(rows)));
      }),
      { seed: 4, numRuns: 1000 },
    );
  });

  it("reads timestamps, and 64-bit integers as numbers", () => {
    const rows = read(MessagePackReader, pack([{ date: new Date(1710504000123) }, { date: 1710504000123n }]));
    expect(rows).toEqual([{ date: new Date(1710504000123) }, { date: 1710504000123 }]);
  });

  it.each([
    ["nothing", [], /must be a MessagePack array/],
    ["a map", [0x80], /must be a MessagePack array/],
    ["four billion rows", [0xdd, 255, 255, 255, 255], /more than 100 rows/],
    ["an array whose length lies", [0x91, 0xdd, 255, 255, 255, 255, 1], /a length in it is wrong/],
    ["a string whose length lies", [0x91, 0xdb, 127, 255, 255, 255, 65], /a length in it is wrong/],
    ["deep nesting", Array(5000).fill(0x91), /nests more than 16/],
    ["a record extension", [0x91, 0xd4, 0x72, 0x40, 0x91, 0xa1, 0x61, 1], /useRecords: false/],
    ["bytes after the end", [0x91, 0x80, 0], /goes on after/],
  ])("refuses %s", (_name, bytes, message) => {
    expect(() => read(MessagePackReader, Uint8Array.from(bytes))).toThrow(message);
  });
});
