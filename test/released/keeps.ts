import { expect } from "vitest";

/** Lists that a release may add to, and the key that tells their entries apart. Any other list must stay as it is. */
const GROWING = { models: "name", grids: "model", optional: undefined };

/** Fails unless all that was recorded is still there, unchanged. Objects may gain keys. */
export function expectKeeps(actual, recorded, path = "reply", name = "") {
  if (typeof recorded !== "object" || recorded === null) expect(actual, path).toBe(recorded);
  else if (Array.isArray(recorded) && name in GROWING) {
    const idOf = (entry) => (GROWING[name] ? entry[GROWING[name]] : entry);
    const kept = actual?.filter((entry) => recorded.some((old) => idOf(old) === idOf(entry)));
    expectKeeps(kept, recorded, path);
  } else {
    expect(Object.prototype.toString.call(actual), path).toBe(Object.prototype.toString.call(recorded));
    if (Array.isArray(recorded)) expect(actual, path).toHaveLength(recorded.length);
    for (const [key, value] of Object.entries(recorded)) expectKeeps(actual[key], value, `${path}.${key}`, key);
  }
}
