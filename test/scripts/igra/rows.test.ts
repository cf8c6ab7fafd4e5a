import { describe, expect, test } from "vitest";
import { ascentOf, COLUMNS } from "../../../scripts/igra/rows.ts";
import { inventedDelays } from "../../../scripts/support/invented-atmosphere.ts";
import { parseHeader, parseLevel } from "../../../src/soundings/igra.ts";
import { inventedLevels, LAUNCH, levelOf, soundingText } from "../../support/soundings.ts";

const ALL_LEVELS = ["surface", "3000", "6000", "10000", "15000", "20000", "25000", "30000"];

/** The rows as objects, or the reason why there are none. */
function convert(levels, header?, stationHeight?) {
  const [first, ...lines] = soundingText(levels, header).trimEnd().split("\n");
  const ascent = ascentOf({ ...parseHeader(first), levels: lines.map(parseLevel) }, stationHeight);
  if (typeof ascent === "string") return ascent;
  return ascent.rows.map((row) => Object.fromEntries(row.split(",").map((cell, i) => [COLUMNS.split(",")[i], cell])));
}

/** The invented levels, with `change` made to those that `which` picks. */
function changed(which, change) {
  return inventedLevels().map((level) => (which(level) ? { ...level, ...change } : level));
}
const surface = ({ type }) => type === "21";
const every = () => true;
const above = (top) => (level) => level.pressure < top;
const DRY = { humidity: undefined, depression: undefined };

