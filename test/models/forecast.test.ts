// Expected delays come from the invented atmosphere's closed form, and from published formulas where a test says so.
import { describe, expect, it } from "vitest";
import { readHeader } from "../../src/forecast/file/header.ts";
import { tileIndexAt } from "../../src/forecast/file/tile-index.ts";
import { ForecastError, openForecast } from "../../src/forecast.ts";
import { rangeError } from "../../src/index.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays, inventedZenith, tileBytes } from "../support/forecasts.ts";
import { faultsOf } from "../support/queries.ts";

const at = (hours) => INVENTED_RUN + hours * HOUR;
const BYTES = forecastBytes();
const gfs = openForecast(BYTES);
const open = (options) => openForecast(forecastBytes(inventedDelays(options)));
const NODE = { latitude: 45, longitude: 15, height: 400, date: at(3) };
const ZENITH = { ...NODE, elevation: 90 };
const codes = ({ warnings }) => warnings.map(({ code }) => code);

function damaged() {
  const bytes = BYTES.slice();
  bytes[readHeader(bytes).rangeOf(tileIndexAt(45, 15)).offset + 500] ^= 1;
  return openForecast(bytes);
}

describe("forecast", () => {
  it("says what it holds", () => {
    expect(gfs).toMatchObject({
      source: "gfs",
      run: "2026-12-20T00:00:00.000Z",
      from: "2026-12-20T00:00:00.000Z",
      to: "2026-12-20T06:00:00.000Z",
    });
  });

  it.each([-500, 0, 1234, 11_000, 30_000])("gives the file's delays at %d m", (height) => {
    const query = { ...NODE, height, elevation: 7 };
    const answer = gfs.rangeError(query);
    const truth = inventedZenith(45, 15, height, at(3));
    expect(answer).toMatchObject({ model: "forecast", forecast: { source: "gfs", run: gfs.run } });
    expect(Math.abs(answer.zenith.hydrostatic - truth.hydrostatic)).toBeLessThan(5e-5);
    expect(Math.abs(answer.zenith.wet - truth.wet)).toBeLessThan(2e-5);
    const { elevation, ...place } = query;
    expect([elevation].map(gfs.createSite(place).rangeError)).toEqual([answer.rangeError]);
  });

  it("lets a measured pressure settle the hydrostatic part, by Saastamoinen's formula, and uses no other weather", () => {
    const answer = gfs.rangeError({ ...ZENITH, pressure: 960, temperature: 10, humidity: 90 });
    expect(answer.zenith.hydrostatic).toBeCloseTo((0.0022768 * 960) / (1 - 0.28e-6 * 400), 9);
    expect(answer.zenith.wet).toBe(gfs.rangeError(ZENITH).zenith.wet);
    expect(answer.warnings).toMatchObject([
      { code: "unused-input", detail: "forecast does not use temperature or humidity." },
    ]);
  });

  it("doubts a pressure reduced to sea level, even in lowland, and not one within a hectopascal or two", () => {
    const fine = open({ spacing: 1, hours: [3] });
    // Saastamoinen's formula, backwards.
    const pressureAt = (height) => inventedZenith(45, 15, height, at(3)).hydrostatic / 0.0022768;
    const warned = (pressure) => fine.rangeError({ ...ZENITH, height: 150, pressure }).warnings;
    expect(warned(pressureAt(150) + 2)).toEqual([]);
    expect(warned(pressureAt(0))).toEqual([
      {
        code: "pressure-unusual",
        parameter: "pressure",
        detail: expect.stringContaining(`the forecast has ${pressureAt(150).toFixed(0)}`),
      },
    ]);
  });

  it("takes an apparent elevation, which Bennett's formula puts about 0.16° higher at 5° in light, and radio more", () => {
    const apparent = gfs.rangeError({ ...NODE, elevation: 5.18, elevationType: "apparent" }).rangeError;
    expect(apparent).toBeLessThan(gfs.rangeError({ ...NODE, elevation: 4.96 }).rangeError);
    expect(apparent).toBeGreaterThan(gfs.rangeError({ ...NODE, elevation: 5.03 }).rangeError);
  });

  it("doubts a forgotten height on high ground", () => {
    const delays = inventedDelays();
    const plateau = openForecast(forecastBytes({ ...delays, ground: delays.ground.map(() => 3600) }));
    expect(codes(plateau.rangeError({ ...ZENITH, height: undefined }))).toEqual(["below-terrain"]);
    expect(codes(plateau.rangeError({ ...ZENITH, height: 3500 }))).toEqual([]);
  });

  it.each([
    [{ date: at(6) + 1 }, "date", /covers 2026-12-20T00:00:00.000Z to 2026-12-20T06:00:00.000Z/],
    [{ date: at(0) - 1 }, "date", /covers 2026-12-20T00:00/],
    [{ date: undefined, month: 12 }, "date", /date is missing, and forecast needs it/],
    [{ longitude: undefined }, "longitude", /is missing/],
    [{ height: 30_001 }, "height", /covers -500 m to 30000 m/],
    [{ elevation: 2.9 }, "elevation", /covers 3 to 90/],
  ])("refuses %j", (change, parameter, detail) => {
    expect(faultsOf(() => gfs.rangeError({ ...ZENITH, ...change }))).toEqual([
      { parameter, detail: expect.stringMatching(detail) },
    ]);
  });

  it("says so where no forecast is set up", () => {
    expect(() => rangeError({ ...ZENITH, model: "forecast" })).toThrow(/no forecast is set up/);
  });

  it("answers from one tile as from the file, up to its edges and no further", () => {
    const tile = openForecast(tileBytes(BYTES, 47, 17));
    for (const place of [{}, { latitude: 50, longitude: 20 }, { latitude: 47.3, longitude: 19.9 }]) {
      expect(tile.rangeError({ ...ZENITH, ...place }).rangeError).toBeCloseTo(
        gfs.rangeError({ ...ZENITH, ...place }).rangeError,
        12,
      );
    }
    expect(() => tile.rangeError({ ...ZENITH, latitude: 50.001 })).toThrow(/outside this tile/);
  });

  it("fails on a damaged tile, and still serves the others", () => {
    expect(() => damaged().rangeError(ZENITH)).toThrow(ForecastError);
    expect(damaged().rangeError({ ...ZENITH, latitude: 0 }).model).toBe("forecast");
  });

  it.each([undefined, "text", {}])("cannot be opened from %j", (bytes) => {
    expect(() => openForecast(bytes)).toThrow(ForecastError);
  });
});

