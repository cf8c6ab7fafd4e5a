import { expect, it } from "vitest";
import { BoundedCache } from "../../src/support/bounded-cache.ts";

it("drops what has gone unused for longest, until the rest fits", () => {
  const cache = new BoundedCache(10, (text) => text.length);
  for (const key of ["a", "b", "c", "c"]) cache.set(key, "xxx");
  cache.get("a");
  cache.set("d", "xxxxx");
  expect(["a", "b", "c", "d"].filter((key) => cache.get(key))).toEqual(["a", "d"]);
});

it("lists its keys in order of use, which peek and has leave alone", () => {
  const cache = new BoundedCache(4);
  for (const key of ["a", "b", "c", "d"]) cache.set(key, key.toUpperCase());
  cache.get("b");
  cache.delete("c");
  expect([cache.peek("a"), cache.has("a"), cache.has("c")]).toEqual(["A", true, false]);
  expect([cache.keys().join(""), cache.values().join("")]).toEqual(["adb", "ADB"]);
});

it("does not keep a value that is larger than the whole", () => {
  const cache = new BoundedCache(2, (text) => text.length);
  cache.set("a", "xxx");
  cache.set("b", "x");
  expect(cache.keys()).toEqual(["b"]);
});
