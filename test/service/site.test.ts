import { describe, expect, it } from "vitest";
import { createSite, rangeError } from "../../src/index.ts";
import { STANDALONE_MODELS } from "../../src/models/registry.ts";
import { readObject } from "../../src/query/text/read.ts";
import { answerAt } from "../../src/service/answer.ts";
import { prepareSite } from "../../src/service/site.ts";
import { GRIDS } from "../support/grids.ts";
import { faultsOf } from "../support/queries.ts";

describe.each(STANDALONE_MODELS)("a $name site", ({ name }) => {
  it.each(["apparent", "geometric"])("agrees with single answers for %s elevations", (elevationType) => {
    const place = {
      model: name,
      latitude: -33,
      longitude: 151,
      height: 900,
      date: "2024-03-15",
      units: "ft",
      elevationType,
    };
    const site = createSite(place);
    const elevations = Float64Array.of(5, 12.5, 60, 90);
    const answers = Array.from(elevations, (elevation) => rangeError({ ...place, elevation }));
    const out = new Float64Array(4);
    expect(site.rangeErrors(elevations, out)).toBe(out);
    expect([...out]).toEqual(answers.map((answer) => answer.rangeError));
    expect(site.rangeErrors([...elevations])).toEqual(out);
    expect([site.rangeError(12.5), site.sigma(12.5), site.warnings]).toEqual([
      answers[1].rangeError,
      answers[1].sigma,
      answers[1].warnings,
    ]);
  });

  it.each([Number.NaN, Number.POSITIVE_INFINITY, 90.001, -5, "30", undefined])(
    "refuses the elevation %s",
    (elevation) => {
      const site = createSite({ model: name, latitude: 1, longitude: 2 });
      expect(faultsOf(() => site.rangeError(elevation))[0].parameter).toBe("elevation");
      expect(faultsOf(() => site.sigma(elevation))[0].parameter).toBe("elevation");
      expect(faultsOf(() => site.rangeErrors([30, elevation]))[0].detail).toMatch(/^At index 1: /);
    },
  );
});

it("refuses an output array that is too short, and input that is not an array", () => {
  expect(faultsOf(() => createSite().rangeErrors([5, 6], new Float64Array(1)))[0].parameter).toBe("out");
  expect(faultsOf(() => createSite().rangeErrors([5], new Int32Array(1)))[0].parameter).toBe("out");
  expect(faultsOf(() => createSite().rangeErrors(5))[0].parameter).toBe("elevations");
});

it.each([
  [{}, "grid"],
  [{ method: "exact" }, "exact"],
  [{ month: undefined }, "exact"],
  [{ height: 100, groundHeight: 0 }, "exact"],
  [{ model: "crpl", elevation: 2 }, "grid"],
  [{ model: "crpl", elevation: 1.99 }, "exact"],
  [{ model: "crpl", elevation: 1.8, elevationType: "geometric" }, "grid"],
  [{ model: "crpl", elevation: 1.5, elevationType: "geometric" }, "exact"],
  [{ model: "crpl", height: 18_001 }, "exact"],
  [{ model: "mops" }, "exact"],
])("answers %j by the method %s", (change, method) => {
  const ask = (more) => {
    const fields = readObject({ elevation: 5, latitude: 45, month: 7, ...change, ...more });
    return answerAt(fields, prepareSite(fields, GRIDS));
  };
  expect(ask().method).toBe(method);
  if (method === "exact" && !change.method) expect(faultsOf(() => ask({ method: "grid" }))[0].parameter).toBe("method");
});

it("a site shows only its public members, and its functions need no this", () => {
  const site = createSite({ latitude: 45, season: "summer" });
  const visible = [];
  for (const name in site) visible.push(name);
  expect(visible.sort()).toEqual(["rangeError", "rangeErrorAt", "rangeErrors", "sigma", "warnings"]);
  expect(Object.getPrototypeOf(site)).toBe(Object.prototype);
  const { rangeErrors } = site;
  expect([5, 30].map(site.rangeError)).toEqual([...rangeErrors([5, 30])]);
  // The independent implementation's delay, and 5.11 ft from Table 2 of the report.
  expect([5].map(site.rangeError)[0]).toBeCloseTo(25.8486, 4);
  expect([5].map(site.sigma)[0]).toBeCloseTo(5.11 * 0.3048, 9);
});
