import { describe, expect, test } from "vitest";
import { openProfile } from "../../src/profile.ts";

/** Pressure, height, temperature and dew point. Each form below must give the answer of this one. */
const LEVELS = [
  [995, 190, 15, 12],
  [925, 800, 11.2, 7.5],
  [850, 1500, 7, 0],
  [700, 3080, -3, -13],
  [600, 4290, -10.5, -20],
  [500, 5660, -19, -31],
  [400, 7280, -31, -42],
  [300, 9260, -44, -55],
];
const HEADER = "pressure_hPa,geopotential height_m,temperature_C,dew point temperature_C";
const table = (header, rows, separator = ",") => [header, ...rows.map((row) => row.join(separator))].join("\n");
const mapped = (header, change) =>
  table(
    header,
    LEVELS.map((level) => change(...level)),
  );
const delayOf = (text, query?) => openProfile(text).rangeError({ elevation: 3, ...query }).rangeError;
const PLAIN = table(HEADER, LEVELS);
const EXPECTED = delayOf(PLAIN);

/** Magnus's form and the enhancement factor of WMO-No. 8, annex 4.B. They differ from ours by under 0.5 %. */
const vapour = (celsius, pressure) =>
  (1.0016 + 3.15e-6 * pressure) * 6.112 * Math.exp((17.62 * celsius) / (243.12 + celsius));

describe("a table is the same", () => {
  const withRow = (row, at = 3) => table(HEADER, LEVELS.toSpliced(at, 0, row));
  const padded = (cells) => cells.map((cell) => String(cell).padStart(7)).join("");
  test.each([
    ["under short names", table("p,z,T,Td", LEVELS)],
    ["under the Iowa archive's names", table("pressure_mb,height_m,tmpc,dwpc", LEVELS)],
    ["under a title, with a comment and a footer", `Sounding, raw\n\n# by the range\n${PLAIN}\nExported today\n`],
    [
      "from a spreadsheet in Europe",
      `\ufeff${table(HEADER.replaceAll(",", ";"), LEVELS, ";").replaceAll(".", ",").replaceAll("\n", "\r\n")}`,
    ],
    [
      "as numpy writes it",
      table(
        "# pressure height temperature dewpoint",
        LEVELS.map((row) => row.map((value) => value.toExponential(6))),
        " ",
      ),
    ],
    [
      "in other units",
      mapped("Pressure (Pa),Height [ft],temp_K,dewPointF", (p, z, t, d) => [
        100 * p,
        z / 0.3048,
        t + 273.15,
        32 + 1.8 * d,
      ]),
    ],
    [
      "with its units in a row",
      mapped("PRES,HGHT,TEMP,DWPT\nkPa,km,K,C", (p, z, t, d) => [p / 10, z / 1000, t + 273.15, d]),
    ],
    [
      "with a dew point depression",
      mapped("pressure,height,temperature,dew point depression (K)", (p, z, t, d) => [p, z, t, t - d]),
    ],
    ["from the top down", table(HEADER, LEVELS.toReversed())],
    [
      "out of order",
      table(
        HEADER,
        [3, 0, 7, 1, 5, 2, 6, 4].map((i) => LEVELS[i]),
      ),
    ],
    [
      "with its descent",
      table(HEADER, [...LEVELS, [350, 8200, -30, -50], [450, 6400, -20, -40], [550, 4950, -9, -30]]),
    ],
    ["with a repeated level", withRow([850, 1500, 7.1, 0.2])],
    ["with a level that is split in two", table(HEADER, LEVELS.toSpliced(2, 1, [850, "", 7, ""], [850, 1500, 7, 0]))],
    ...["", "M", "NaN", "-9999", "-999.0", "999.9", "-99", "////", "9.96921e36"].map((mark) => [
      `with ${JSON.stringify(mark)} for a missing value`,
      withRow([780, 2200, mark, mark]),
    ]),
    [
      "as the University of Wyoming's text list",
      [
        "12345 Somewhere Observations at 12Z 20 Dec 2026",
        "-".repeat(42),
        padded(["PRES", "HGHT", "TEMP", "DWPT", "DRCT", "THTA"]),
        padded(["hPa", "m", "C", "C", "deg", "K"]),
        "-".repeat(42),
        padded([1000, 148]),
        ...LEVELS.map((level, i) => padded([...level, i % 2 ? "" : 270, 300.5])),
        "Station information and sounding indices",
        "              1000 hPa to 500 hPa thickness: 5512.00",
      ].join("\n"),
    ],
  ])("%s", (_, text) => {
    expect(delayOf(text)).toBeCloseTo(EXPECTED, 6);
  });

  test("as bytes in UTF-16", () => {
    expect(delayOf(Buffer.from(`\ufeff${PLAIN}`, "utf16le"))).toBe(EXPECTED);
  });

  test.each([
    ["relative humidity_%", (p, t, d) => (100 * vapour(d, p)) / vapour(t, p)],
    ["vapour pressure", (p, _, d) => vapour(d, p)],
    ["mixing ratio_g/kg", (p, _, d) => (622 * vapour(d, p)) / (p - vapour(d, p))],
    ["specific humidity (kg/kg)", (p, _, d) => (0.622 * vapour(d, p)) / (p - 0.378 * vapour(d, p))],
  ])("within 0.5 %% of the wet delay with %s", (name, humidity) => {
    const text = mapped(`pressure,height,temperature,${name}`, (p, z, t, d) => [p, z, t, humidity(p, t, d)]);
    expect(Math.abs(delayOf(text) - EXPECTED)).toBeLessThan(0.005 * 1.9);
  });

  test("with modified refractivity, or heights in kilometres", () => {
    const rows = [
      [0, 320],
      [1000, 280],
      [9000, 105],
      [25_000, 10],
    ];
    const expected = delayOf(table("height,refractivity", rows));
    expect(
      delayOf(
        table(
          "height_m,M",
          rows.map(([z, n]) => [z, n + 0.157 * z]),
        ),
      ),
    ).toBeCloseTo(expected, 9);
    expect(
      delayOf(
        table(
          "n,Altitude (km),Refractivity (N units)",
          rows.map(([z, n], i) => [i, z / 1000, n]),
        ),
      ),
    ).toBe(expected);
  });
});

