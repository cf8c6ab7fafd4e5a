// Invented values under the headers of real exports. Each row must match the single query beside it, whose values
// are the file's in their plain spelling: 1 ft = 0.3048 m, 1 inHg = 33.8639 hPa, 41 °F = 5 °C.
import { describe, expect, it } from "vitest";
import { rangeError } from "../../src/index.ts";
import { expectSame, run } from "./batch-support.ts";

const NOON = "2024-07-10T12:00:00.000Z";
const MOPS = { model: "mops", latitude: 48, elevation: 15 };
const PLACE = { model: "climate", elevation: 90, latitude: 41, longitude: -73 };
const queryOf = (query) => String(new URLSearchParams(query));

describe("the reading", () => {
  it("names each column's parameter and unit, the overridden defaults, what is unset and what passes through", () => {
    const { told } = run("id,el,Altitude (ft),date\na,5,100,2024-07-10 12:00", "model=crpl&height=3&season=winter");
    expect(told.split("\n")).toEqual([
      `Read: elevation from "el" (degrees); height from "Altitude (ft)" (ft above sea level); date from "date" (UTC, first ${NOON}).`,
      `First row: no place, 30.5 m (100 ft) above sea level, ${NOON}, elevation 5°.`,
      "Defaults used: model crpl.",
      expect.stringMatching(/^Left at the default: .*no latitude.*no measured weather/),
      'Passed through: "id".',
      expect.stringMatching(/^The column "Altitude \(ft\)" overrides height /),
      expect.stringMatching(/^The column "date" overrides season /),
    ]);
  });

  it("follows the defaults' units and reference", () => {
    expect(run("el,h\n5,1", "units=ft&heightReference=ellipsoid&lat=1&lon=1").told).toContain(
      "(ft above the ellipsoid)",
    );
  });

  it("stays short for a wide file, and keeps its headers harmless", () => {
    const { told } = run(`el,\x1b[2J,${Array.from({ length: 2000 }, (_, i) => `c${i}`)}\n5`);
    expect(told).toMatch(/^[ -~°\n\ufffd]{1,1000}$/);
  });
});

describe("a mapping", () => {
  it.each([
    ["WN,SoW", "2322,302418", "WN+SoW"],
    ["GPS Week,GPS Seconds", "2322,302418", "GPS Week+GPS Seconds"],
    ["week,iTOW", "2322,302418000", "week+iTOW"],
    ["a,b", "2322,302418", "a+b[week]"],
    ["gps_seconds", "1404648018", "gps_seconds"],
    ["millisSinceGpsEpoch", "1404648018000", "millisSinceGpsEpoch"],
    ["t", "1404648018", "t[gps]"],
    ["gps_time", "1720612800", "gps_time[unix]"],
    ["YYYY,DDD,sod", "2024,192,43200", "YYYY+DDD+sod"],
    ["YY,MM,DD,hh,mm", "2024,07,10,12,00", "YY+MM+DD+hh+mm"],
    ["Date (dd/mm/yyyy),Time", "10/07/2024,12:00", "Date+Time"],
    ["day [local],clock [local]", "7/10/2024,2:00:00.00 PM", "day+clock[mdy UTC+2]"],
    ["MJD", "60501.5", "MJD"],
    ["mjd,sod", "60501,43200", "mjd+sod"],
    ["GPS time", "2322:302418.000", "GPS time"],
    ["UTC", "12:00:00.000 07/10/2024", "UTC[mdy]"],
    ["gps_timestamp", "1720612800", "gps_timestamp"],
    ["gps_timestamp", "1404648018", "gps_timestamp"],
    ["MESS_DATUM", "202407101200", "MESS_DATUM"],
    ["Day,Clock", "10-Jul-2024,12:00:00.000", "Day+Clock"],
    ['"Date Time, GMT-04:00"', "2024-07-10 08:00", "#2"],
    ["Time (UTC+05:45)", "2024-07-10 17:45", "#2"],
    ["t", "2024-07-10 09:30", "t[UTC-02:30]"],
    ["datetime(local)", "2024-07-10 14:00", "datetime(local)[UTC+2]"],
  ])("reads the time in %s", (headers, cells, mapping) => {
    const { results, told } = run(
      `el,${headers}\n15,${cells}`,
      `model=mops&lat=48&column.date=${encodeURI(mapping).replace("#", "%23")}`,
    );
    expect(told).toContain(`first ${NOON}`);
    expectSame(results[0], { ...MOPS, date: NOON });
  });

  it.each([
    ["zenith_angle", "75"],
    ["incidenceAngle (rad)", "1.3089969"],
    ["inc", "75°"],
    ["SZA", "75"],
    ["angle[zenith]", "75"],
  ])("converts the angle in %s, and says so", (mapping, cell) => {
    const { results, told } = run(
      `${mapping.split("[")[0]}\n${cell}`,
      queryOf({ model: "mops", lat: 48, "column.elevation": mapping }),
    );
    expect(told).toContain("from the zenith");
    expectSame(results[0], MOPS);
  });

  it.each([
    ["height", "Height (AGL)", "from the ground"],
    ["height", "rel_alt", "from the ground"],
    ["height", "height_above_ground_at_drone_location(feet)", "from the ground"],
    ["elevation", "look_angle", "look angle"],
    ["temperature", "dew_temp", "not to be the temperature of the air"],
    ["pressure", "HourlyAltimeterSetting", "reduced to sea level"],
    ["date", "local_time", "read as UTC"],
  ])("of %s to %s is obeyed, with a doubt", (name, header, doubt) => {
    const { told } = run(`el,${header}\n5,9`, queryOf({ [`column.${name}`]: header }));
    expect(told).toContain(`${name} from "${header.slice(0, 20)}`);
    expect(told).toContain(doubt);
  });

  it("gets past a note in brackets, but not past a unit that cannot be obeyed", () => {
    const height = (header, stated = "") =>
      run(`el,${header}\n15,1000`, queryOf({ ...MOPS, "column.height": header + stated }));
    expectSame(height("Alt (baro) (ft)").results[0], { ...MOPS, height: 304.8 });
    expectSame(height("Alt", "[ft]").results[0], { ...MOPS, height: 304.8 });
    for (const { told } of [height("Alt (baro) [cm]"), height("Alt", "[cubits]")])
      expect(told).toContain("must be in m, ft or km");
    expect(run("el,t (CET)\n5,2024-07-10", "column.date=t (CET)").refused).toBe(true);
  });

  it("serves its own parameter only", () => {
    expectSame(run("elevation\n7", queryOf({ ...MOPS, "column.height": "elevation" })).results[0], {
      ...MOPS,
      height: 7,
    });
    expect(run("elevation,h\n7,1", "column.elevation=").told).toContain("no elevation column");
  });
});

