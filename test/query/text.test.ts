// Expected values are the same inputs in their plain spelling, converted by hand.
import { runInNewContext } from "node:vm";
import { describe, expect, it } from "vitest";
import { rangeError } from "../../src/index.ts";
import { queryPairs } from "../../src/query/text/pairs.ts";
import { faultsOf } from "../support/queries.ts";

const read = (query) => rangeError({ elevation: 30, ...query }).input;
const refusal = (query) => faultsOf(() => read(query));

describe("numbers as people type them", () => {
  it.each([
    ["elevation", " +5 ", 5],
    ["elevation", "5°", 5],
    ["elevation", "12,5 deg", 12.5],
    ["elevation", "12,125", 12.125],
    ["elevation", "0.5rad", 28.64788975654116],
    ["height", "1e3", 1000],
    ["height", "1e 3", 1000],
    ["height", "1,5E+03", 1500],
    ["height", "−430", -430],
    ["height", "3000ft", 914.4],
    ["height", "1.2 KM", 1200],
    ["height", "1.500", 1.5],
    ["height", "0,500", 0.5],
    ["height", "1,500.5", 1500.5],
    ["height", "1.500,5", 1500.5],
    ["height", "1\u202f500", 1500],
    ["latitude", "33.9S", -33.9],
    ["latitude", "33,9° n", 33.9],
    ["latitude", "S 33.9", -33.9],
    ["latitude", "48°12'36\"N", 48.21],
    ["latitude", "-0°30'", -0.5],
    ["longitude", "122.1W", -122.1],
    ["longitude", "16.4e", 16.4],
  ])("%s=%s is %s", (name, text, value) => {
    expect(read({ [name]: text })[name]).toBeCloseTo(value, 9);
  });

  it.each([
    ["height", "1,500", /could be 1500 or 1\.5/],
    ["height", "5 miles", /m, ft or km/],
    ["height", "0x10", /not a number/],
    ["height", "1.2.3", /not a number/],
    ["height", "1e999", /not a finite number/],
    ["height", Number.NaN, /not a finite number/],
    ["height", true, /not a number/],
    ["height", [5], /a list/],
    ["height", "9".repeat(101), /too long/],
    ["latitude", "33.9E", /must be N or S/],
    ["latitude", "-33.9S", /both a sign and a direction/],
    ["latitude", "48°61'", /under 60/],
    ["latitude", "91", /91, but must be -90 to 90/],
    ["refractivity", "20 N", /is 20, but must be 150 to 500/],
    ["latitude", "2rad", /"2rad" in radians, but must be -90 to 90 degrees/],
    ["month", "13", /1 to 12/],
    ["month", 2.5, /1 to 12/],
    ["season", "sumer", /Did you mean summer/],
    ["season", "constructor", /winter, spring, summer or fall/],
  ])("%s=%s is refused", (name, text, detail) => {
    expect(refusal({ [name]: text })).toEqual([{ parameter: name, detail: expect.stringMatching(detail) }]);
  });

  it("converts weather that states its unit", () => {
    const input = read({ pressure: "101325 Pa", temperature: "59°F", dewPoint: "278.15K" });
    expect([input.pressure, input.temperature, input.dewPoint]).toEqual(
      [1013.25, 15, 5].map((n) => expect.closeTo(n, 9)),
    );
  });

  it("takes one height as equal to itself, however each is written", () => {
    for (const query of [{ height: 3000, units: "ft" }, { height: 914.4 }]) {
      expect(read({ ...query, groundHeight: "3000ft", latitude: 4 }).groundHeight).toBe(query.height);
    }
  });

  it("reads heights in `units`, unless they state their own", () => {
    const metres = rangeError({ elevation: 5, height: 914.4 });
    for (const height of [3000, "914.4m"]) {
      const feet = rangeError({ elevation: 5, height, units: "ft" });
      expect(feet.input.height).toBe(3000);
      expect(feet.rangeError * 0.3048).toBeCloseTo(metres.rangeError, 9);
      expect(feet.delayNs).toBeCloseTo(metres.rangeError / 0.299792458, 9);
    }
  });
});

