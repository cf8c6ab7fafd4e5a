// The files are written here in the layouts of SINEX_TRO 2.00 and its predecessor, with invented values.
import { existsSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { sinexText } from "../../scripts/support/sinex-text.ts";
import { geoidHeight } from "../../src/atmosphere/geoid.ts";
import { readSinexTro } from "../../src/stations/sinex-tro.ts";

const NOON = Date.UTC(2024, 1, 4, 12);
const STATION = { name: "AAAA00AUT", latitude: 48.2, longitude: 16.4, height: 200, delayAt: () => 2.3501 };
const FILE = sinexText([STATION], [NOON]);
const SEA_LEVEL = 200 - geoidHeight(48.2, 16.4);

const only = (text) => readSinexTro(text)[0].stations[0];
const block = (name, ...lines) =>
  [`+${name}`, ...lines.map((line) => line.replace(/^(?!\*)/, " ")), `-${name}\n`].join("\n");
const fileOf = (...blocks) =>
  `%=TRO 0.01 XYZ 24:036:00000 XYZ 24:035:00000 24:036:00000 P  MIX\n${blocks.join("")}%=ENDTRO\n`;
const ID = block("SITE/ID", "AAAA  A 12345M001 P Hill 2, Austria         16 24  0.0  48 12  0.0   200.0");
const SOLUTION = block("TROP/SOLUTION", "*SITE ____EPOCH___ TROTOT STDDEV", "AAAA 24:035:43200 2350.1    1.0");

function expectPlace(station, latitude = 48.2, longitude = 16.4, height = SEA_LEVEL) {
  expect(station.latitude).toBeCloseTo(latitude, 6);
  expect(station.longitude).toBeCloseTo(longitude, 6);
  expect(station.height).toBeCloseTo(height, 2);
}

it.each([FILE, `\ufeff${FILE.replaceAll("\n", "\r\n")}`])("reads version 2.00", (text) => {
  const [{ stations, reading }] = readSinexTro(text);
  expectPlace(stations[0]);
  expect([...stations[0].delays]).toEqual([[NOON, expect.closeTo(2.3501, 9)]]);
  expect(reading).toBe("TROTOT in mm, UTC");
});

it("takes 18 s off GPS time, which the older layout has without saying so", () => {
  for (const text of [FILE.replace("UTC", "G"), fileOf(ID, SOLUTION)]) {
    expect([...only(text).delays.keys()]).toEqual([NOON - 18_000]);
  }
});

it.each([
  ["in another order", ["SOLUTION_FIELDS_1 TGNTOT STDDEV", "SOLUTION_FIELDS_2 TROTOT STDDEV"], "0.1 0.2 2350.1 1.0"],
  ["in metres", ["TROPO PARAMETER NAMES IWV TROTOT", "TROPO PARAMETER UNITS 1 1"], "13.1 2.3501"],
  ["in two parts", ["TROPO PARAMETER NAMES TROWET TRODRY", "TROPO PARAMETER UNITS 1e+03 1e+00"], "100.1 2.25"],
])("reads the delay by the file's own fields: %s", (_, description, values) => {
  const text = fileOf(
    block("TROP/DESCRIPTION", ...description),
    ID,
    block("TROP/SOLUTION", `AAAA 24:035:43200 ${values}`),
  );
  expect([...only(text).delays.values()]).toEqual([expect.closeTo(2.3501, 9)]);
});

describe("a position", () => {
  it("is read from degrees, minutes and seconds", () => {
    expectPlace(only(fileOf(ID, SOLUTION)));
    const south = ID.replace(" 48 12", " -0 12");
    expectPlace(only(fileOf(south, SOLUTION)), -0.2, 16.4, 200 - geoidHeight(-0.2, 16.4));
  });

  it.each([
    ["_HGT_ELI_ _HGT_MSL_", "200.000", SEA_LEVEL],
    ["_HGT_ELI_ _HGT_MSL_", "200.000 155.000", SEA_LEVEL],
    ["_HGT_MSL_", "155.000", 155],
  ])("is read from decimal degrees under %s: %s", (heading, heights, height) => {
    const id = block(
      "SITE/ID",
      `*STATION__ _LONGITUDE _LATITUDE_ ${heading}`,
      `AAAA A 12345M001 P 16.400000 48.200000 ${heights}`,
    );
    expectPlace(only(fileOf(id, SOLUTION)), 48.2, 16.4, height);
  });

  it("is the antenna's, not the marker's", () => {
    const mast = block("SITE/ECCENTRICITY", "AAAA  A 1 P 24:035:00000 24:036:00000 UNE 3.5000 0.0000 0.0000");
    expectPlace(only(fileOf(ID, mast, SOLUTION)), 48.2, 16.4, SEA_LEVEL + 3.5);
  });

  it("that is missing or all zeros leaves its station out, by name", () => {
    const zeros = block("TROP/STA_COORDINATES", "BBBB  A    1 P 0.000 0.000 0.000 IGS14 XYZ");
    const more = SOLUTION.replace("\n-", "\n BBBB 24:035:43200 2350.1 1.0\n CCCC 24:035:43200 2350.1 1.0\n-");
    expect(readSinexTro(fileOf(ID, zeros, more))[0].unplaced).toEqual(["BBBB", "CCCC"]);
  });
});

it("skips a missing value, and reads files that were joined", () => {
  const gap = sinexText([{ ...STATION, delayAt: (time) => (time === NOON ? -0.999 : 2.4) }], [NOON, NOON + 300_000]);
  const solutions = readSinexTro(gap + fileOf(ID, SOLUTION));
  expect(solutions.map(({ stations }) => [...stations[0].delays.keys()])).toEqual([[NOON + 300_000], [NOON - 18_000]]);
});

it.each([
  ["elevation\n5\n", /not SINEX_TRO/],
  [FILE.slice(0, FILE.indexOf("-TROP/SOLUTION") - 12), /cut short: its block TROP\/SOLUTION/],
  [fileOf(ID), /no TROP\/SOLUTION/],
  [fileOf(SOLUTION), /no position.*--base-delay/],
  [FILE.replace("NAMES         TROTOT", "NAMES         TROWET"), /no total delay.*TROWET STDDEV/],
  [FILE.replace("1e+03  1e+03", "mm mm"), /unit "mm"/],
  [FILE.replace("1e+03  1e+03", "1e+03"), /2 fields, but gives 1 units/],
  [FILE.replace("UTC", "R"), /time system "R"/],
  [FILE.replace("2350.1", "      "), /1 values on line 12/],
  [FILE.replace("2350.1", "2350,1"), /"2350,1" on line 12/],
  [FILE.replace("2024:035:43200 2350", "2023:366:43200 2350"), /epoch "2023:366:43200" on line 12/],
])("refuses a file and says why: %#", (text, reason) => {
  expect(() => readSinexTro(text)).toThrow(reason);
});

// The expected values are each file's first line of delays, and its count of stations.
describe.runIf(existsSync(process.env.TROPO_DATA ?? ""))("a centre's own file", () => {
  it.each([
    ["code-2023344.tro", 152, "ABPO00MDG", Date.UTC(2023, 11, 10) - 18_000],
    ["geopack-2024035.tro", 65, "BAIA", Date.UTC(2024, 1, 4) - 18_000],
  ])("%s", (file, count, name, time) => {
    const text = readFileSync(`${process.env.TROPO_DATA}/${file}`, "utf8");
    const [{ stations, unplaced }] = readSinexTro(text);
    const written = Number(/^\+TROP\/SOLUTION\n.*\n \S+ \S+ +(\S+)/m.exec(text)[1]);
    expect([stations.length, unplaced, stations[0].name]).toEqual([count, [], name]);
    expect(stations[0].delays.get(time)).toBe(written / 1000);
  });
});
