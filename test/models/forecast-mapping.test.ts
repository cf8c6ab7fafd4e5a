// Expected slant delays are rays traced through the invented atmosphere's closed form, to which nothing was fitted.
// Expected gradients are that form's own integral.
import { describe, expect, it } from "vitest";
import { RayTracer } from "../../src/atmosphere/ray-tracer.ts";
import { openForecast } from "../../src/forecast.ts";
import { rangeError } from "../../src/index.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays, inventedZenith } from "../support/forecasts.ts";

const open = (options) => openForecast(forecastBytes(inventedDelays(options)));
const gfs = open({ spacing: 1, hours: [0, 3, 6] });
const DATE = INVENTED_RUN + 3 * HOUR;
const SCALES = { hydrostatic: 7600, wet: 2200 };
const METRES_PER_DEGREE = 111_195;

function traced({ latitude, longitude, height }, elevation) {
  const { hydrostatic, wet } = inventedZenith(latitude, longitude, 0, DATE);
  const sum = (power) => (h) =>
    1e6 *
    ((hydrostatic * Math.exp(-h / SCALES.hydrostatic)) / SCALES.hydrostatic ** power +
      (wet * Math.exp(-h / SCALES.wet)) / SCALES.wet ** power);
  const profile = { top: 150_000, kinks: [], refractivity: sum(1), gradient: (h) => -sum(2)(h) };
  const tracer = new RayTracer(profile, height);
  return tracer.trace(tracer.apparentElevation(elevation)).rangeError;
}

describe("the mapping of a source with upper air", () => {
  it.each([-500, 0, 1234, 3000, 11_000, 22_000, 30_000])("follows a ray through its own air from %d m", (height) => {
    for (const latitude of [0, 45, -80]) {
      const place = { latitude, longitude: 15, height, date: DATE };
      for (const [elevation, metres] of [
        // Only the wettest air, with 500 N units at the antenna, comes near the first two.
        [3, 0.05],
        [5, 0.01],
        [10, 0.003],
        [30, 0.0005],
      ]) {
        const apart = gfs.rangeError({ ...place, elevation }).rangeError - traced(place, elevation);
        expect(Math.abs(apart), `${latitude}°, ${elevation}°`).toBeLessThan(metres);
      }
    }
  });

  const PLACE = { latitude: 47.3, longitude: 16.4, height: 700, date: DATE + 0.4 * HOUR, elevation: 3 };
  it.each([
    ...[0, 250, 1000, 2000, 6500, 16_000, 24_000, 29_999.999].map((height) => ["height", height, 1e-3]),
    ...[47, 50, 0].map((latitude) => ["latitude", latitude, 1e-6]),
    ...[16, 20, 0, 180].map((longitude) => ["longitude", longitude, 1e-6]),
    ["date", DATE, 1],
  ])("has no step at a %s of %s", (name, value, nudge) => {
    const [before, after] = [-nudge, nudge].map((by) => gfs.rangeError({ ...PLACE, [name]: value + by }).mapping);
    expect(Math.abs(after.hydrostatic - before.hydrostatic)).toBeLessThan(1e-6);
    expect(Math.abs(after.wet - before.wet)).toBeLessThan(1e-6);
  });

  it("is climate's for a VMF grid, which has no upper air", () => {
    const vmf = open({ source: "vmf3", offset: 2.5 });
    expect(vmf.rangeError(PLACE).mapping).toEqual(rangeError({ ...PLACE, model: "climate" }).mapping);
  });
});

describe("the gradient", () => {
  const gradientAt = (place, forecast = gfs) =>
    forecast.rangeError({ ...place, date: DATE, elevation: 5, azimuth: 0 }).gradient;

  /** ∫ delay dh to 30 km is each part's fall in delay, times its scale height. */
  function area(latitude, longitude, height) {
    const [here, top] = [height, 30_000].map((h) => inventedZenith(latitude, longitude, h, DATE));
    return (here.hydrostatic - top.hydrostatic) * SCALES.hydrostatic + (here.wet - top.wet) * SCALES.wet;
  }

  it.each([
    [47.3, 16.4, 0],
    [-22, -101.5, 3000],
    [35, 0, 400],
    [62.2, 359.9, 10_000],
  ])("at %s°, %s° and %s m is the integral of the delay's slope", (latitude, longitude, height) => {
    const step = 0.01;
    const run = 2 * step * METRES_PER_DEGREE;
    const north = (area(latitude + step, longitude, height) - area(latitude - step, longitude, height)) / run;
    const along = (area(latitude, longitude + step, height) - area(latitude, longitude - step, height)) / run;
    const east = along / Math.cos((latitude * Math.PI) / 180);
    const actual = gradientAt({ latitude, longitude, height });
    // The delays are stored to 0.05 mm, which leaves a few thousandths of a millimetre.
    expect(Math.hypot(actual.north - north, actual.east - east)).toBeLessThan(5e-6);
    expect(Math.hypot(north, east)).toBeGreaterThan(8e-6);
  });

  it("has no step between the cells of a tile, nor between the tiles of a grid of cell centres", () => {
    const centres = open({ spacing: 1, offset: 0.5, hours: [3] });
    for (const [forecast, latitude] of [
      [gfs, 47],
      [centres, 50],
    ]) {
      const [south, north] = [-1e-7, 1e-7].map((by) =>
        gradientAt({ latitude: latitude + by, longitude: 17 }, forecast),
      );
      expect(Math.abs(north.north - south.north)).toBeLessThan(1e-10);
    }
  });

  it.each([90, -90])("is finite and small at a latitude of %d", (latitude) => {
    const { north, east } = gradientAt({ latitude, longitude: 12, height: 0 });
    expect(Math.hypot(north, east)).toBeLessThan(5e-4);
  });

  it("fades out where climate takes over from a VMF grid", () => {
    const { north, east } = gradientAt({ latitude: 47, longitude: 17, height: 16_000 }, open({ source: "vmf3" }));
    expect(Math.hypot(north, east)).toBe(0);
  });
});