function expectNear(text, expected, tolerance) {
  expect(Math.abs(Number(text) - expected), `${text} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

test("an isothermal sounding has the delays of its closed form", () => {
  // At 0 °C, with q = q0 (p / p0)³, the hypsometric equation and the integral of Rüeger's refractivity are elementary.
  const [kelvin, p0, q0, dryGas, vapourGas, g0] = [273.15, 1000, 0.003, 287.054, 461.52, 9.80665];
  const humidityAt = (p) => q0 * (p / p0) ** 3;
  const heightAt = (p) => ((dryGas * kelvin) / g0) * (Math.log(p0 / p) + (0.6078 * (q0 - humidityAt(p))) / 3);
  const levels = Array.from({ length: 90 }, (_, i) => {
    const pressure = Math.round(100 * p0 * Math.exp(-i / 20)) / 100;
    const vapourPressure = (humidityAt(pressure) * pressure) / (0.622 + 0.378 * humidityAt(pressure));
    return levelOf({ pressure, height: heightAt(pressure), temperature: kelvin, vapourPressure }, i ? "20" : "21");
  });
  // Normal gravity is g0 at this latitude. It falls by 2 / 6,371 km with height.
  const rows = convert(levels, { latitude: 45.5425 });
  expect(rows.map(({ level }) => level)).toEqual(ALL_LEVELS);
  for (const row of rows) {
    const [z, p] = [Number(row.height_msl_m), Number(row.pressure_hpa)];
    const gravityAt = (rise) => g0 / (1 + (z + rise) / 6_371_000) ** 2;
    // The pressure's rounding is 2 m at 30 km, and that of the reported heights 0.5 m.
    expectNear(heightAt(p), z / (1 + z / 6_371_000), 2.5);
    // The air's centre of mass is one scale height up, and the vapour's a quarter of that.
    expectNear(row.zhd_m, (77.689e-6 * dryGas * p) / gravityAt(8000), 0.0006);
    const wetRefractivity = 71.2952 - (77.689 * dryGas) / vapourGas + 375_463 / kelvin;
    expectNear(row.zwd_m, (1e-6 * wetRefractivity * vapourGas * humidityAt(p) * p) / (4 * gravityAt(2000)), 0.0002);
    expect(row.temperature_c).toBe("0.0");
  }
});

describe("a sounding through the invented atmosphere, which sums its own refractivity over true height,", () => {
  const windAlone = [
    { type: "20", pressure: 777 },
    { type: "30", height: 5000 },
  ];
  const underGround = { type: "10", pressure: 1050, height: -250, temperature: 40, humidity: 99 };

  test.each([
    ["as it is", inventedLevels()],
    ["with relative humidity alone", changed(every, { depression: undefined })],
    ["with dew points alone", changed(every, { humidity: "removed" })],
    ["with values that no climatology has checked", changed(every, { flag: " " })],
    ["with no height at the surface", changed(surface, { height: undefined })],
    ["with no height aloft", changed((level) => !surface(level), { height: "removed" })],
    ["with a temperature removed", changed(({ pressure }) => pressure === 700, { temperature: "removed" })],
    ["with no humidity above 300 hPa", changed(above(300), DRY)],
    ["with a hygrometer that sticks in the stratosphere", changed(above(100), { humidity: 60 })],
    [
      "with levels of wind alone, repeated or under the ground",
      [...inventedLevels(), ...inventedLevels().slice(3, 5), ...windAlone, underGround],
    ],
  ])("has its delays %s", (_, levels) => {
    const rows = convert(levels);
    expect(rows.map(({ level }) => level)).toEqual(ALL_LEVELS);
    // Gravity at 12.5° is 0.24 % under the standard.
    expectNear(rows[0].height_msl_m, 200.5, 1);
    for (const row of rows) {
      const truth = inventedDelays(LAUNCH.latitude, LAUNCH.longitude, Number(row.height_msl_m), LAUNCH.date);
      // Half a metre of rounding in a height, and Saastamoinen's mean gravity, are each 0.2 mm or so.
      expectNear(row.zhd_m, truth.hydrostatic, 0.0006);
      // Saturation differs by 0.2 % between formulas, and by 0.3 % for 0.05 K of rounding.
      expectNear(row.zwd_m, truth.wet, 0.0002 + 0.005 * truth.wet);
    }
  });
});

test("rows stop where the ascent does, or at a gap in it", () => {
  const levelsOf = (levels) => convert(levels).map(({ level }) => level);
  // 100 hPa is near 16.5 km.
  expect(levelsOf(inventedLevels().filter(({ pressure }) => pressure >= 100))).toEqual(ALL_LEVELS.slice(0, 5));
  const gap = changed(({ pressure }) => pressure < 100 && pressure > 40, { temperature: undefined });
  expect(levelsOf(gap)).toEqual(ALL_LEVELS.slice(0, 5));
});

test("a station above 3 km has no row for that level", () => {
  const levels = inventedLevels().filter(({ pressure }) => pressure <= 650);
  const rows = convert([{ ...levels[0], type: "21" }, ...levels.slice(1)]);
  expect(rows.map(({ level }) => level)).toEqual(ALL_LEVELS.toSpliced(1, 1));
});

test("the station's height serves only a surface that reports none", () => {
  expect(convert(changed(every, { height: undefined }), {}, 203)[0].height_msl_m).toBe("203.0");
  expect(convert(inventedLevels(), {}, 203)[0].height_msl_m).toBe("200.5");
});

test.each([
  ["2026 12 20 00 2315", "2026122000", "2026-12-20T00:00:00Z"],
  ["2026 12 20 99 0315", "202612200315", "2026-12-20T03:15:00Z"],
  ["2026 12 20 99 2399", "2026122023", "2026-12-20T23:00:00Z"],
])("the time %s is the nominal hour, or else that of release", (time, digits, instant) => {
  const place = { lat_deg: "-12.5", lon_deg: "-77.25" };
  expect(convert(undefined, { time })[0]).toMatchObject({ ...place, site: `ZZM00012345-${digits}`, time_utc: instant });
});

test.each([
  [/pilot balloon/, changed(every, { type: "30", pressure: undefined, temperature: undefined })],
  [/no surface level/, inventedLevels().slice(1)],
  [/at the surface/, changed(surface, { temperature: "removed" })],
  [/at the surface/, changed(surface, DRY)],
  [/temperatures stop low/, inventedLevels().filter(({ pressure }) => pressure >= 400)],
  [/temperatures .* gap/, inventedLevels().filter(({ pressure }) => pressure >= 850 || pressure <= 500)],
  [/humidity stops low/, changed(above(500), DRY)],
  [/humidity .* gap/, changed(({ pressure }) => pressure < 850 && pressure > 500, DRY)],
  [/no air has/, changed(surface, { humidity: 140 })],
  [/no height/, changed(({ pressure }) => pressure > 500, { height: undefined })],
  [/heights disagree/, changed(surface, { height: 300 })],
  [/pressure that no station has/, changed(surface, { pressure: 298 })],
  [/height that no station has/, changed(every, { height: undefined }), {}, 20_000],
  [/nominal hour/, inventedLevels(), { time: "2026 12 20 99 9999" }],
  [/no position/, inventedLevels(), { latitude: -98.8888, longitude: -998.8888 }],
])("an ascent is left out as %s (%#)", (reason, levels, header?, stationHeight?) => {
  expect(convert(levels, header, stationHeight)).toMatch(reason);
});

test("humidity may stop under 300 hPa where the air is too cold to hold more", () => {
  const cold = changed(above(400), DRY).map((level) => ({
    ...level,
    temperature: level.temperature - 20,
    height: surface(level) ? 200 : undefined,
  }));
  expect(convert(cold)[0].level).toBe("surface");
  expect(convert(changed(above(400), DRY))).toMatch(/humidity stops low/);
});