describe("the forecast's sigma", () => {
  const fine = open({ spacing: 1, hours: [0, 6, 240] });
  const sigma = (change, forecast = fine) => forecast.rangeError({ ...ZENITH, date: at(0), ...change }).sigma;

  it("is GFS's measured error at the ground: 0.49 cm for a wet delay of 3 cm, 2.09 for 32, and 0.26 hydrostatic", () => {
    for (const [latitude, longitude, wet, measured] of [
      [-90, 0, 0.03, 0.0049],
      [0, 0, 0.32, 0.0209],
    ]) {
      const delays = inventedDelays({ spacing: 1, hours: [0] });
      const level = openForecast(forecastBytes({ ...delays, ground: delays.ground.map(() => 0) }));
      expect(inventedZenith(latitude, longitude, 0, at(0)).wet).toBeCloseTo(wet, 9);
      // The file's own 2.4 mm is the third part.
      expect(sigma({ latitude, longitude, height: 0 }, level)).toBeCloseTo(Math.hypot(measured, 0.0026, 0.0024), 4);
    }
  });

  it("falls with height, and grows with lead time, between distant steps and on a coarse grid", () => {
    expect(sigma({ height: 3000 })).toBeLessThan(sigma());
    expect(sigma({ height: 10_000 })).toBeLessThan(0.003);
    // 240 hours on, the invented weather is what it was.
    const climate = rangeError({ ...ZENITH, model: "climate" }).sigma;
    expect(sigma()).toBeLessThan(climate / 2);
    expect(sigma({ date: at(240) })).toBeGreaterThan(0.9 * climate);
    expect(sigma({ date: at(120) })).toBeGreaterThan(sigma({ date: at(240) }));
    expect(sigma({}, gfs)).toBeGreaterThan(sigma());
  });
});

