// The expected values are those of the platform's Map.
import * as fc from "fast-check";
import { expect, it } from "vitest";
import { SmallMap } from "../../src/support/small-map.ts";

it("holds what a Map would", async () => {
  const keys = [0, 1, 2, 3];
  const same = (entries) => {
    const small = new SmallMap();
    for (const [key, value] of entries) small.set(key, value);
    const map = new Map(entries);
    expect([small.size, ...keys.map((key) => small.get(key))]).toEqual([map.size, ...keys.map((key) => map.get(key))]);
  };
  await fc.assert(fc.property(fc.array(fc.tuple(fc.constantFrom(...keys), fc.nat())), same));
});
