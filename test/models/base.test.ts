// The expected values follow from what a base must do, and from the invented atmosphere's closed form.
import { describe, expect, it } from "vitest";
import { openForecast } from "../../src/forecast.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays } from "../support/forecasts.ts";

const gfs = openForecast(forecastBytes(inventedDelays({ spacing: 1, hours: [0, 3, 6] })));
const DATE = INVENTED_RUN + 6 * HOUR;
const STATION = { latitude: 44.9, longitude: 15, height: 400, date: DATE };
const OFFSET = 0.02;

describe.each(["forecast", "climate"])("%s with a base", (model) => {
  const alone = (change) => gfs.rangeError({ model, ...STATION, elevation: 90, ...change });
  const baseDelay = alone().rangeError + OFFSET;
  const BASE = { baseDelay, baseLatitude: 44.9, baseLongitude: 15, baseHeight: 400 };
  const based = (change) => alone({ ...BASE, ...change });

  it("answers with the base's delay at the base and its instant, whatever else was measured", () => {
    const pressure = alone().zenith.hydrostatic / 0.0022768 + 2;
    for (const weather of [{}, { pressure }, { pressure, temperature: 12, humidity: 95 }]) {
      const { rangeError, base, sigma } = based(weather);
      expect(rangeError).toBeCloseTo(baseDelay, 9);
      expect(base.distance).toBe(0);
      expect(base.weight).toBeCloseTo(1, 9);
      // What is left is the station's own error.
      expect(sigma).toBeCloseTo(0.002, 3);
    }
  });

  it("adds the weighted offset in another tile, a degree of latitude being 111.2 km", () => {
    const there = { latitude: 45.9, height: 600 };
    const { rangeError, base } = based(there);
    expect(base.distance).toBeCloseTo(111_195, 0);
    expect(rangeError - alone(there).rangeError).toBeCloseTo(base.weight * OFFSET, 9);
  });

  it.each([
    ["distance", [45, 45.5, 47, 55].map((latitude) => ({ latitude }))],
    ["age", [0.5, 1, 3, 6].map((hours) => ({ baseDate: DATE - hours * HOUR }))],
    ["height", [500, 1500, 4000, 9000].map((height) => ({ height }))],
  ])("counts less with %s, and its sigma returns to the model's", (_, changes) => {
    const answers = changes.map(based);
    const shares = answers.map(({ sigma }, i) => sigma / alone({ ...changes[i], baseDate: undefined }).sigma);
    for (let i = 1; i < answers.length; i++) {
      expect(answers[i].base.weight).toBeLessThan(answers[i - 1].base.weight);
      expect(shares[i]).toBeGreaterThan(shares[i - 1]);
    }
    expect(shares.at(-1)).toBeLessThanOrEqual(1);
  });

  it("changes nothing from the other side of the Earth, at a low elevation too", () => {
    const far = { latitude: -45, longitude: -165, elevation: 5 };
    expect(based(far).rangeError).toBeCloseTo(alone(far).rangeError, 6);
    expect(based(far).sigma).toBeCloseTo(alone(far).sigma, 6);
  });

  it("leaves the hydrostatic part to a barometer", () => {
    const there = { latitude: 45.2, pressure: alone().zenith.hydrostatic / 0.0022768 };
    expect(Math.abs(based(there).zenith.hydrostatic - alone(there).zenith.hydrostatic)).toBeLessThan(OFFSET / 50);
  });

  it("keeps the 5 cm that gradients make at 5° in its sigma", () => {
    expect(based({ elevation: 5 }).sigma).toBeGreaterThan(0.05);
    expect(based({ elevation: 5 }).sigma).toBeLessThan(0.07);
  });

  it("doubts a delay that is far from the model's", () => {
    expect(based().warnings).toEqual([]);
    expect(based({ baseDelay: baseDelay + 0.35 }).warnings).toMatchObject([
      { code: "zenith-delay-unusual", parameter: "baseDelay" },
    ]);
  });
});
