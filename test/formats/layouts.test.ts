// Invented values in the layouts of RTKLIB's solution.c and rtkplot. Each row must match the single query beside it.
import { describe, expect, it } from "vitest";
import { expectSame, run } from "./batch-support.ts";

const ZENITH = "model=climate&elevation=90";
const SITE = {
  model: "climate",
  elevation: 90,
  latitude: -7.5,
  longitude: 80.25,
  height: 60,
  date: "2024-07-10T12:00Z",
};
const legend = (height) =>
  `% (lat/lon/height=WGS84/${height},Q=1:fix,2:float,3:sbas,4:dgps,5:single,6:ppp,ns=# of satellites)`;

function solution({
  clock = "GPST",
  time = "2024/07/10 12:00:18.000",
  height = "ellipsoidal",
  gap = " ",
  ...place
} = {}) {
  const {
    names = ["latitude(deg)", "longitude(deg)", "height(m)"],
    cells = ["-7.500000000", "80.250000000", "60.0000"],
  } = place;
  const line = (first, rest) => [first, ...rest.map((cell) => cell.padStart(14))].join(gap);
  const row = line(time.replace("|", gap), [...cells, "1", "14", "0.0040"]);
  const notes = [
    "% program   : a solver",
    "% elev mask : 15.0 deg",
    "% obs start : 2024/07/10 12:00:00.0 GPST (week2322 302400.0s)",
    "%",
  ];
  return [...notes, legend(height), line(`%  ${clock.padEnd(20)}`, [...names, "Q", "ns", "sdn(m)"]), row, row, ""].join(
    "\n",
  );
}

describe.each([" ", ",", "\t", ";"])("an RTKLIB solution with %j between columns", (gap) => {
  it.each([
    [{}, {}],
    [{ time: "2322|302418.000" }, {}],
    [{ clock: "UTC", time: "2024/07/10 12:00:00.000" }, {}],
    [{ clock: "UTC", time: "2322|302400.000" }, {}],
    [{ clock: "JST", time: "2024/07/10 21:00:00.000" }, {}],
    [{ height: "geodetic" }, { heightReference: "msl" }],
    [
      {
        names: [`latitude(d'")`, `longitude(d'")`, "height(m)"],
        cells: ["-7", "30", "00.00000", "80", "15", "00.00000", "60.0000"],
      },
      {},
    ],
    [
      { names: ["x-ecef(m)", "y-ecef(m)", "z-ecef(m)"], cells: ["4085900.0000", "1202500.0000", "4731900.0000"] },
      { latitude: undefined, longitude: undefined, height: undefined, x: 4085900, y: 1202500, z: 4731900 },
    ],
  ])("is read with %j", (form, differences) => {
    const { results, told, reply } = run(solution({ gap, ...form }), ZENITH);
    expect(told).toContain("first 2024-07-10T12:00:00.000Z");
    expect(results).toHaveLength(2);
    expectSame(results[1], { ...SITE, heightReference: "ellipsoid", ...differences });
    if (!form.height) expect(run(reply, ZENITH).reply).toBe(reply);
  });
});