it("doubts a plain altitude in a drone's log", () => {
  expect(run("latitude,altitude(feet),ascent(feet)\n47,300,300", "el=15").told).toContain("take-off point");
});

it("takes any number of markers for missing values, however a number is written", () => {
  const { results, reply } = run(
    "el;h\n15;M\n15;-999,0\n15;nan\n15;-99",
    "model=mops&lat=48&missing=-999&missing=M&missing=NaN",
  );
  for (const [i, height] of [0, 0, 0, -99].entries()) expectSame(results[i], { ...MOPS, height });
  expect(reply).toContain("15,M,");
});

it("accepts columns that agree, and fails the rows where they do not", () => {
  const file =
    "date,month,pressure,temperature,rh,dewpoint\n2024-07-10,7,1015,5,81,2\n2024-07-10,3,1015,5,30,2\n2024-07-10,7,1015,5,103,5";
  const { results } = run(file, queryOf(PLACE));
  expectSame(results[0], { ...PLACE, date: "2024-07-10", pressure: 1015, temperature: 5, dewPoint: 2 });
  expect(results[1].errors.map(({ detail }) => detail).join()).toMatch(
    /month 3 and date 2024-07-10.*30 % and dewPoint 2 °C/,
  );
  expect(results[2].warnings.map(({ code }) => code)).toEqual(["humidity-over-100"]);
});