describe("the parts of the forecast's sigma", () => {
  const delays = inventedDelays({ spacing: 1, hours: [0, 6, 12, 18, 24] });
  const over = (ground, source = "gfs") =>
    openForecast(forecastBytes({ ...delays, source, ground: delays.ground.map(() => ground) }));
  const lowland = over(0);
  const sigma = (change, forecast = lowland) => forecast.rangeError({ ...ZENITH, date: at(0), ...change }).sigma;

  it.each([
    [12, 0.17],
    [24, 0.29],
  ])("grow by hour %d by %d of climate's spread, as GFS does against its later analyses", (hours, measured) => {
    const date = at(hours);
    const fresh = openForecast(forecastBytes({ ...delays, run: date, steps: [delays.steps[hours / 6]] }));
    const aged = openForecast(forecastBytes({ ...delays, steps: [delays.steps[hours / 6]] }));
    const added = Math.sqrt(sigma({ date }, aged) ** 2 - sigma({ date }, fresh) ** 2);
    expect(added / sigma({ date, model: "climate" })).toBeCloseTo(measured, 2);
  });

  it("cover the 2.4 mm that the ascents show at 10 km", () => {
    expect(sigma({ height: 10_000 })).toBeGreaterThan(0.0024);
  });

  it("take a barometer's error for the hydrostatic part: at 15 km, the 0.4 mm of the ascents for GFS's 1.6", () => {
    const pressure = inventedZenith(45, 15, 15_000, at(0)).hydrostatic / 0.0022768;
    expect(sigma({ height: 15_000 })).toBeGreaterThan(0.0015);
    expect(sigma({ height: 15_000, pressure })).toBeLessThan(0.0006);
  });

  it("count heights from the ground: a VMF grid is as good as GFS on its plateau, and worse 4 km above a plain", () => {
    const height = 4000;
    expect(sigma({ height }, over(height, "vmf3"))).toBe(sigma({ height }, over(height)));
    expect(sigma({ height }, over(0, "vmf3"))).toBeGreaterThan(1.5 * sigma({ height }));
    // Air under the ground is only inferred.
    expect(sigma({ height: 2000 }, over(4000))).toBeGreaterThan(1.2 * sigma({ height: 2000 }, over(2000)));
  });

  it("give a plateau the error of the ground, which is 0.49 cm for a wet delay of 3 cm, and not that of free air", () => {
    const place = { latitude: 0, longitude: 0, height: 5208 };
    expect(inventedZenith(0, 0, place.height, at(0)).wet).toBeCloseTo(0.03, 4);
    // The two hydrostatic errors, of 2.6 and 2.4 mm at sea level, have each fallen with the root of the delay.
    expect(sigma(place, over(place.height))).toBeCloseTo(Math.hypot(0.0049, 0.00187, 0.0017), 4);
  });

  it("include a gradient of 0.6 mm with a zenithDelay, and less of it with an azimuth", () => {
    const given = { elevation: 5, zenithDelay: lowland.rangeError({ ...ZENITH, date: at(0) }).rangeError };
    // Chen and Herring's factor is 92.4 at 5°.
    expect(sigma(given)).toBeCloseTo(0.0006 * 92.4, 2);
    expect(sigma({ ...given, azimuth: 30 })).toBeLessThan(0.8 * sigma(given));
    expect(sigma({ ...given, model: "climate" })).toBeGreaterThan(sigma(given));
    expect(sigma({ ...given, model: "climate", azimuth: 30 })).toBe(sigma({ ...given, model: "climate" }));
  });
});

describe("between two runs", () => {
  const earlier = inventedDelays({ hours: [0, 3] });
  const later = inventedDelays({ source: "vmf3", offset: 2.5, run: at(9), hours: [0, 3], wetFactor: 1.2 });
  const joined = openForecast([forecastBytes(earlier), forecastBytes(later)]);
  const numbers = (date) => {
    const answer = joined.rangeError({ ...NODE, date, elevation: 5, azimuth: 60 });
    return [
      answer.rangeError,
      answer.sigma,
      answer.mapping.hydrostatic,
      answer.mapping.wet,
      1000 * answer.gradient.east,
    ];
  };

  it.each([3, 9])("nothing steps at hour %d, though the source and its mapping change", (hours) => {
    const [before, after] = [-1, 1].map((by) => numbers(at(hours) + by));
    for (const [i, value] of before.entries()) expect(after[i]).toBeCloseTo(value, 6);
  });

  it("the zenith delay goes linearly from one to the other", () => {
    const [from, third, to] = [3, 5, 9].map((hours) => joined.rangeError({ ...ZENITH, date: at(hours) }).rangeError);
    expect(third).toBeCloseTo(from + (to - from) / 3, 12);
  });
});

