import { describe, expect, test } from "vitest";
import { inventedDelays } from "../../scripts/support/invented-atmosphere.ts";
import { wyomingCsv } from "../../scripts/support/wyoming-csv.ts";
import { QueryError, rangeError } from "../../src/index.ts";
import { openProfile } from "../../src/profile.ts";
import { inventedLevels, LAUNCH, soundingText } from "../support/soundings.ts";

const HOUR = 3_600_000;
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const open = (levels?) => openProfile(soundingText(levels));
const changed = (which, change) => inventedLevels().map((level) => (which(level) ? { ...level, ...change } : level));
const NO_LAUNCH_HEIGHT = changed(({ type }) => type === "21", { height: undefined });
const DRY = { humidity: undefined, depression: undefined };

/** The CRPL Reference Atmosphere 1958, from the report's section 2. */
function crplTable(surface, top, step) {
  const kilometre = surface - 7.32 * Math.exp(0.005577 * surface);
  const at = (km) => {
    if (km <= 1) return surface + (kilometre - surface) * km;
    return km <= 9 ? kilometre * (105 / kilometre) ** ((km - 1) / 8) : 105 * Math.exp(-0.1424 * (km - 9));
  };
  const heights = Array.from({ length: top / step + 1 }, (_, i) => i * step);
  return ["height,refractivity", ...heights.map((height) => `${height},${at(height / 1000).toFixed(4)}`)].join("\n");
}

describe("a table of refractivity", () => {
  test.each([
    [313, 30_000, 100],
    [380, 12_000, 250],
    [260, 120_000, 50],
  ])("of the CRPL atmosphere for %s N units, up to %s m, gives crpl's values", (refractivity, top, step) => {
    const table = openProfile(crplTable(refractivity, top, step));
    for (const elevationType of ["apparent", "geometric"]) {
      for (const height of [0, 3000, 15_000]) {
        for (const elevation of [3, 5, 20, 90]) {
          const query = { elevation, elevationType, height };
          const expected = rangeError({ ...query, model: "crpl", refractivity, groundHeight: 0 }).rangeError;
          expect(Math.abs(table.rangeError(query).rangeError - expected)).toBeLessThan(0.002);
        }
      }
    }
  });

  test("has no two parts, and a larger sigma the lower it ends", () => {
    const answers = [40_000, 15_000, 6000].map((top) =>
      openProfile(crplTable(313, top, 500)).rangeError({ elevation: 30 }),
    );
    expect(answers[0]).not.toHaveProperty("zenith");
    expect(answers[0]).not.toHaveProperty("mapping");
    expect(answers.map(codes)).toEqual([[], ["sounding-incomplete"], ["sounding-incomplete"]]);
    expect(answers[1].sigma).toBeGreaterThan(2 * answers[0].sigma);
    expect(answers[2].sigma).toBeGreaterThan(2 * answers[1].sigma);
  });

  test("says that a ray is trapped, and names an elevation that is not", () => {
    const ducted = openProfile("height,refractivity\n0,380\n100,330\n1000,290\n9000,105\n30000,5.3");
    const site = ducted.createSite({ elevationType: "apparent" });
    // By Snell's law, cos e = (1.000330 · 6371100) / (1.000380 · 6371000), which is 0.4744°.
    expect(() => site.rangeError(0.47)).toThrow(/trapped in a duct up to 100 m.*from 0\.475°/);
    expect(() => site.rangeErrors([5, 0])).toThrow(QueryError);
    expect(() => site.sigma(0)).toThrow(/trapped/);
    expect(site.rangeError(0.475)).toBeGreaterThan(site.rangeError(1));
    expect(ducted.rangeError({ elevation: 0 }).rangeError).toBeGreaterThan(70);
  });

  test("says that no ray reaches a satellite", () => {
    const rising = openProfile("height,refractivity\n0,110\n100,420\n9000,105\n30000,5.3");
    expect(() => rising.rangeError({ elevation: 0 })).toThrow(/no ray .* reaches a satellite there/);
  });

  test.each([
    ["0,313\n1000,270\n3000,210", /too short: it ends on line 4 \(3000 m\)/],
    ["0,313\n5,170\n30,5", /too short.*height_km/],
    ["0,313\n1000,-4\n9000,105", /line 3 \(1000 m\) is impossible/],
    ["0,313\n1000,270\n9000,1520", /line 4 \(9000 m\) is impossible/],
    ["0,313\n1000,270\n1000,200\n9000,105", /line 4 \(1000 m\) repeats line 3/],
    ["8000,120\n9000,105\n20000,22", /line 2 \(8000 m\), is at a height that no ground has/],
  ])("is refused by its level: %j", (rows, message) => {
    expect(() => openProfile(`height,refractivity\n${rows}`)).toThrow(message);
  });
});

