// A series is checked against single answers, which reach their delays by another path, and against published numbers.
import { describe, expect, it } from "vitest";
import { delayFrom } from "../../scripts/support/series-formula.ts";
import { encodeSeries } from "../../src/formats/series.ts";
import { QueryError, rangeError } from "../../src/index.ts";
import { NO_DATA } from "../../src/service/data.ts";
import { seriesFor } from "../../src/service/series/series.ts";

const VIENNA = { latitude: 48.2, longitude: 16.4, height: 156 };
const DAY = { from: "2026-12-20T00:00Z", to: "2026-12-21T00:00Z" };
const series = (query) => seriesFor({ ...VIENNA, ...DAY, ...query }, NO_DATA);
const sent = (query) => JSON.parse(encodeSeries(series(query), "json"));
const times = (query) => series(query).epochs.map(({ date }) => date.slice(11, 19));

function faultsOf(query) {
  try {
    series(query);
  } catch (error) {
    if (error instanceof QueryError) return error.errors;
    throw error;
  }
  throw new Error("It was not refused.");
}

describe("the formula", () => {
  const cases = [
    ...[-500, 0, 3000, 12_000, 30_000].map((height) => ["climate", height]),
    ...[-500, 2000, 8000, 15_000].map((height) => ["unb3m", height]),
    ...[0, 11_000].map((height) => ["saastamoinen", height]),
  ];

  it.each(cases)("gives %s at %d m within 1 mm from 3° up, after rounding", (model, height) => {
    for (const latitude of [-90, -33.9, 0, 61]) {
      const place = { model, latitude, longitude: 100, height };
      const [epoch] = sent({ ...place, to: DAY.from }).epochs;
      for (const elevation of [3, 4, 5, 7, 15, 30, 90]) {
        const answer = rangeError({ ...place, elevation, date: epoch.date });
        expect(Math.abs(delayFrom(epoch, elevation) - answer.rangeError)).toBeLessThan(0.001);
      }
      expect(epoch.sigma).toBeCloseTo(rangeError({ ...place, elevation: 90, date: epoch.date }).sigma, 3.9);
    }
  });

  it("finds Niell's own wet coefficients at 45°", () => {
    // Niell (1996), table 4.
    const [{ aw, bw, cw }] = series({ model: "unb3m", latitude: 45 }).epochs;
    expect([aw / 5.8118019e-4, bw / 1.4572752e-3, cw / 4.3908931e-2]).toEqual(Array(3).fill(expect.closeTo(1, 5)));
  });

  it.each([
    [{}, 150],
    [{ heightReference: "ellipsoid" }, 150],
    [{ height: 30_000 }, -150],
    [{ units: "ft" }, 500],
  ])("follows a climb, given %o", (more, climb) => {
    const place = { ...VIENNA, model: "climate", ...more };
    const [epoch] = sent(place).epochs;
    const answer = rangeError({ ...place, height: place.height + climb, elevation: 90, date: epoch.date });
    expect(delayFrom(epoch, 90, undefined, climb)).toBeCloseTo(answer.rangeError, 3);
  });

  it("has the same scales however the position is given", () => {
    const ecef = { x: 4_085_900, y: 1_202_500, z: 4_731_900 };
    const { position } = rangeError({ ...ecef, model: "climate", elevation: 90 });
    const scales = (query) => [series(query).epochs[0].hydrostaticScale, series(query).epochs[0].wetScale];
    const expected = scales(position).map((scale) => expect.closeTo(scale, 0));
    expect(scales({ latitude: undefined, longitude: undefined, height: undefined, ...ecef })).toEqual(expected);
    const inFeet = scales({ ...position, height: `${position.height}m`, units: "ft" });
    expect(inFeet.map((scale) => scale * 0.3048)).toEqual(expected);
  });
});

describe("the epochs", () => {
  it("are an hour apart by default, with both ends", () => {
    expect(series({})).toMatchObject({ units: "m", forecasts: [], warnings: [], input: { ...VIENNA, step: "1h" } });
    expect(series({}).epochs.map(({ model }) => model)).toEqual(Array(25).fill("climate"));
  });

  it("end at `to` even between two steps", () => {
    expect(times({ to: "2026-12-20T01:10Z", step: "30min" })).toEqual(["00:00:00", "00:30:00", "01:00:00", "01:10:00"]);
    expect(times({ to: DAY.from })).toEqual(["00:00:00"]);
  });

  it.each(["90min", "1.5h", "5400 S"])("take a step of %s, and dates in any form", (step) => {
    const span = { from: new Date(DAY.from), to: Date.parse("2026-12-20T03:00Z") / 1000, step };
    expect(times(span)).toEqual(["00:00:00", "01:30:00", "03:00:00"]);
    expect(series(span).input.step).toBe("90min");
  });
});

it.each([
  [{ from: undefined }, "from", /from is missing/],
  [{ to: "tomorrow" }, "to", /to is "tomorrow", which is not a date/],
  [{ to: "2026-12-19" }, "to", /before from/],
  [{ step: 30 }, "step", /with its unit/],
  [{ step: "-1h" }, "step", /with its unit/],
  [{ step: "0h" }, "step", /at least 1s/],
  [{ step: "1s", to: "2199-01-01" }, "step", /would have \d+ epochs, but may have at most 110000/],
  [{ model: "mops" }, "model", /cannot give. Use auto, forecast, climate, unb3m or saastamoinen/],
  [{ model: "altshuler" }, "model", /cannot give/],
  [{ model: "forecast" }, "model", /no forecast is set up/],
  [{ latitude: undefined }, "latitude", /latitude is missing/],
  [{ longitude: undefined, height: 20_000 }, "longitude", /crpl.*Give the longitude/],
  [{ height: 31_000 }, "height", /crpl.*30000 m/],
  [{ elevation: 5 }, "elevation", /every satellite/],
  [{ azimuth: 5 }, "azimuth", /every satellite/],
  [{ date: DAY.from }, "date", /from and to/],
  [{ pressure: 990 }, "pressure", /one time only/],
  [{ zenithDelay: 2.4 }, "zenithDelay", /one time only/],
  [{ baseDelay: 2.4, baseLatitude: 48, baseLongitude: 16, baseHeight: 200 }, "baseDate", /baseDate is missing/],
  [{ elevationType: "apparent" }, "elevationType", /geometric/],
  [{ steps: "1h" }, "steps", /Did you mean step/i],
])("refuses %o", (query, parameter, detail) => {
  expect(faultsOf(query)).toEqual([{ parameter, detail: expect.stringMatching(detail) }]);
});

it("writes a day at steps of 3 hours as under 2 KB of plain decimals", () => {
  const csv = encodeSeries(series({ step: "3h" }), "csv");
  const [header, ...rows] = csv.split("\r\n");
  expect(header).toBe("date,model,hydrostatic,wet,sigma,ah,bh,ch,aw,bw,cw,north,east,hydrostaticScale,wetScale");
  expect(rows).toEqual([...Array(9).fill(expect.stringMatching(/^[\d:T.-]{23}Z,climate(,-?[\d.]+){13}$/)), ""]);
  expect(csv.length).toBeLessThan(2000);
});