describe("high above a VMF grid's ground", () => {
  const vmf = open({ source: "vmf3", offset: 2.5 });

  it.each([16_000, 30_000])("the answer at %d m is climate's, and so is its sigma", (height) => {
    const [own, climate] = ["forecast", "climate"].map((model) =>
      vmf.rangeError({ ...NODE, height, model, elevation: 5 }),
    );
    expect(own.rangeError).toBeCloseTo(climate.rangeError, 12);
    expect(own.sigma).toBeCloseTo(climate.sigma, 12);
  });

  it("GFS, which knows the upper air, keeps its own", () => {
    const { hydrostatic } = gfs.rangeError({ ...ZENITH, height: 16_000 }).zenith;
    expect(hydrostatic).toBeCloseTo(inventedZenith(45, 15, 16_000, at(3)).hydrostatic, 4);
  });
});

describe("auto", () => {
  const CASES = [
    ["a place and a covered date", {}, "forecast"],
    [
      "ECEF",
      { latitude: undefined, longitude: undefined, height: undefined, x: 4_085_900, y: 1_202_500, z: 4_731_900 },
      "forecast",
    ],
    ["a date beyond the span", { date: at(7) }, "climate", "no-forecast"],
    ["a month", { date: undefined, month: 7 }, "climate"],
    ["a latitude alone", { longitude: undefined }, "unb3m"],
    ["a latitude alone, too high for unb3m", { longitude: undefined, height: 15_001 }, "crpl"],
    ["no position", { latitude: undefined, longitude: undefined }, "crpl"],
    ["a height over 30 km", { height: 30_001 }, "crpl", "no-forecast"],
  ];

  it.each(CASES)("with %s", (_, change, model, warning) => {
    const query = { ...NODE, elevation: 5, ...change };
    const answer = gfs.rangeError({ ...query, model: "auto" });
    const direct = gfs.rangeError({ ...query, model, elevationType: "geometric" });
    expect({ ...answer, warnings: codes(answer) }).toEqual({
      ...direct,
      warnings: [warning ?? [], codes(direct)].flat(),
    });
  });

  it.each(CASES)("with %s and no forecast set up, does not warn of one", (_, change, model) => {
    const answer = rangeError({ ...NODE, elevation: 5, ...change, model: "auto" });
    expect(answer.model).toBe(model === "forecast" ? "climate" : model);
    expect(codes(answer)).not.toContain("no-forecast");
    expect(answer).not.toHaveProperty("forecast");
  });

  it.each([
    ["a damaged tile", damaged(), /damaged/],
    ["another place's tile", openForecast(tileBytes(BYTES, 0, 0)), /outside this tile/],
  ])("falls back from %s, and says why", (_, forecast, why) => {
    expect(forecast.rangeError({ ...ZENITH, model: "auto" })).toMatchObject({
      model: "climate",
      warnings: [{ code: "no-forecast", detail: expect.stringMatching(why) }],
    });
  });

  it.each([
    ["half a set, when it falls back", { date: at(7) }, { temperature: 10 }],
    ["the rest of half a set", { date: at(7), pressure: 960 }, { humidity: 50 }],
    ["a balloon's pressure above 30 km", { height: 35_000 }, { pressure: 6 }],
    ["a balloon's full set there", { height: 35_000 }, { pressure: 6, temperature: -40, humidity: 5 }],
    ["what may be the ground's", { height: 3000, groundHeight: 200 }, { pressure: 990, temperature: 10, humidity: 50 }],
  ])("leaves out, with a warning, weather that the chosen model cannot use: %s", (_, site, weather) => {
    const query = { ...ZENITH, ...site, model: "auto" };
    const answer = gfs.rangeError({ ...query, ...weather });
    expect(answer.rangeError).toBe(gfs.rangeError(query).rangeError);
    expect(answer.warnings).toContainEqual(
      expect.objectContaining({
        code: "unused-input",
        detail: expect.stringContaining(Object.keys(weather)[0]),
      }),
    );
  });

  it("takes apparent elevations when told", () => {
    const query = { elevation: 5, elevationType: "apparent" };
    // An independent trace's figure for 5° and 324.8 N units.
    expect(rangeError({ ...query, model: "auto" }).rangeError).toBeCloseTo(25.7821, 3);
  });

  it.each([
    [{ latitude: 91 }, "latitude"],
    [{ date: "soon" }, "date"],
    [{ height: 50_001 }, "height"],
    [{ elevation: 1 }, "elevation"],
  ])("does not hide the fault in %j behind a lesser model", (change, parameter) => {
    const faults = faultsOf(() => gfs.rangeError({ ...ZENITH, ...change, model: "auto" }));
    expect(faults.map((fault) => fault.parameter)).toEqual([parameter]);
  });
});