describe("a sonde's ascent", () => {
  test.each([
    ["IGRA 2", soundingText()],
    ["6,000 rounded levels", wyomingCsv(6000)],
  ])("has the zenith delays of the air that it flew through: %s", (_, text) => {
    const sounding = openProfile(text);
    for (const height of [200, 3000, 12_000, 40_000]) {
      const expected = inventedDelays(LAUNCH.latitude, LAUNCH.longitude, height, LAUNCH.date);
      const { zenith, rangeError } = sounding.rangeError({ elevation: 90, height });
      expect(Math.abs(zenith.hydrostatic - expected.hydrostatic)).toBeLessThan(0.001);
      expect(Math.abs(zenith.wet - expected.wet)).toBeLessThan(0.001);
      expect(rangeError).toBeCloseTo(zenith.hydrostatic + zenith.wet, 9);
    }
  });

  test("has a sigma for the air beside a low ray", () => {
    const site = open().createSite();
    const share = (elevation) => site.sigma(elevation) / site.rangeError(elevation);
    expect(share(0)).toBeGreaterThan(1.3 * share(90));
  });

  test("is launched at the file's height, or else at groundHeight, or else where the levels above put it", () => {
    const heightOf = (levels, query?) => open(levels).rangeError({ elevation: 90, ...query }).input.height;
    // 200 geopotential metres at 12.5°.
    expect(heightOf(inventedLevels())).toBe(200.5);
    expect(heightOf(NO_LAUNCH_HEIGHT, { groundHeight: 207 })).toBe(207);
    expect(Math.abs(heightOf(NO_LAUNCH_HEIGHT) - 200.5)).toBeLessThan(1);
    expect(codes(open().rangeError({ elevation: 90, groundHeight: 150 }))).toEqual(["unused-input"]);
    expect(() => heightOf(NO_LAUNCH_HEIGHT, { groundHeight: 500 })).toThrow(/groundHeight is 500 m, but .* at 20\d m/);
  });

  test("warns if it has no surface level", () => {
    const { input, warnings } = open(inventedLevels().slice(2)).rangeError({ elevation: 90 });
    expect(input.height).toBeGreaterThan(600);
    expect(warnings).toMatchObject([
      { code: "sounding-incomplete", detail: expect.stringMatching(/no usable surface level/) },
    ]);
  });

  test("needs groundHeight if it has no heights at all", () => {
    const sounding = open(changed(() => true, { height: undefined }));
    expect(() => sounding.rangeError({ elevation: 5 })).toThrow(/Give it as groundHeight/);
    const found = sounding.rangeError({ elevation: 5, groundHeight: 200.5 }).rangeError;
    expect(found).toBeCloseTo(open().rangeError({ elevation: 5 }).rangeError, 2);
  });

  test("serves an antenna a little under the launch, and refuses one far under it", () => {
    const at = (height) => open().rangeError({ elevation: 90, height });
    const expected = inventedDelays(LAUNCH.latitude, LAUNCH.longitude, 120, LAUNCH.date);
    expect(Math.abs(at(120).rangeError - expected.hydrostatic - expected.wet)).toBeLessThan(0.001);
    expect([at(190), at(120)].map(codes)).toEqual([[], ["below-launch"]]);
    expect(() => at(0)).toThrow(/more than 100 m under the sounding's launch/);
  });

  test.each([
    ["ends at 400 hPa", inventedLevels().filter(({ pressure }) => pressure >= 400), /ends at 400 hPa/],
    ["has a gap above 400 hPa", inventedLevels().filter(({ pressure }) => pressure >= 400 || pressure < 90), /400 hPa/],
    ["loses its humidity", changed(({ pressure }) => pressure < 800, DRY), /no humidity from 800 hPa up/],
    ["has a gap in its humidity", changed(({ pressure }) => pressure < 925 && pressure > 500, DRY), /925 hPa to 500/],
  ])("is continued if it %s, with a warning and a sigma that covers the change", (_, levels, message) => {
    const [whole, cut] = [open(), open(levels)].map((sounding) => sounding.rangeError({ elevation: 5 }));
    expect(whole.warnings).toEqual([]);
    expect(cut.warnings).toMatchObject([{ code: "sounding-incomplete", detail: expect.stringMatching(message) }]);
    expect(Math.abs(cut.rangeError - whole.rangeError)).toBeLessThan(3 * Math.sqrt(cut.sigma ** 2 - whole.sigma ** 2));
  });

  test.each([
    [inventedLevels().filter(({ pressure }) => pressure >= 700), /too short: it ends on line 9 \(700 hPa\)/],
    [changed(({ pressure }) => pressure === 850, { temperature: 75 }), /line 6 \(850 hPa\) is impossible.*75 °C/],
    [changed(({ pressure }) => pressure === 850, { humidity: 140 }), /line 6 \(850 hPa\) is impossible.*140 %/],
    [changed(({ pressure }) => pressure === 850, { height: 2500 }), /line 6 \(850 hPa\) has a height of 2500 m/],
    [changed(() => true, DRY), /No level .* has a humidity/],
    [changed(() => true, { temperature: undefined }), /No level has both/],
  ])("is refused by its level: %#", (levels, message) => {
    expect(() => open(levels)).toThrow(message);
  });

  test("warns of a place or a date that is far from it, and widens its sigma", () => {
    const at = (query) => open().rangeError({ elevation: 90, ...query });
    const near = at({ latitude: -12.4, longitude: 282.75, date: LAUNCH.date + HOUR });
    const [far, late] = [at({ latitude: -17, longitude: -77.25 }), at({ date: LAUNCH.date + 24 * HOUR })];
    expect([near, far, late].map(codes)).toEqual([[], ["sounding-far"], ["sounding-date"]]);
    expect(far.warnings[0].detail).toMatch(/500 km/);
    expect(Math.min(far.sigma, late.sigma)).toBeGreaterThan(2 * near.sigma);
    expect(far.rangeError).toBe(near.rangeError);
  });
});

describe("a file of several ascents", () => {
  const damp = (share) => inventedLevels().map((level) => ({ ...level, humidity: share * level.humidity }));
  const on = (hour, levels) => soundingText(levels, { time: `2026 12 20 ${hour} 9999` });
  const [first, second] = [on("00", damp(0.5)), on("12", damp(1))];
  const windOnly = on(
    "06",
    changed(() => true, { temperature: undefined }),
  );
  const short = on("23", inventedLevels().slice(0, 3));
  const file = openProfile(second + first + windOnly + short);
  const at = (hours) => file.rangeError({ elevation: 5, date: Date.UTC(2026, 11, 20) + hours * HOUR }).rangeError;
  const alone = (text) => openProfile(text).rangeError({ elevation: 5 }).rangeError;

  test("gives the nearest that has temperatures, within 6 hours", () => {
    expect([-6, 5.9, 6.1, 17].map(at)).toEqual([first, first, second, second].map(alone));
    expect(file.reading().join(" ")).toMatch(/IGRA 2: 4 ascents.*2026-12-20T00:00Z at ZZM00012345.*2026-12-20T12:00Z/);
  });

  test("refuses a date that picks none, or a bad one", () => {
    expect(() => at(-6.01)).toThrow(/no ascent is within 6 hours. The nearest is that of 2026-12-20T00:00Z/);
    expect(() => at(22)).toThrow(/ascent of 2026-12-20T23:00Z.*too short/);
    expect(() => file.rangeError({ elevation: 5 })).toThrow(/date is missing/);
  });

  test("must be one station's", () => {
    expect(() => openProfile(first + soundingText(undefined, { station: "ZZM00099999" }))).toThrow(/several stations/);
  });
});
