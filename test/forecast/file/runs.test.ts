// Files of several runs, of a region, and of a long run. Expected delays are the invented atmosphere's closed form.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { writeForecastFile } from "../../../src/cli/forecast-output.ts";
import { cutRun } from "../../../src/forecast/file/cut.ts";
import { tileCache } from "../../../src/forecast/file/file-run.ts";
import { ForecastFile } from "../../../src/forecast/file/forecast-file.ts";
import { encodeForecast } from "../../../src/forecast/file/write.ts";
import { ForecastError, openForecast } from "../../../src/forecast.ts";
import { folder } from "../../cli/tropo.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays, inventedZenith } from "../../support/forecasts.ts";

const ALPS = { south: 44, west: 5, north: 50, east: 17 };
const inMemory = (bytes) => new ForecastFile((at, length) => bytes.subarray(at, at + length), bytes.length);
const dateAt = (hour) => new Date(INVENTED_RUN + hour * HOUR);
const alps = (hour, options) =>
  inventedDelays({ run: INVENTED_RUN + hour * HOUR, area: ALPS, spacing: 1, hours: [0, 3, 6], ...options });
const same = (a, b) => Buffer.compare(a, b) === 0;

describe.each([
  ["inside one tile", { south: 46, west: 6, north: 48, east: 9 }, 0.25],
  ["ending on tiles' edges", { south: 40, west: 5, north: 50, east: 15 }, 1],
  ["across 0°", { south: 48.1, west: -5.1, north: 52.3, east: 2.2 }, 0.7],
  ["across 0°, counted from the east", { south: -3, west: 354.9, north: 3, east: 365.1 }, 0.7],
  ["across 180°", { south: -20, west: 176, north: -14, east: 184 }, 1],
  ["around a pole", { south: 80, west: 0, north: 90, east: 360 }, 2],
  ["with both ends in one tile", { south: -90, west: 3, north: -84, east: 361 }, 2],
])("a region %s", (_, area, spacing) => {
  const forecast = openForecast(forecastBytes(inventedDelays({ area, spacing })));
  const { south, west, north, east } = area;
  const within = (longitude) => (longitude > 360 ? longitude - 360 : longitude);
  const query = (latitude, longitude) => ({ latitude, longitude, height: 700, date: dateAt(3), elevation: 90 });

  test("answers on its edges and inside", () => {
    for (const latitude of [south, (2 * south + north) / 3, north]) {
      for (const longitude of [west, west + 0.4, (west + east) / 2, east - 0.4, east].map(within)) {
        const { hydrostatic, wet } = inventedZenith(latitude, longitude, 700, dateAt(3).getTime());
        const answer = forecast.rangeError({ ...query(latitude, longitude), azimuth: 40 });
        expect(answer.rangeError).toBeCloseTo(hydrostatic + wet, 3.5);
        expect(Math.hypot(answer.gradient.north, answer.gradient.east)).toBeLessThan(0.001);
      }
    }
  });

  test("refuses a place just outside, where auto falls back", () => {
    const places = [query(south > -90 ? south - 0.01 : north + 0.01, west)];
    if (east - west < 360) places.push(query(south, west - 0.01), query(north, within(east + 0.01)));
    for (const place of places) {
      expect(() => forecast.rangeError(place)).toThrow(`area, which is latitudes ${south} to ${north} and `);
      const answer = forecast.rangeError({ ...place, model: "auto" });
      expect([answer.model, answer.warnings.map(({ code }) => code)]).toEqual([
        "climate",
        expect.arrayContaining(["no-forecast"]),
      ]);
    }
  });
});

test("an area's longitudes are given from −180 to 180", () => {
  const forecast = openForecast(forecastBytes(inventedDelays({ area: { south: 0, west: 170, north: 5, east: 190 } })));
  expect(() => forecast.createSite({ latitude: 2, longitude: 0, date: dateAt(0) })).toThrow("longitudes 170 to -170.");
});

describe("a file of several runs", () => {
  const runs = [alps(0), alps(6, { wetFactor: 1.2, source: "vmf3" }), alps(48)];
  const bytes = forecastBytes(runs);
  const forecast = openForecast(bytes);
  const at = (hour, from = forecast) =>
    from.rangeError({ latitude: 47, longitude: 8, height: 0, elevation: 5, azimuth: 30, date: dateAt(hour) });

  test("goes linearly from one run's last step to the next run's first, and names the run that had started", () => {
    const wet = (hour) => inventedZenith(47, 8, 0, dateAt(hour).getTime()).wet;
    expect(at(4).zenith.wet).toBeCloseTo((2 * wet(3) + 1.2 * wet(6)) / 3, 4);
    expect([5.999, 6].map((hour) => at(hour).forecast)).toEqual([
      { source: "gfs", run: dateAt(0).toISOString() },
      { source: "vmf3", run: dateAt(6).toISOString() },
    ]);
  });

  test.each([3, 6])("has no jump at hour %i, in the delay or its sigma", (hour) => {
    const [before, after] = [-1, 1].map((ms) => at(hour + ms / HOUR));
    expect(after.rangeError).toBeCloseTo(before.rangeError, 6);
    expect(after.sigma).toBeCloseTo(before.sigma, 6);
  });

  test("says what it covers", () => {
    const [a, b, c, d] = [0, 12, 48, 54].map((hour) => dateAt(hour).toISOString());
    const covers = [
      { from: a, to: b },
      { from: c, to: d },
    ];
    expect(forecast).toMatchObject({ source: "gfs", run: c, from: a, to: d, covers });
    expect(() => at(20)).toThrow(`covers ${a} to ${b}, and ${c} to ${d}.`);
  });

  test("answers as its runs do in separate files, in any order", () => {
    const apart = openForecast(runs.toReversed().map((run) => forecastBytes(run)));
    for (const hour of [0, 4, 7, 50]) expect(at(hour, apart)).toEqual(at(hour));
  });

  test("is refused if it is cut, even between two runs", () => {
    const first = inMemory(bytes).summary.runs[0].byteLength;
    for (const length of [first - 1, first, first + 1, first + 100, bytes.length - 1]) {
      expect(() => inMemory(bytes.subarray(0, length))).toThrow(/cut short/);
    }
  });
});

