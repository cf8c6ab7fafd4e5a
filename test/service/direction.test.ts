// The expected term is Chen and Herring's (1997) formula, written out here, on the gradient that the answer reports.
import { describe, expect, it } from "vitest";
import { openForecast } from "../../src/forecast.ts";
import { createSite, rangeError } from "../../src/index.ts";
import { readObject } from "../../src/query/text/read.ts";
import { Batch } from "../../src/service/batch.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays } from "../support/forecasts.ts";
import { faultsOf } from "../support/queries.ts";

const RADIANS = Math.PI / 180;
const forecast = openForecast(forecastBytes());
const PLACE = { latitude: 21.2, longitude: 76.4, height: 456, date: INVENTED_RUN + HOUR };

describe("forecast", () => {
  it.each([0, 90, 135, -135, 360])("adds its gradient's term at an azimuth of %d°", (azimuth) => {
    const mean = forecast.rangeError({ ...PLACE, elevation: 5 });
    const { rangeError, gradient, input, warnings } = forecast.rangeError({ ...PLACE, elevation: 5, azimuth });
    const along = gradient.north * Math.cos(azimuth * RADIANS) + gradient.east * Math.sin(azimuth * RADIANS);
    expect(Math.hypot(gradient.north, gradient.east)).toBeGreaterThan(1e-5);
    expect(rangeError - mean.rangeError).toBeCloseTo(
      along / (Math.sin(5 * RADIANS) * Math.tan(5 * RADIANS) + 0.0032),
      8,
    );
    expect([mean.gradient, input.azimuth, warnings]).toEqual([undefined, azimuth, []]);
  });

  it("gives the same from a site, in feet too", () => {
    const site = forecast.createSite({ ...PLACE, height: "456m", units: "ft" });
    const metres = forecast.rangeError({ ...PLACE, elevation: 7, azimuth: 200 });
    const feet = forecast.rangeError({ ...PLACE, height: "456m", units: "ft", elevation: 7, azimuth: 200 });
    expect(site.rangeErrorAt(7, 200)).toBeCloseTo(metres.rangeError / 0.3048, 9);
    expect(feet.gradient.north).toBeCloseTo(metres.gradient.north / 0.3048, 12);
  });

  it("does not take the index that map passes for an azimuth", () => {
    const site = forecast.createSite(PLACE);
    expect([5, 5, 5].map(site.rangeError)).toEqual(Array(3).fill(site.rangeError(5)));
  });
});

it("warns that a model without gradients gives the mean", () => {
  const query = { ...PLACE, model: "climate", elevation: 5 };
  const answer = rangeError({ ...query, azimuth: 90 });
  expect([answer.rangeError, answer.gradient]).toEqual([rangeError(query).rangeError, undefined]);
  expect(answer.warnings).toMatchObject([{ code: "unused-input", parameter: "azimuth" }]);
});

it("warns only on the rows of a site that have an azimuth", () => {
  const batch = new Batch(readObject({ ...PLACE, model: "climate" }), {});
  const rows = [{ azimuth: 10 }, {}, { azimuth: 20 }].map((row) => batch.answer(readObject({ elevation: 5, ...row })));
  expect(rows.map(({ warnings }) => warnings?.length)).toEqual([1, undefined, 1]);
});

it.each([361, Number.NaN, undefined, "90"])("refuses an azimuth of %s at a site", (azimuth) => {
  expect(faultsOf(() => createSite().rangeErrorAt(5, azimuth))).toMatchObject([{ parameter: "azimuth" }]);
});

it("refuses an azimuth as part of a site", () => {
  expect(faultsOf(() => createSite({ azimuth: 90 }))).toEqual([
    { parameter: "azimuth", detail: expect.stringContaining("rangeErrorAt") },
  ]);
});

it.each(["climate", "forecast"])("%s reads a longitude west of −180° as the same meridian", (model) => {
  const at = (longitude) =>
    forecast.rangeError({ ...PLACE, model, longitude, heightReference: "ellipsoid", elevation: 5 });
  expect(at(-283.5).rangeError).toBe(at(76.5).rangeError);
});

// The two sides are a millionth of a degree apart, so a continuous gradient is the same on both.
it.each([
  [{ latitude: 50.5, longitude: 20 }, "longitude"],
  [{ latitude: 50, longitude: 18.2 }, "latitude"],
])("a regional forecast's gradient does not step at a tile's edge: %j", (edge, across) => {
  const regional = openForecast(
    forecastBytes(inventedDelays({ spacing: 1, area: { south: 45, west: 12, north: 54, east: 24 } })),
  );
  const [one, other] = [-1e-6, 1e-6].map(
    (step) =>
      regional.rangeError({ ...PLACE, ...edge, [across]: edge[across] + step, elevation: 5, azimuth: 45 }).gradient,
  );
  expect(other).toEqual({ north: expect.closeTo(one.north, 9), east: expect.closeTo(one.east, 9) });
});
