import { describe, expect, test } from "vitest";
import {
  forecastBytes,
  HOUR,
  INVENTED_RUN,
  inventedDelays,
  inventedZenith,
} from "../../scripts/support/invented-forecast.ts";
import { LayerTracer } from "../../src/atmosphere/layer-tracer.ts";
import { RayTracer } from "../../src/atmosphere/ray-tracer.ts";
import { openForecast } from "../../src/forecast.ts";
import { rangeError } from "../../src/index.ts";
import { profileAbove } from "../../src/models/profile/forecast-column.ts";

const forecast = openForecast(forecastBytes(inventedDelays({ spacing: 5, hours: [0, 3] })));
const PLACE = { model: "profile", latitude: 45, longitude: 15, date: INVENTED_RUN };

/** The invented forecast's two exponentials, traced by the other tracer. */
function trueRay(height) {
  const { hydrostatic, wet } = inventedZenith(PLACE.latitude, PLACE.longitude, 0, PLACE.date);
  const parts = (level, power) =>
    (1e6 * hydrostatic * Math.exp(-level / 7600)) / 7600 ** power +
    (1e6 * wet * Math.exp(-level / 2200)) / 2200 ** power;
  const air = {
    top: 150_000,
    kinks: [],
    refractivity: (level) => parts(level, 1),
    gradient: (level) => -parts(level, 2),
  };
  return new RayTracer(air, height);
}

describe("profile, through a forecast", () => {
  test.each([-500, 0, 1234, 10_000, 30_000])("traces the invented air from %s m", (height) => {
    const tracer = trueRay(height);
    for (const [elevation, tolerance] of [
      [1, 0.015],
      [3, 0.004],
      [90, 0.0002],
    ]) {
      const apparent = forecast.rangeError({ ...PLACE, height, elevation, elevationType: "apparent" }).rangeError;
      const geometric = forecast.rangeError({ ...PLACE, height, elevation }).rangeError;
      expect(Math.abs(apparent - tracer.trace(elevation).rangeError)).toBeLessThan(tolerance);
      expect(Math.abs(geometric - tracer.trace(tracer.apparentElevation(elevation)).rangeError)).toBeLessThan(
        tolerance,
      );
    }
  });

  // A level ray bends with the delay's second derivative, in which a file's rounding is worth several centimetres.
  test.each([-500, 0, 1234])("traces a level ray from %s m through delays that are not rounded", (height) => {
    const exact = (part) => {
      const { heights } = inventedDelays({ hours: [0], spacing: 90 })[part];
      return { heights, delays: heights.map((level) => inventedZenith(45, 15, level, INVENTED_RUN)[part]) };
    };
    const profile = profileAbove({ ground: 0, hydrostatic: exact("hydrostatic"), wet: exact("wet") }, height);
    const { hydrostatic, wet } = new LayerTracer(profile, height).leavingAt(0);
    expect(Math.abs(hydrostatic + wet - trueRay(height).trace(0).rangeError)).toBeLessThan(0.02);
  });

  test("has the zenith delays and the run of forecast, and parts that add up", () => {
    const query = { ...PLACE, height: 350, elevation: 4, date: INVENTED_RUN + HOUR };
    const [traced, mapped] = [forecast.rangeError(query), forecast.rangeError({ ...query, model: "forecast" })];
    expect([traced.model, traced.zenith, traced.forecast]).toEqual(["profile", mapped.zenith, mapped.forecast]);
    const { zenith, mapping } = traced;
    expect(zenith.hydrostatic * mapping.hydrostatic + zenith.wet * mapping.wet).toBeCloseTo(traced.rangeError, 9);
  });

  test("has a sigma that grows faster than the delay towards the horizon", () => {
    const site = forecast.createSite({ ...PLACE, height: 100 });
    const shares = [90, 5, 1, 0].map((elevation) => site.sigma(elevation) / site.rangeError(elevation));
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  });

  test("does not jump where one run gives way to the next", () => {
    const later = inventedDelays({ run: INVENTED_RUN + 6 * HOUR, hours: [0], wetFactor: 1.3 });
    const runs = openForecast(forecastBytes([inventedDelays({ hours: [0] }), later]));
    const at = (date) => runs.rangeError({ ...PLACE, date, elevation: 1 }).rangeError;
    expect(Math.abs(at(later.run - 1) - at(later.run))).toBeLessThan(0.002);
    expect(at(later.run) - at(INVENTED_RUN)).toBeGreaterThan(1);
  });

  test("is refused outside the forecast's dates, without one, and under the horizon", () => {
    expect(() => forecast.rangeError({ ...PLACE, elevation: 1, date: INVENTED_RUN - HOUR })).toThrow(/forecast covers/);
    expect(() => rangeError({ ...PLACE, elevation: 1 })).toThrow(/neither a sounding nor a forecast/);
    expect(() => forecast.rangeError({ ...PLACE, elevation: -0.1 })).toThrow(/profile covers 0 to 90/);
  });

  test("is named where an elevation is too low, and is never auto's choice", () => {
    expect(() => forecast.rangeError({ ...PLACE, model: "forecast", elevation: 2 })).toThrow(/profile/);
    expect(forecast.rangeError({ ...PLACE, model: "auto", elevation: 5 }).model).toBe("forecast");
  });
});
