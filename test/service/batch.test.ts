// A row's expected result is the library's answer to the same query, merged with the defaults by hand.
import { expect, it, vi } from "vitest";
import { rangeError } from "../../src/index.ts";
import { altshuler } from "../../src/models/1974/altshuler.ts";
import { PARAMETERS } from "../../src/query/parameters.ts";
import { readObject } from "../../src/query/text/read.ts";
import { Batch } from "../../src/service/batch.ts";
import { NO_DATA } from "../../src/service/data.ts";
import { faultsOf } from "../support/queries.ts";

function run(defaults, rows) {
  const batch = new Batch(readObject(defaults), NO_DATA);
  return rows.map((row) => batch.answer(readObject(row)));
}

const weather = { pressure: 1000, temperature: 20 };
const ecef = { x: 6378237, y: 0, z: 0 };

it.each([
  [{ latitude: 45, season: "summer" }, { date: "2024-01-10" }, { latitude: 45, date: "2024-01-10" }],
  [{ ...weather, humidity: 50 }, { dewPoint: 3 }, { ...weather, dewPoint: 3 }],
  [{ ...weather, humidity: 50 }, { refractivity: 290 }, { refractivity: 290 }],
  [{ latitude: 45, height: 900 }, ecef, ecef],
  [ecef, { latitude: 10 }, { latitude: 10 }],
  [{ latitude: 45 }, { latitude: "" }, { latitude: 45 }],
  [{ height: 3000, units: "ft" }, { units: "m" }, { height: 914.4 }],
  [{ groundHeight: 3000, units: "ft", month: 1 }, { height: 3000 }, { height: 3000, units: "ft", month: 1 }],
  [{ units: "ft" }, { height: 3000 }, { height: 3000, units: "ft" }],
])("with defaults %j, takes the row %j as %j", (defaults, row, merged) => {
  const [result] = run({ elevation: 7, ...defaults }, [row]);
  expect(result.rangeError).toBeCloseTo(rangeError({ elevation: 7, ...merged }).rangeError, 9);
  expect(result.units).toBe(row.units);
});

it("fails a bad row alone, and does not let a default hide it", () => {
  const results = run({ latitude: 45 }, [
    { elevation: 5 },
    { elevation: 5, latitude: "north" },
    null,
    {},
    { elevation: 5 },
  ]);
  expect(results.map((result) => result.errors?.[0].parameter)).toEqual([
    undefined,
    "latitude",
    "query",
    "elevation",
    undefined,
  ]);
});

it("does not let a row's height discard a default ECEF position", () => {
  expect(run(ecef, [{ elevation: 5, height: 1600 }])[0].errors[0].detail).toMatch(/height is given too/);
});

it("refuses bad defaults outright", () => {
  expect(faultsOf(() => run({ season: "summer", month: 1 }, []))[0].detail).toMatch(/conflict/);
});

it("prepares a site once, even when rows alternate between sites", () => {
  const prepare = vi.spyOn(altshuler, "prepare");
  run(
    { month: 3 },
    Array.from({ length: 90 }, (_, i) => ({ elevation: 5 + (i % 80), latitude: 10 * (i % 3) })),
  );
  expect(prepare).toHaveBeenCalledTimes(3);
  prepare.mockRestore();
});

it("still prepares a site once on a drive, where no site comes back", () => {
  const prepare = vi.spyOn(altshuler, "prepare");
  run(
    { month: 3 },
    Array.from({ length: 900 }, (_, i) => ({ elevation: 5 + (i % 80), height: Math.floor(i / 3) })),
  );
  expect(prepare).toHaveBeenCalledTimes(300);
  prepare.mockRestore();
});

it("never shares a site between rows that differ in any parameter", () => {
  const bases = [{ height: 900, latitude: 1, longitude: 2 }, { ...weather, height: 100, humidity: 30 }, ecef];
  for (const base of bases) {
    for (const { name, example, choices = [example] } of PARAMETERS) {
      for (const value of choices) {
        const row = { elevation: 9, ...base, [name]: value };
        expect(run({}, [{ elevation: 9, ...base }, row])[1], name).toEqual(run({}, [row])[0]);
      }
    }
  }
  const [plain, stated] = run({ units: "ft", elevation: 9 }, [{ height: 900 }, { height: "900m" }]);
  expect(plain.rangeError).toBeGreaterThan(stated.rangeError);
});
