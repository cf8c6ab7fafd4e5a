import { expect, it } from "vitest";
import { BoundedCache } from "../../src/support/bounded-cache.ts";

it("drops what has gone unused for longest, until the rest fits", () => {
  const cache = new BoundedCache(10, (text) => text.length);
  for (const key of ["a", "b", "c", "c"]) cache.set(key, "xxx");
  cache.get("a");
  cache.set("d", "xxxxx");
  expect(["a", "b", "c", "d"].filter((key) => cache.get(key))).toEqual(["a", "d"]);
});