describe("dates", () => {
  const day = "2024-03-15T00:00:00.000Z";
  const noon = "2024-03-15T12:00:00.000Z";
  it.each([
    ...["2024-03-15", "20240315", 20240315, "2024/03/15", "15.03.2024", "15 Mar 2024", "March 15, 2024"].map((d) => [
      d,
      day,
    ]),
    ...["15/03/2024", "3/15/2024", "15-MAR-2024", "2024-075", "2024-03-14T24:00"].map((d) => [d, day]),
    ...["2024-03-15T12:00", "2024-03-15 12:00:00 UTC", "2024-03-15T13:30:00+01:30", "2024-03-15T13:00:00 01:00"].map(
      (d) => [d, noon],
    ),
    ...["20240315T120000Z", "2024-03-15t07:00-0500", "3/15/2024 12:00 PM", "Fri, 15 Mar 2024 12:00:00 GMT"].map((d) => [
      d,
      noon,
    ]),
    ...[1710504000, "1710504000", "1710504000000", "1.710504E+12", new Date(noon)].map((d) => [d, noon]),
  ])("%s is %s", (date, iso) => {
    expect(read({ date }).date).toBe(iso);
  });

  it.each([
    ["03/04/2024", /ambiguous/],
    ["2023-02-29", /not in the calendar/],
    ["2024-13-01", /not in the calendar/],
    ["2024-03-15T25:00", /does not exist/],
    ["2024-03-15 12:00 EST", /zone/],
    ["202403151200", /yyyymmddhhmm/],
    ["2024071512", /yyyymmddhh or Unix/],
    ["45366", /serial number/],
    [2024, /too small/],
    ["1378148416000190000", /neither Unix/],
    ["0024-03-15", /1900 to 2199/],
    ["now", /not a date/],
    [new Date(Number.NaN), /invalid Date/],
  ])("%s is refused", (date, detail) => {
    expect(refusal({ date })).toEqual([{ parameter: "date", detail: expect.stringMatching(detail) }]);
  });

  it("takes a number that looks like yyyymmddhh as Unix seconds, and a Date from another realm", () => {
    expect(read({ date: 2024071512 }).date).toBe(new Date(2024071512000).toISOString());
    expect(read({ date: runInNewContext("new Date(1710504000000)") }).date).toBe(noon);
  });

  it("takes a date's month in UTC", () => {
    const at = (time) => rangeError({ elevation: 5, latitude: 45, ...time }).rangeError;
    expect(at({ date: "2024-04-01T00:30:00+02:00" })).toBe(at({ month: "March" }));
  });
});

describe("names", () => {
  it("are read in any case, in snake_case and by alias", () => {
    const plain = rangeError({ elevation: 9, height: 900, groundHeight: 20, latitude: 3, season: "fall" });
    expect(rangeError({ THETA: 9, Alt: 900, ground_height: 20, " lat": 3, Season: " AUTUMN" })).toEqual(plain);
  });

  it("take an empty value as absent, never as 0", () => {
    expect(rangeError({ elevation: 5, latitude: "", month: null, refractivity: " " }).level).toBe("D");
    expect(refusal({ elevation: "" })[0].detail).toMatch(/elevation is missing/);
  });

  it("get a suggestion when misspelt, and are not allowed twice", () => {
    expect(refusal({ lattitude: 4 })[0].detail).toMatch(/Did you mean latitude\?/);
    expect(refusal({ temp: 4 })[0].detail).toMatch(/Did you mean temperature\?/);
    expect(refusal({ el: 4 })[0].detail).toMatch(/more than once/);
  });

  it("are shortened and made printable in a message", () => {
    const [{ parameter, detail }] = refusal({ [`\u001b[2J\r\n${"x".repeat(500)}`]: 1 });
    expect(parameter + detail).toMatch(/^[ -~\ufffd…]{1,150}$/);
  });
});

it("splits a query string as URLSearchParams does", () => {
  const search = "?a=1&b=%E2%88%925&&c&a=x+y&d=1=2&rh=80%";
  expect(queryPairs(`https://example.test/${search}`)).toEqual([...new URLSearchParams(search)]);
});
