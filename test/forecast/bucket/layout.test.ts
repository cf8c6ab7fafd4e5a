import { describe, expect, test } from "vitest";
import { POINTER_KEY, readPointer, runKey, writePointer } from "../../../src/forecast/bucket/layout.ts";
import { ForecastError } from "../../../src/models/forecast/tiles.ts";

// Written out from docs/deployment.md. A deployed bucket holds this, so it must keep opening.
const STORED =
  '{"pointerVersion":1,"id":"0123456789abcdef","source":"gfs","run":1797724800000,"times":[1797724800000,1797735600000],' +
  '"formatVersion":1,"byteLength":4096,"published":1797742800000,"superseded":[{"id":"fedcba9876543210","at":1797742800000}]}';
const changed = (change) => JSON.stringify({ ...JSON.parse(STORED), ...change });

describe("the bucket's layout", () => {
  test("keeps its keys and its version 1 pointer", () => {
    expect([POINTER_KEY, runKey("0123456789abcdef")]).toEqual(["current.json", "runs/0123456789abcdef.msgpack"]);
    expect(readPointer(STORED)).toMatchObject({ id: "0123456789abcdef", run: Date.UTC(2026, 11, 20) });
    expect(writePointer(readPointer(STORED))).toBe(STORED);
  });

  test("passes over a field that a later release adds", () => {
    expect(readPointer(changed({ more: 1 }))).toEqual(readPointer(STORED));
  });

  test.each([
    [STORED.slice(0, -9), /not JSON/],
    ["null", /no pointerVersion/],
    [changed({ pointerVersion: 3 }), /has version 3.*Update/],
    [changed({ id: "../current" }), /its id is "..\/current"/],
    [changed({ source: 7 }), /its source/],
    [changed({ run: 9e15 }), /its run/],
    [changed({ times: [] }), /its times/],
    [changed({ times: [2, 1] }), /its times/],
    [changed({ byteLength: undefined }), /its byteLength/],
    [changed({ superseded: [null] }), /its superseded/],
    [changed({ others: [{ id: "0123456789abcdef" }] }), /its others/],
    [changed({ area: { south: 0 } }), /its area/],
  ])("refuses the pointer %#, naming the fault", (text, message) => {
    expect(() => readPointer(text)).toThrow(ForecastError);
    expect(() => readPointer(text)).toThrow(message);
  });
});