describe("details", () => {
  it("are the single answer's parts, which add up to the range error", () => {
    const [{ zenith, mapping, rangeError: sum }] = run("el\n15", "model=mops&lat=48&units=ft&details").results;
    expect(zenith.wet).toBeCloseTo(rangeError({ ...MOPS, units: "ft" }).zenith.wet, 4);
    expect(zenith.hydrostatic * mapping.hydrostatic + zenith.wet * mapping.wet).toBeCloseTo(sum, 2);
  });

  it("follow the results in CSV, where a second run replaces them", () => {
    const { reply } = run("el,model\n15,auto\n15,altshuler\n-5,mops", "lat=48&details");
    expect(reply.split("\r\n")).toEqual([
      "el,input_model,rangeError,sigma,warnings,error,zenithHydrostatic,zenithWet,mappingHydrostatic,mappingWet,model",
      expect.stringMatching(/^15,auto,.*,2\.\d+,0\.\d+,3\.\d+,3\.\d+,unb3m$/),
      expect.stringMatching(/^15,altshuler,.*,,,,,altshuler$/),
      expect.stringMatching(/^-5,mops,.*",,,,,$/),
      "",
    ]);
    expect(run(reply, "lat=48&details").reply).toBe(reply);
    expect(run(reply, "lat=48").reply).toBe(run("el,model\n15,auto\n15,altshuler\n-5,mops", "lat=48").reply);
  });
});

/** Every set of options that a message offers, as it would be pasted. */
function offers(told) {
  return [...told.matchAll(/(?:[Gg]ive|or) ((?:column\.\w+|missing|ignore|elevation)=\S*)/g)].map(
    ([, options]) => options,
  );
}

const LCD =
  "HourlyAltimeterSetting,HourlyDewPointTemperature,HourlyWetBulbTemperature,HourlyDryBulbTemperature,HourlySeaLevelPressure,HourlyPressureChange,HourlyStationPressure";
const AIR = { ...PLACE, pressure: 1015, temperature: 5, dewPoint: 2 };

// A file, its defaults, and the query that following the first offer of each message must end in.
const ADVISED = [
  [`lat,${LCD}\n41,1017.6,2,3.7,5,1017.5,0.3,1015`, PLACE, AIR],
  [`lat,${LCD}\n41,30.05,35.6,39,41,30.04,0.01,29.973`, PLACE, AIR],
  ["lat,pres,battery_temp,mslp\n41,1015,35,1017", PLACE, { ...PLACE, pressure: 1015 }],
  ["lat,height,pres\n41,1600,1015", PLACE, { ...PLACE, height: 1600 }],
  ["el,year,doy\n15,2024,192", MOPS, { ...MOPS, date: "2024-07-10" }],
  ["el,Year,Month,Day,Hour\n15,2024,7,10,12", MOPS, { ...MOPS, date: NOON }],
  ["el,gps_week,gps_tow\n15,2322,302418", MOPS, { ...MOPS, date: NOON }],
  ["el,week,time\n15,2322,302418", MOPS, { ...MOPS, date: NOON }],
  [
    "lat,p,t,d\n41,29.973,41,35.6",
    { ...PLACE, "column.pressure": "p", "column.temperature": "t", "column.dewPoint": "d" },
    AIR,
  ],
  ["el,mjd\n15,60501.5", MOPS, { ...MOPS, date: NOON }],
  ["el,obs_time\n15,2024071012", MOPS, { ...MOPS, date: NOON }],
  [
    "el,TimeNanos,flyTime [s],datetime(local),datetime(utc)\n15,9,3,2024-01-01 1:00,2024-07-10 12:00",
    MOPS,
    { ...MOPS, date: NOON },
  ],
  ["el,time(millisecond),datetime(utc)\n15,100,2024-07-10 12:00", MOPS, { ...MOPS, date: NOON }],
  [
    "el,pos_x,pos_y,pos_z\n15,4085900,1202500,4731900",
    MOPS,
    { model: "mops", elevation: 15, x: 4085900, y: 1202500, z: 4731900 },
  ],
  ["el,pos_x,pos_y,pos_z\n15,1,2,3", MOPS, MOPS],
  ["el,height_above_takeoff(feet),gps_alt (ft)\n15,30,1000", MOPS, { ...MOPS, height: 304.8 }],
  ["el,OSD.height [ft],OSD.altitude [ft]\n15,30,1000", MOPS, { ...MOPS, height: 304.8 }],
  ["el,height_agl\n15,30", MOPS, MOPS],
  ["el,gps_alt_cm\n15,3000", MOPS, MOPS],
  ["el,heigth\n15,900", MOPS, { ...MOPS, height: 900 }],
  ['el,"$(rm) alt",x2\n15,900,1', MOPS, { ...MOPS, height: 900 }],
  ["el,h,h\n15,900,900", MOPS, { ...MOPS, height: 900 }],
  ["el,Latitude (y)\n15,48", { model: "mops" }, MOPS],
  ["id,look_angle,incidence\na,60,75", { model: "mops", latitude: 48 }, MOPS],
  ["el,ns\n15,12\n15,11", MOPS, MOPS],
  ["el,x,y\n15,500000,5300000", MOPS, MOPS],
  ["el,model\n15,Pixel 7", {}, { elevation: 15 }],
  ["el,temperature\n15,20", {}, { elevation: 15 }],
  ["elevation,lat\n1609,48", { model: "mops", elevation: 15 }, { ...MOPS, height: 1609 }],
  ["el,h\n15,900\n15,-9999", MOPS, { ...MOPS, height: 900 }],
  ["lat,pressure,temperature,dewpoint\n41,101500,278.15,275.15", PLACE, AIR],
  ['{"sv":7,"el":15,"cn0":41}\n{"el":15,"used":true}', MOPS, MOPS],
];

describe.each(ADVISED)("the advice for %j", (file, defaults, wanted) => {
  // A default that a column overrides draws an offer of its own, which is a choice and no remedy.
  const header = file.split("\n")[0];
  const given = Object.entries(defaults).filter(
    ([name]) => !{ elevation: /^el,|"el"/, latitude: /^lat,/ }[name]?.test(header),
  );
  const attempt = (query) => run(file, query, { input: file.startsWith("{") ? "jsonl" : "csv" });

  it("ends in the right answer when it is followed", () => {
    let query = queryOf(given);
    for (let step = 0; step < 4; step++) query += `&${offers(attempt(query).told)[0] ?? ""}`;
    const { results, told } = attempt(query);
    expect(offers(told)).toEqual([]);
    expect(results.filter((result) => result.errors)).toEqual([]);
    expectSame(results[0], wanted);
  });

  it("offers nothing that is then refused or fails", () => {
    const query = queryOf(given);
    for (const offer of offers(attempt(query).told)) {
      const { results, told } = attempt(`${query}&${offer}`);
      // Without its only column, a latitude is missing.
      if (offer !== "column.latitude=") expect(results[0]?.rangeError, `${offer}: ${told}`).toBeGreaterThan(0);
    }
  });
});

describe("the first row's values", () => {
  /** Runs a file, and again with the option that it was advised. */
  function follow(file, query) {
    const [, option] = /Give (column\.\S+) if/.exec(run(file, query).told);
    return run(file, `${query}&${option}`);
  }

  it("raise a doubt of radians in a zenith angle, whose remedy works", () => {
    const { results, told } = follow("incidence\n0.5", "model=mops&lat=48&column.elevation=incidence");
    expectSame(results[0], { ...MOPS, elevation: 90 - (0.5 * 180) / Math.PI });
    expect(told).not.toContain("if it is in radians");
  });

  it("raise a doubt of °F beside inches of mercury, whose remedy works", () => {
    const { results } = follow("pressure (inHg),temperature,rh\n29.5,41,50", queryOf(PLACE));
    expectSame(results[0], { ...PLACE, pressure: 29.5 * 33.8639, temperature: 5, humidity: 50 });
  });

  it("show Unix time under a header that says GPS, unless the mapping insists", () => {
    // 1,720,612,800 s after 6 January 1980, less 18 leap seconds.
    const { told } = follow("el,gps_time\n15,1720612800", "model=mops&lat=48&column.date=gps_time");
    expect(told).toContain("first 2034-07-15T11:59:42.000Z");
  });

  it("show a week that has wrapped round", () => {
    expect(run("el,week,tow\n15,274,302400", "column.date=week+tow").told).toContain("wrapped round");
  });

  it.each([
    "date,hour\n2024-07-10,12",
    "date,UTC\n2024-07-10,12:00:00",
    "year,month,day,hour\n2024,7,10,12",
    "month,mjd,sod\n7,60501,43200",
  ])("lead to the rest of the date in %j", (file) => {
    expect(follow(file, queryOf(MOPS)).told).toContain(`first ${NOON}`);
  });

  it.each(["zenith_delay", "solar_zenith"])("do not make %s the satellite's angle", (header) => {
    expect(run(`lat,${header}\n35,2.4`, "model=mops").told).not.toContain(`elevation=${header}`);
  });

  it.each([
    ["60501.5", "mjd"],
    ["07/10/2024 12:00", "mdy"],
  ])("name the mapping that reads %s", (cell, word) => {
    expect(run(`date\n${cell}`, queryOf(MOPS)).results[0].errors[0].detail).toContain(`[${word}]`);
    expect(run(`date\n${cell}`, `${queryOf(MOPS)}&column.date=date[${word}]`).told).toContain(`first ${NOON}`);
  });

  it("are read from a day and a clock that spaces separate", () => {
    const { told } = run("day clock el\n2024-07-10 12:00:00 15", "model=mops&lat=48&column.date=day+clock");
    expect(told).toContain(`first ${NOON}`);
  });
});
