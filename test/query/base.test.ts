// How a query's base station is checked and handed to the model. At the station itself the answer must be its delay,
// which is the expected value wherever one is needed.
import { expect, it } from "vitest";
import { geoidHeight } from "../../src/atmosphere/geoid.ts";
import { openForecast } from "../../src/forecast.ts";
import { rangeError } from "../../src/index.ts";
import { readObject } from "../../src/query/text/read.ts";
import { Batch } from "../../src/service/batch.ts";
import { needOf } from "../../src/service/data.ts";
import { forecastBytes, HOUR, INVENTED_RUN, tileBytes } from "../support/forecasts.ts";
import { faultsOf } from "../support/queries.ts";

const PLACE = {
  model: "climate",
  elevation: 90,
  latitude: 49.9,
  longitude: 16.4,
  height: 300,
  date: INVENTED_RUN + HOUR,
};
const BASE = { baseDelay: 2.33, baseLatitude: 49.9, baseLongitude: 16.4, baseHeight: 300 };
const file = forecastBytes();

it.each([
  {},
  { heightReference: "ellipsoid" },
  { baseDelay: "2330mm", baseLongitude: -343.6 },
  { date: undefined, month: 12 },
])("gives the base's delay at the base, with %j", (more) => {
  const { rangeError: delay, base } = rangeError({ ...PLACE, ...BASE, ...more });
  expect([delay, base.distance, base.weight]).toEqual([2.33, 0, 1].map((value) => expect.closeTo(value, 6)));
});

it("takes the base's lengths in the query's units, and gives its distance in them", () => {
  const metres = rangeError({ ...PLACE, ...BASE, baseLatitude: 50 });
  const lengths = { height: 300 / 0.3048, baseHeight: 300 / 0.3048, baseDelay: 2.33 / 0.3048 };
  const feet = rangeError({ ...PLACE, ...BASE, baseLatitude: 50, ...lengths, units: "ft" });
  // A tenth of a degree of a great circle.
  expect(metres.base.distance).toBeCloseTo(11_120, -1);
  expect(feet.base.distance).toBeCloseTo(metres.base.distance / 0.3048, 3);
  expect(feet.rangeError).toBeCloseTo(metres.rangeError / 0.3048, 6);
});

it("keeps a default reference for the base's height beside a row in ECEF", () => {
  const ecef = { x: 4_085_900, y: 1_202_500, z: 4_731_900 };
  const { latitude, longitude, height } = rangeError({ model: "climate", elevation: 90, ...ecef }).position;
  const baseHeight = height + geoidHeight(latitude, longitude);
  const defaults = {
    model: "climate",
    heightReference: "ellipsoid",
    baseDelay: 2.4,
    baseLatitude: latitude,
    baseLongitude: longitude,
    baseHeight,
  };
  const row = new Batch(readObject(defaults), {}).answer(readObject({ elevation: 90, ...ecef }));
  expect(row.rangeError).toBeCloseTo(2.4, 6);
});

it.each([
  [{ baseHeight: undefined }, "baseHeight", /missing/],
  [{ baseDelay: undefined }, "baseDelay", /missing/],
  [{ baseDelay: 2330 }, "baseDelay", /millimetres/],
  [{ baseDelay: 0.12 }, "baseDelay", /wet part alone/],
  [{ baseHeight: 40_000 }, "baseHeight", /must be -500 m to 30000 m/],
  [{ zenithDelay: 2.33 }, "baseDelay", /conflict/],
  [{ date: undefined, baseDate: "2024-02-04" }, "date", /baseDate needs it/],
  [{ model: "mops" }, "baseDelay", /mops takes no base station.*climate/],
  [{ model: "auto", longitude: undefined }, "baseDelay", /unb3m takes no base station.*longitude/],
])("refuses %j", (change, parameter, detail) => {
  expect(faultsOf(() => rangeError({ ...PLACE, ...BASE, ...change }))).toEqual([
    { parameter, detail: expect.stringMatching(detail) },
  ]);
});

const ACROSS = { ...PLACE, ...BASE, model: "forecast", baseLatitude: 50.1 };

it("asks for the base's tile and date as well as the receiver's", () => {
  expect(needOf(readObject({ ...ACROSS, baseDate: INVENTED_RUN })).places).toEqual([
    { latitude: 49.9, longitude: 16.4, date: INVENTED_RUN + HOUR },
    { latitude: 50.1, longitude: 16.4, date: INVENTED_RUN },
  ]);
  expect(openForecast(file).rangeError(ACROSS).base.weight).toBeGreaterThan(0.5);
});

it.each([
  [tileBytes(file, 49.9, 16.4), {}, "baseLatitude"],
  [file, { baseDate: INVENTED_RUN - HOUR }, "baseDate"],
])("blames the base where the forecast does not reach it, and auto falls back: %#", (bytes, more, parameter) => {
  const forecast = openForecast(bytes);
  expect(faultsOf(() => forecast.rangeError({ ...ACROSS, ...more }))).toEqual([
    { parameter, detail: expect.stringMatching(/^At the base station/) },
  ]);
  expect(forecast.rangeError({ ...ACROSS, ...more, model: "auto" })).toMatchObject({
    model: "climate",
    base: {},
    warnings: [{ code: "no-forecast" }],
  });
});