test("a table says how it was read", () => {
  const text = `${table(
    `time,${HEADER}`,
    [...LEVELS, LEVELS[7], [250, "", "", ""]].map((level, i) => [60 * i, ...level]),
  )}\nThe end`;
  expect(openProfile(text).reading()).toEqual([
    expect.stringMatching(
      /^Read as a table: .*"pressure_hPa" as pressure in hPa, "temperature_C" as temperature in °C/,
    ),
    "Passed over 1 line without values, from line 12.",
    expect.stringMatching(/^The time is not used: line 2 has "0"/),
    "Used 8 levels, from 995 hPa at 190 m to 300 hPa at 9274 m. The launch height is the file's.",
    "Left out 1 level with no pressure or no temperature, or under the ground.",
    "Merged 1 repeated level.",
  ]);
});

test.each([
  [PLAIN.replace("190,15,", "190,,"), true],
  [table(HEADER, [[1000, 148, "", ""], ...LEVELS]), false],
  ["height,refractivity\n200,NaN\n1200,278\n9000,105\n30000,5.3", true],
])("a table warns if its lowest level is lost: %#", (text, warns) => {
  const { warnings } = openProfile(text).createSite();
  expect(warnings.some(({ detail }) => /no usable surface level/.test(detail))).toBe(warns);
});

test("a table's times set its ascents apart", () => {
  const dry = LEVELS.map(([p, z, t, d]) => [p, z, t, d - 10]);
  const rows = (hour, levels) => levels.map((level, i) => ["2026-12-20", `${hour}:0${i}:30`, ...level]);
  const text = table(`date,time,${HEADER}`, [...rows("00", dry), ...rows("12", LEVELS)]);
  expect(delayOf(text, { date: "2026-12-20T09:00Z" })).toBe(EXPECTED);
  expect(delayOf(text, { date: "2026-12-20T03:00Z" })).toBe(delayOf(table(HEADER, dry)));
});

test.each([
  ["", /empty/],
  [HEADER, /header on line 1, but no levels/],
  ["pressure,temperature\n1000,15", /no header of a sounding.*"pressure", "temperature".*dew point or humidity/],
  ["<html><body>Try again later</body></html>", /no header of a sounding/],
  [table("pressure (psi),height,temperature,dewpoint", LEVELS), /"pressure \(psi\)" is in "psi"/],
  [PLAIN.replace("11.2", "warm"), /Line 3: temperature_C is "warm"/],
  [PLAIN.replace("11.2", "11,2"), /Line 3 has 5 cells/],
  [PLAIN.replace("11.2,7.5", "11.2,17.5"), /line 3 \(925 hPa\) is impossible.*dew point/],
  [mapped("p,z,t,td", (p, z, t, d) => [100 * p, z, t, d]), /line 2 \(99500 hPa\) is impossible.*pressure_Pa/],
  [mapped("p,z,t,td", (p, z, t, d) => [p, z, t + 273.15, d + 273.15]), /line 2 .* is impossible.*temperature_K/],
  [mapped("p,z,t,td", (p, z, t, d) => [p, z / 0.3048, t, d]), /line 3 \(925 hPa\) has a height of 2625 m/],
  [table(HEADER, [...LEVELS, [850, 1500, 27, 0]]), /line 10 \(850 hPa\) repeats line 4/],
  [table(HEADER, [...LEVELS, ...LEVELS]), /Line 10 starts from the ground again/],
  [42, /opened from its text/],
])("a table is refused by its cause: %#", (text, message) => {
  expect(() => openProfile(text)).toThrow(message);
});

test.each([
  ["pressure,height,temperature,RH", 0.7],
  ["pressure,height,temperature,q", 0.0001],
])("refuses a humidity under %s that is a fraction, and says how to name its unit", (header, value) => {
  const text = mapped(header, (pressure, height, temperature) => [pressure, height, temperature, value]);
  expect(() => delayOf(text)).toThrow(/no air is so dry.*RH_fraction or q \(kg\/kg\)/);
});
