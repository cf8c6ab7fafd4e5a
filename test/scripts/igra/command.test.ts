import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, describe, expect, test } from "vitest";
import { readSoundings } from "../../../scripts/igra/soundings.ts";
import { readAscents } from "../../../scripts/validate/measurements.ts";
import { inventedLevels, soundingText } from "../../support/soundings.ts";

const folder = mkdtempSync(join(tmpdir(), "tropo-igra-"));
afterAll(() => rmSync(folder, { recursive: true }));

const TEXT = soundingText();
const LINES = TEXT.trimEnd().split("\n");
const SHORT = `#ZZM00012345 1987 02 28 99 0599    2 ncdc6301 cdmp-usm -778500 -1666667
21     0 101325A   24B -123 -9999    45   360   125
30 10130  -9999 12345 -8888  1000 -8888 -9999 -9999
`;
/** `SHORT` as Info-ZIP packs a file, and as it packs a pipe, when the size and the CRC follow the data. */
const [ZIP, PIPED_ZIP] = ["invented-data.txt.zip", "invented-piped.zip"].map((name) =>
  readFileSync(new URL(`../../fixtures/${name}`, import.meta.url)),
);

function write(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function read(content) {
  const soundings = [];
  await readSoundings(write("data.txt", content), (sounding) => soundings.push(sounding));
  return soundings;
}

function run(script, ...args) {
  const path = join(import.meta.dirname, "../../../scripts", script);
  return spawnSync(process.execPath, [path, ...args], { cwd: folder, encoding: "utf8" });
}

function withByte(bytes, at, value) {
  return Buffer.from(bytes).fill(value, at, at + 1);
}

describe("a file of soundings", () => {
  test("is read by the columns of NOAA's description", async () => {
    expect(await read(SHORT)).toEqual([
      {
        station: "ZZM00012345",
        day: "1987-02-28",
        clock: "05:00",
        levelCount: 2,
        latitude: -77.85,
        longitude: -166.6667,
        levels: [
          { line: 2, surface: true, pressure: 1013.25, height: 24, temperature: -12.3, dewPointDepression: 4.5 },
          { line: 3, surface: false, height: 12345, relativeHumidity: 100 },
        ],
      },
    ]);
  });

  test.each([
    ["gzipped", gzipSync(SHORT)],
    ["zipped", ZIP],
    ["zipped from a pipe", PIPED_ZIP],
    ["as a Windows editor saves it", `\uFEFF${SHORT.replaceAll("\n", "\r\n")}\r\n`],
  ])("is the same %s", async (_, content) => {
    expect(await read(content)).toEqual(await read(SHORT));
  });

  const directory = ZIP.indexOf("PK\x01\x02");
  test.each([
    ["", /data\.txt: The file is empty/],
    ["<!DOCTYPE html>\n", /data\.txt: Line 1 is not the header .*DOCTYPE.*Give IGRA 2's sounding data/],
    [`${LINES[0].slice(0, 36)}${" -99999".repeat(17)}\n`, /Line 1 is not the header.*-data\.txt\.zip/],
    ["x".repeat(70_000), /data\.txt: Line 1 is longer/],
    [TEXT.replace("12 20 12", "02 30 12"), /Line 1 is not the header/],
    [TEXT.replace("12 20 12", "12 20 24"), /Line 1 is not the header/],
    [LINES.with(4, LINES[4].slice(1)).join("\n"), /Line 5 is not a level.*damaged/],
    [TEXT.replace(" 85000B", " 85O00B"), /Line 6 is not a level/],
    [TEXT.replace(" 85000B", "      B"), /Line 6 is not a level/],
    [TEXT.replace(" 85000B", " 85000X"), /Line 6 is not a level/],
    [LINES.slice(0, 10).join("\n"), /Line 1: the sounding should have 33 levels, but the file ends after 9/],
    [`${LINES.slice(0, 10).join("\n")}\n${TEXT}`, /Line 1: .* but line 11 begins another after 9/],
    [`${TEXT}${LINES[1]}`, /Line 35 is not the header.*damaged/],
    [gzipSync(TEXT).subarray(0, -30), /data\.txt is damaged \(unexpected end of file\)/],
    [ZIP.subarray(0, -30), /zip archive that was cut short/],
    [withByte(ZIP, directory + 16, ZIP[directory + 16] ^ 1), /data\.txt is damaged/],
    [withByte(ZIP, directory + 10, 12), /not packed as NOAA's are/],
    [withByte(ZIP, ZIP.length - 12, 2), /zip archive of 2 files/],
  ])("is refused by name and line: %#", async (content, message) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});

describe("npm run igra", () => {
  const on = (day, levels?) => soundingText(levels, { time: `2026 12 ${day} 12 1115` });
  write("record.txt", [on(18), on(19), on(20, inventedLevels().slice(1)), on(21)].join(""));
  write("recent.txt.gz", gzipSync([on(21), on(22), on(23)].join("")));
  write("cut.txt", TEXT + LINES[0]);

  test("joins files, tells what it left out, and writes what validate scores with no other data", () => {
    const days = ["--from", "2026-12-19", "--to", "2026-12-22"];
    const { status, stderr } = run("igra.ts", "record.txt", "recent.txt.gz", "--output", "rows.csv", ...days);
    expect(stderr.split("\n").slice(0, 6)).toEqual([
      "record.txt: 2 of 4 ascents used.",
      "  1 left out: outside the dates asked for",
      "  1 left out: no surface level",
      "recent.txt.gz: 1 of 3 ascents used.",
      "  1 left out: the station and time of an earlier ascent",
      "  1 left out: outside the dates asked for",
    ]);
    expect(status).toBe(0);
    for (const directory of [[], ["."]]) {
      const scored = run("validate.ts", ...directory, "--ascents", "rows.csv");
      expect(scored.stdout).toMatch(/surface \(3\) .* 30 km \(3\)/);
      expect(scored.stdout).toMatch(/^\| climate +(\| +\*\*[\d.]+\*\* \([\d.]+\) ){8}\|$/m);
      expect(scored.status).toBe(0);
    }
  });

  test.each([
    [["record.txt", "cut.txt"], /cut\.txt: Line 35/],
    [["absent.txt"], /Cannot read absent\.txt: no such file/],
    [["record.txt", "--from", "2027-01-01"], /4 left out: outside.*\nNo ascent can be used/],
    [["record.txt", "--to", "2026"], /--to is "2026", not a day/],
    [["record.txt", "--from", "2026-12-02", "--to", "2026-12-01"], /comes after/],
    [["record.txt", "--station-height", "200ft"], /--station-height is "200ft"/],
    [["record.txt", "cut.txt", "--station-height", "200"], /one file at a time/],
    [["record.txt", "--output", "cut.txt"], /must end in \.csv/],
    [["record.txt", "--output", "absent/rows.csv"], /Cannot write absent\/rows\.csv \(ENOENT\)/],
    [[], /^Usage/],
  ])("refuses %j, and leaves the output as it was", (args, message) => {
    const output = write("kept.csv", "earlier rows");
    const { status, stderr } = run("igra.ts", "--output", "kept.csv", ...args);
    expect(stderr).toMatch(message);
    expect(status).toBe(2);
    expect(readFileSync(output, "utf8")).toBe("earlier rows");
    expect(readdirSync(folder).join()).not.toContain(".part");
  });
});

describe("a file of ascents", () => {
  const header =
    "source,site,level,lat_deg,lon_deg,height_msl_m,time_utc,pressure_hpa,temperature_c,vapour_pressure_hpa,zhd_m,zwd_m";
  const row = "Zürich,a,3000,47,8,3000,2026-12-20T12:00Z,700,-5,2,1.596,0.02";
  const ascents = (...lines) => readAscents(write("ascents.csv", lines.join("\n")));

  test("has one source, however its accents are encoded", () => {
    const other = row.replace(",a,", ",b,").normalize("NFD");
    expect(ascents(header, row, other).map(({ source }) => source)).toEqual(["zürich", "zürich"]);
  });

  test.each([
    [[header, row, row], /line 3: a has the level 3000 a second time/],
    [[header, row.replace("8,3000", "8,9843")], /line 2: height_msl_m is 9843, but the level is 3000 m/],
    [[header, row.replace("700", "70")], /line 2: zhd_m is 1\.596, which does not go with a pressure_hpa of 70/],
    [LINES, /line 1 starts with "#ZZM00012345.*should be a header/],
    [[], /is empty/],
  ])("is refused with the cause: %#", (lines, message) => {
    expect(() => ascents(...lines)).toThrow(message);
  });
});