describe("an RTKLIB solution", () => {
  const plain = run(solution(), ZENITH).reply;

  it.each(
    Object.entries({
      CRLF: solution().replaceAll("\n", "\r\n"),
      CR: solution().replaceAll("\n", "\r"),
      "a byte-order mark": `\ufeff${solution()}`,
      "UTF-16": Buffer.from(`\ufeff${solution()}`, "utf16le"),
      "single spaces": solution().replace(/ +/g, " "),
    }),
  )("gives the same reply with %s, however it is cut", (_, file) => {
    for (const step of [1, 7]) expect(run(file, ZENITH, { step }).reply).toBe(plain);
  });

  it("may follow another, but not one with another clock or other heights", () => {
    expect(run(solution() + solution(), ZENITH).results).toHaveLength(4);
    for (const other of [{ clock: "JST" }, { height: "geodetic" }]) {
      expect(run(solution() + solution(other), ZENITH).told).toContain("second header");
    }
  });

  it("fails a last row that is cut short, alone", () => {
    const { results } = run(solution().slice(0, -50), ZENITH);
    expect(results.map((result) => result.errors?.[0].detail)).toEqual([
      undefined,
      expect.stringContaining("the first has 8"),
    ]);
  });

  it("is known again after a spreadsheet has saved it", () => {
    const saved =
      '"Q","%  GPST","latitude(deg)","longitude(deg)","height(m)","ns"\n1,2024/07/10 12:00:18,-7.5,80.25,60,14';
    expectSame(run(saved, ZENITH).results[0], { ...SITE, heightReference: "ellipsoid" });
  });

  it("takes the user's word on its heights", () => {
    expectSame(run(solution(), `${ZENITH}&heightReference=msl`).results[0], SITE);
  });

  it("asks for an elevation, and says that a baseline is no position", () => {
    expect(run(solution(), "model=climate").told).toMatch(/no elevation column.*"GPST".*elevation=90/);
    const baseline = solution({ names: ["e-baseline(m)", "n-baseline(m)", "u-baseline(m)"] });
    expect(run(baseline, "model=mops&elevation=90&lat=5").told).toMatch(/height 0.*Passed through: "e-baseline/s);
  });
});

describe("columns separated by spaces", () => {
  it.each([
    "% TIME (UTC)       SAT  AZ(deg)  EL(deg) SNR(dBHz)   L2 MP(m)\n2322  302400.0     E11    120.5     15.0     41.00     0.1200",
    "date time sat el\n2024-07-10 12:00:00 G07 15",
    "# time el\n2024-07-10T12:00Z 15\n# 3 satellites lost",
    "Survey of the north field\n\nDate         Sat ID   Elevation angle\n-----------  ------   ---------------\n2024-07-10 12:00  G07  15",
    '"time" "station name" "el"\n"2024-07-10 12:00" "North mast" 15',
    "Time (UTC)                 Azimuth (deg)    Elevation (deg)\n10 Jul 2024 12:00:00.000   120.500   15.000",
    "#time el h\n#UTC deg hPa\n2024-07-10T12:00Z 15 0",
    "sat el time\n- deg UTC\nG07 15 2024-07-10T12:00Z",
  ])("are read in %j", (file) => {
    const { results } = run(file, "model=mops&lat=48");
    expect(results).toHaveLength(1);
    expectSame(results[0], { model: "mops", latitude: 48, elevation: 15, date: "2024-07-10T12:00Z" });
  });

  it("are never shifted under the wrong name", () => {
    expect(run("station el h\nNorth mast 15 100").told).toContain(
      "3 names separated by spaces, but line 2 has 4 cells",
    );
    expect(run("time Sat ID az el\n2024-07-10 12:00:00 G07 120 15").refused).toBe(true);
    expect(run("az el h\n120 15 100\n15 100").results[1].errors[0].detail).toContain("2 values");
  });

  it("are not seen in a title, or in the one header of a single column", () => {
    expect(run("Elevation survey\nDay 2\nel,h\n5,0").reply).toMatch(/^el,h,/);
    expect(run("Elevation angle\n5\n").reply).toMatch(/^Elevation angle,rangeError/);
    expect(run("# el\th\n# height elevation\n5\t0").reply).toMatch(/^el,h,/);
  });
});

describe("JSON Lines", () => {
  const lines = (file, query, step) => run(file, query, { input: "jsonl", output: "jsonl", step });
  const FILE = '{"el":5,"h":"1000ft"}\n\n{"elevation":30}\n';

  it.each([
    FILE,
    `\ufeff${FILE}`,
    FILE.replaceAll("\n", "\r\n"),
    FILE.trimEnd(),
    Buffer.from(`\ufeff${FILE}`, "utf16le"),
  ])("gives a result to a line for %j", (file) => {
    const [first, second, ...rest] = lines(file, "", 3).reply.split("\n");
    expectSame(JSON.parse(first), { elevation: 5, height: 304.8 });
    expectSame(JSON.parse(second), { elevation: 30 });
    expect(rest).toEqual([""]);
  });

  it.each([
    ['{"el":5', "not valid JSON"],
    ['{"el":5,"el":6}', "more than once"],
    [`{"el":${"[".repeat(20_000)}${"]".repeat(20_000)}}`, "levels deep"],
    ["5", "must be an object"],
  ])("fails a bad line alone (%#)", (line, reason) => {
    const { results } = run(`{"el":5}\n${line}\n{"el":6}`, "", { input: "jsonl" });
    expect(results.map((result) => result.errors?.[0].detail)).toEqual([
      undefined,
      expect.stringContaining(reason),
      undefined,
    ]);
  });

  it("refuses objects that are spread over lines, and says what a list of satellites needs", () => {
    expect(lines('{\n  "el": 5\n}\n').told).toContain("one object to a line");
    const report = '{"class":"SKY","satellites":[{"PRN":7,"el":15}]}';
    expect(lines(report).told).toContain('"satellites" holds a list');
  });

  it("takes Python's NaN for a value, and refuses an empty file", () => {
    const file = '{"el":5,"h":NaN,"note":"NaN"}';
    expect(lines(file, "ignore=note").results[0].errors[0].detail).toContain('height is "NaN"');
    expectSame(lines(file, "ignore=note&missing=NaN").results[0], { elevation: 5 });
    expect(lines("\n").told).toContain("empty");
  });

  it("carries ignored keys into a CSV reply, and takes markers for absent values", () => {
    const { reply, results } = run('{"sv":"G07","el":5,"h":-9999.0,"ns":12}', "ignore=sv,ns&missing=-9999", {
      input: "jsonl",
    });
    expect(reply).toMatch(/^elevation,height,sv,ns,rangeError.*\r\n5,-9999,G07,12,/);
    expectSame(results[0], { elevation: 5 });
  });
});

it.each([
  ["RINEX", "     3.04           OBSERVATION DATA    M                   RINEX VERSION / TYPE\n> 2024 07 10"],
  ["RINEX", "3.0                 COMPACT RINEX FORMAT                    CRINEX VERS   / TYPE\r\n"],
  ["NMEA", "0,M,,*47\n$GNGGA,120000.00,4800.0,N,01000.0,E,1,12,0.8,530.0,M,47.0,M,,*70\n"],
  ["SP3", "#dP2024  7 10  0  0  0.00000000     289 ORBIT IGS20 FIT  XXX\n## 2322 259200.0"],
  ["GPX", '<?xml version="1.0"?>\n<gpx version="1.1">\n<trkpt lat="48" lon="10"><ele>530</ele></trkpt>'],
  ["GPX", `<?xml version="1.0"?><gpx>${'<trkpt lat="48" lon="10"/>'.repeat(5000)}`],
  [
    "GnssLogger",
    "#\n# Raw,utcTimeMillis,TimeNanos\n#\n# Status,UnixTimeMillis,ElevationDegrees\n#\nStatus,1720612800000,15\nRaw,1,2",
  ],
  ["solution status", "$POS,2322,302400.000,1,4085900.0,1202500.0,4731900.0\n"],
])("refuses %s by its name (%#)", (name, file) => {
  for (const query of ["", "elevation=90"])
    expect(run(file, query)).toMatchObject({ refused: true, told: expect.stringContaining(name) });
});