test("a source that describes itself needs no new reader, and one that does not is never written", () => {
  const traits = { upperAir: true, looksAhead: true, credit: "Invented." };
  const answerOf = (delays) =>
    openForecast(forecastBytes(delays)).rangeError({ latitude: 47, longitude: 8, elevation: 5, date: dateAt(2) });
  const { rangeError, sigma } = answerOf(alps(0));
  expect(answerOf({ ...alps(0), source: "ifs", traits })).toMatchObject({
    rangeError,
    sigma,
    forecast: { source: "ifs" },
  });
  for (const change of [{ source: "ifs" }, { source: "=cmd()", traits }]) {
    expect(() => encodeForecast({ ...alps(0), ...change })).toThrow(/does not describe its source/);
  }
});

test("tiles of one run, given apart, each answer in their own box", () => {
  const [run] = inMemory(forecastBytes(alps(0))).runs;
  const forecast = openForecast([1945, 1946].map((index) => run.tileBytes(index)));
  const ask = (longitude) => forecast.rangeError({ latitude: 47, longitude, date: dateAt(1), elevation: 5 }).model;
  expect([ask(8), ask(13)]).toEqual(["forecast", "forecast"]);
  expect(() => ask(16)).toThrow(/outside this tile/);
});

test("a long run's tile is read whole once, and then a few steps at a time", () => {
  const hours = Array.from({ length: 38 }, (_, i) => 3 * i);
  const bytes = forecastBytes(alps(0, { hours }));
  const lengths = [];
  const read = (at, length) => {
    lengths.push(length);
    return bytes.subarray(at, at + length);
  };
  const [run] = new ForecastFile(read, bytes.length, tileCache(0)).runs;
  for (const hour of [0, 35.9, 36, 37, 72, 108, 109, 111]) {
    const date = dateAt(hour).getTime();
    expect(run.loadedTile(1945, date).zenithAt(47, 8, 0, date).wet).toBeCloseTo(
      inventedZenith(47, 8, 0, date).wet,
      3.5,
    );
  }
  const [, whole, ...windows] = lengths;
  expect(whole).toBe(run.header.rangeOf(1945).length);
  expect(Math.max(...windows)).toBeLessThan(whole / 5);
});

describe.each([
  ["global", (hours) => inventedDelays({ hours, spacing: 30 }), 1],
  ["regional", (hours) => alps(0, { hours }), 2],
])("a %s run", (_, delaysAt, formatVersion) => {
  const whole = forecastBytes(delaysAt([0, 3, 6]));
  const [first] = inMemory(forecastBytes([delaysAt([0, 3, 6]), alps(6)])).runs;

  test(`comes out of a file of several as the same file of version ${formatVersion}`, () => {
    const { header, parts } = first.encoded();
    expect(header.formatVersion).toBe(formatVersion);
    expect(same(Buffer.concat([...parts]), whole)).toBe(true);
  });

  test("that is cut down is the file of those steps", async () => {
    const parts = [];
    for await (const part of (await cutRun(first.header, first.read, first.times.slice(1))).parts) parts.push(part);
    expect(same(Buffer.concat(parts), forecastBytes(delaysAt([3, 6])))).toBe(true);
    await expect(cutRun(first.header, first.read, [first.times[0], first.times[2]])).rejects.toThrow(ForecastError);
  });

  test("is the same when it is written a step at a time, alone or among others", async () => {
    const path = join(folder(), "out");
    const steps = [0, 3, 6].map((hour) => delaysAt([hour]));
    await writeForecastFile(path, steps);
    expect(same(readFileSync(path), whole)).toBe(true);
    const summary = await writeForecastFile(path, [...steps, alps(6), first]);
    const expected = forecastBytes([delaysAt([0, 3, 6]), alps(6), delaysAt([0, 3, 6])]);
    expect(same(readFileSync(path), expected)).toBe(true);
    expect(summary).toMatchObject({ id: inMemory(expected).summary.id, byteLength: expected.length });
  });
});

test.each([
  [[], /no steps/],
  [[alps(0), alps(0, { hours: [9], spacing: 2 })], /different grids/],
  [[alps(0), alps(0)], /order of time/],
])("pieces that make no file leave the old one as it was (%#)", async (pieces, message) => {
  const path = join(folder({ out: "old" }), "out");
  await expect(writeForecastFile(path, pieces)).rejects.toThrow(message);
  expect(readFileSync(path, "utf8")).toBe("old");
});
