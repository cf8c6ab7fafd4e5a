// Dew points are from psychrometric tables: air at 22 °C with a dew point of 14 °C holds 16.0 hPa of vapour, or 60.5 %.
import { describe, expect, it } from "vitest";
import { rangeError } from "../../src/index.ts";
import { faultsOf } from "../support/queries.ts";

const PLACE = { elevation: 10, latitude: 48, longitude: 10, height: 480 };
const AIR = { ...PLACE, pressure: 960, temperature: 22 };
const refusal = (query) => faultsOf(() => rangeError(query)).map((fault) => fault.detail);

describe.each(["altshuler", "saastamoinen", "climate"])("%s", (model) => {
  const answer = (query) => rangeError({ model, ...query });

  it("reads a humidity of up to 105 % as 100, and says so", () => {
    const { rangeError, warnings } = answer({ ...AIR, humidity: 105 });
    expect(rangeError).toBe(answer({ ...AIR, humidity: 100 }).rangeError);
    expect(warnings).toContainEqual({
      code: "humidity-over-100",
      parameter: "humidity",
      detail: expect.stringContaining("105 %"),
    });
    expect(refusal({ ...AIR, model, humidity: 105.1 })).toEqual([expect.stringContaining("0 to 100 %")]);
  });

  it("takes the dew point from measures of moisture that agree", () => {
    const alone = answer({ ...AIR, dewPoint: 14 }).rangeError;
    expect(answer({ ...AIR, dewPoint: 14, humidity: 58 }).rangeError).toBe(alone);
    expect(answer({ ...AIR, dewPoint: 14, humidity: 61, vapourPressure: 16 }).rangeError).toBe(alone);
  });

  it.each([
    [{ date: "2024-01-05" }, { month: 1, season: "winter" }],
    [{ date: "2024-01-31T23:00-05:00" }, { month: 1 }],
    [{ month: 6 }, { season: "summer" }],
    [{ month: 12, latitude: -34 }, { season: "summer" }],
  ])("answers by %j when %j agrees", (exact, coarse) => {
    expect(answer({ ...PLACE, ...exact, ...coarse }).rangeError).toBe(answer({ ...PLACE, ...exact }).rangeError);
  });
});

it("reads a humidity over 100 % as 100 where it stands alone", () => {
  const at = (humidity) => rangeError({ ...PLACE, model: "saastamoinen", humidity }).rangeError;
  expect(at(103)).toBe(at(100));
});

it.each([
  [{ ...AIR, dewPoint: 14, humidity: 70 }, /humidity 70 % and dewPoint 14 °C conflict/],
  [{ ...AIR, dewPoint: 14, vapourPressure: 12 }, /dewPoint 14 °C and vapourPressure 12 hPa conflict/],
  [{ ...PLACE, date: "2024-01-05", month: 5 }, /month 5 and date 2024-01-05.* conflict/],
  [{ ...PLACE, latitude: -34, month: 7, season: "summer" }, /season summer and month 7 conflict.*winter in the south/],
])("refuses %j with both values", (query, detail) => {
  expect(refusal(query)).toEqual([expect.stringMatching(detail)]);
});
