// Invented values in the layouts of avionics, GPS loggers, autopilots and survey apps. Each row must match the single
// query beside it, whose values are the file's in their plain form: 1 ft = 0.3048 m.
// GPS week 2292 began on 10 December 2023, which was day 344 and began at Unix time 1,702,166,400.
import { describe, expect, it } from "vitest";
import { expectSame, run } from "./batch-support.ts";

const AUTO = "model=auto&el=5";
const MOPS = "model=mops&lat=45&el=5";
const SITE = { model: "auto", elevation: 5, latitude: 47.5, longitude: 11.2 };
const NOON = "2023-12-10T12:00:00.000Z";

const attempt = (file, query) => run(file, query, { input: file.startsWith("{") ? "jsonl" : "csv" });
const firstRow = ({ told }) => /^First .*/m.exec(told)?.[0];
const mapped = (text) => `${MOPS}&column.date=${encodeURIComponent(text)}`;

/** Runs a file with every option that the run before it offered. */
function follow(file, query) {
  const offers = [...attempt(file, query).told.matchAll(/Give (column\.\w+=\S+) (?:if|to read)/g)];
  return attempt(file, [query, ...new Set(offers.flatMap(([, options]) => options.split("&")))].join("&"));
}

const G1000 = `#airframe_info, log_version="1.00", airframe_name="Trainer",
#yyy-mm-dd, hh:mm:ss,   hh:mm,  degrees,   degrees, ft Baro,  ft msl, deg C, ft wgs
  Lcl Date, Lcl Time, UTCOfst, Latitude, Longitude,    AltB,  AltMSL,   OAT, AltGPS
          ,         ,        ,         ,          ,  1200.0,        ,  10.0,
2023-12-10, 07:00:00,  -05:00,     47.5,      11.2,  4950.0,  5000.0,   2.0, 5100.0`;

const G3X = `#airframe_info,log_version="1.00"
Date (yyyy-mm-dd),Time (hh:mm:ss),UTC Time (hh:mm:ss),UTC Offset (hh:mm),Latitude (deg),Longitude (deg),Pressure Altitude (ft),GPS Altitude (ft)
Lcl Date,Lcl Time,UTC Time,UTCOfst,Latitude,Longitude,AltP,AltGPS
2023-12-11,01:00:00,12:00:00,+13:00,+47.5,+11.2,4800,5000`;

describe("a line of units", () => {
  it.each([
    "deg,deg,km\nlat,lon,alt\n47.5,11.2,2.4",
    "# units: deg; deg; km\n# lat; lon; alt\n47,5;11,2;2,4",
    "#deg,deg,km,\nlat,lon,alt\n47.5,11.2,2.4",
    "lat,lon,alt\n# deg,deg,km\n47.5,11.2,2.4",
    "lat,lon,alt\n% deg,deg,km\n47.5,11.2,2.4",
    "% [deg] [deg] [km]\n% lat lon alt\n47.5 11.2 2.4",
    "Latitude (deg),Longitude (deg),GPS Altitude (km)\nlat,lon,alt\n47.5,11.2,2.4",
    "# id   lat     lon     alt\n#      (deg)   (deg)   (km)\n  a    47.5    11.2    2.4",
    "id   lat     lon     alt\n     (deg)   (deg)   (km)\na    47.5    11.2    2.4",
  ])("is obeyed in %j, and in the reply's header", (file) => {
    const { results, reply, doubted } = run(file, AUTO);
    expectSame(results[0], { ...SITE, height: 2400 });
    expect(doubted).toBe("");
    expect(run(reply, AUTO).results).toEqual(results);
  });

  it("may be followed by a rule, and by a date with a space in it", () => {
    const file =
      "time     lat   lon   alt\nUTC      deg   deg   km\n-----    ---   ---   --\n2023-12-10 12:00 47.5 11.2 2.4";
    const { results } = run(file, AUTO);
    expect(results).toHaveLength(1);
    expectSame(results[0], { ...SITE, height: 2400, date: NOON });
  });

  it("gives a mapped column its unit and reference", () => {
    const { results } = run(G1000, `${AUTO}&column.height=AltGPS`);
    expectSame(results[1], { ...SITE, height: 5100 * 0.3048, heightReference: "ellipsoid" });
  });

  it.each([
    ["#deg,deg,m\nlat,lon,alt\n47.5,11.2,24", AUTO],
    ["#deg,deg,ft\nlat,lon,alt\n47.5,11.2,24", `${AUTO}&units=ft`],
  ])("leaves the reply's header alone where it changes nothing (%#)", (file, query) => {
    expect(run(file, query).reply).toMatch(/^lat,lon,alt,rangeError/);
  });

  it.each([
    ["#deg,deg,cm\nlat,lon,alt\n47.5,11.2,240", '"cm"'],
    ["#deg,deg,ft AGL\nlat,lon,alt\n47.5,11.2,240", "from the ground"],
    ["#deg,deg,cubits\nlat,lon,alt\n47.5,11.2,240", '"cubits"'],
    ["# PST,m\ntime,alt\n2023-12-10 04:00,240", '"PST"'],
    ["time,alt\nPST,-\n2023-12-10 04:00,240", '"PST"'],
    ["# All altitudes are in feet\nlat,lon,alt\n47.5,11.2,240", 'line 1 says "feet"'],
    ["lat,lon,alt\n# heights above the ellipsoid\n47.5,11.2,240", 'line 2 says "ellipsoid"'],
    ["Time zone: UTC-5\ntime,alt,id\n2023-12-10 07:00,240,a", "UTC-5"],
  ])("that cannot be obeyed raises a doubt in %j", (file, doubt) => {
    expect(run(file, AUTO).doubted).toContain(doubt);
  });

  it.each(["# range 2800 km, speed in km/h", "# 47.4,11.1,200 ft", "# site, in the north, by the mast"])(
    "is not seen in the comment %j",
    (comment) => {
      const { results, doubted } = run(`${comment}\nlat,lon,alt\n47.5,11.2,240`, AUTO);
      expectSame(results[0], { ...SITE, height: 240 });
      expect(doubted).toBe("");
    },
  );
});

describe("a column of units", () => {
  it("is obeyed row by row", () => {
    const { results } = run("lat,lon,alt,altitude_units\n47.5,11.2,1000,ft\n47.5,11.2,1000,M\n47.5,11.2,1,cm", AUTO);
    expectSame(results[0], { ...SITE, height: 304.8 });
    expectSame(results[1], { ...SITE, height: 1000 });
    expect(results[2].errors[0].detail).toContain("1 cm");
  });

  it.each([
    ["alt,distance_unit", "100,km"],
    ["alt,alt_ref", "100,ellipsoid"],
    ["lon_deg,lon_min", "11,12"],
  ])("raises a doubt under %s", (headers, cells) => {
    expect(run(`${headers}\n${cells}`, MOPS).doubted).toContain(`without "${headers.split(",")[1]}"`);
  });
});

describe("a hemisphere", () => {
  it.each([
    "lat,NS,lon,EW\n22.9,S,43.2,W",
    "lat,,lon,\n22.9,s,43.2,w",
    "lat,lon,GPSLatitudeRef,GPSLongitudeRef\n22.9,43.2,South,West",
    "N/S,lat,E/W,lon\nS,22.9,W,43.2",
    "lat lat_dir lon lon_dir\n22.9 S 43.2 W",
    "LATITUDE,N/S,LONGITUDE,E/W\n-22.9,S,-43.2,W",
    "lat,NS,lon,EW\n0,,0,\n22.9,S,43.2,W",
    "Lat (N/S),Lon (E/W)\nS22.9,43.2 W",
    "Latitude (+N/-S),Longitude (+E/-W)\n-22.9,-43.2",
    '{"lat":22.9,"ns":"S","lon":43.2,"ew":"W"}',
  ])("is obeyed in %j", (file) => {
    const outcome = attempt(file, AUTO);
    expectSame(outcome.results.at(-1), { ...SITE, latitude: -22.9, longitude: -43.2 });
    expect(firstRow(outcome)).toContain("22.9° S 43.2° W");
  });

  it.each([
    ["lat,N/S\n22.9,S\n-22.9,N", 'its hemisphere is "N"'],
    ["lat,N/S\n22.9,S\n22.9,W", 'its hemisphere is "W"'],
    ["lat,N/S\n22.9,S\n22.9,", "lacks its N or S"],
    ["Lat (N/S),id\n22.9S,a\n22.9,b", "lacks its N or S"],
  ])("fails the second row of %j", (file, reason) => {
    expect(run(file, AUTO).results.map(({ errors }) => errors?.[0].detail)).toEqual([
      undefined,
      expect.stringContaining(reason),
    ]);
  });

  it.each(["lat,lon,wind\n47.5,11.2,W", "lat,lon,E/W\n47.5,11.2,O", "lat,lon,home_lat,home_lat_dir\n47.5,11.2,3,S"])(
    "is only doubted in %j",
    (file) => {
      const { results, doubted } = run(file, AUTO);
      expectSame(results[0], SITE);
      expect(doubted).toContain("If that is its hemisphere");
    },
  );

  it("is not seen in a reference position or a speed", () => {
    expect(run("lat,lon,lat_ref,lon_ref,ew_speed\n47.5,11.2,47.4,11.1,1", AUTO).doubted).toBe("");
  });
});

it("reads a longitude west of -180", () => {
  expectSame(run("lat,lon\n47.5,-348.8", AUTO).results[0], SITE);
});

describe("a column of zones", () => {
  it.each([
    "time,UTC offset\n2023-12-10 17:45,+05:45",
    "tz,id,time\n-0330,a,2023-12-10 08:30",
    "time,gmt_offset\n2023-12-10 17:30,5.5",
    "time,utc_offset_seconds\n2023-12-10 07:00,-18000",
    "time,Timezone offset (min)\n2023-12-10 17:30,330",
    "time,zone\n2023-12-10 13:00,UTC+1",
    '{"time":"2023-12-10 07:00","tz":"-05:00"}',
    // The time is UTC already.
    "time,utc_offset\n2023-12-10T12:00Z,-05:00",
    "time (UTC),utc_offset\n2023-12-10 12:00,-05:00",
    "time,timezone\n1702209600,Europe/Vienna",
    "time,zone\n2023-12-10 12:00,33N",
  ])("gives noon in %j", (file) => {
    const outcome = attempt(file, MOPS);
    expect([firstRow(outcome), outcome.doubted]).toEqual([expect.stringContaining(NOON), ""]);
  });

  it("is read for each row, and again from the reply", () => {
    const query = "model=climate&lat=47.5&lon=11.2&el=5";
    const { results, reply } = run(
      "time,tz\n2023-12-10 12:00,-11:00\n2023-12-10 12:00,+12:00\n2023-12-10 12:00,",
      query,
    );
    expectSame(results[0], { ...SITE, date: "2023-12-10T23:00Z" });
    expectSame(results[1], { ...SITE, date: "2023-12-10T00:00Z" });
    expect(results[2].errors[0].detail).toContain('its zone in "tz"');
    expect(run(reply, query).results).toEqual(results);
  });

  it.each(["tz_cd\n2023-12-10 07:00,EST", "where\n2023-12-10 13:00,Europe/Vienna", "tz\n2023-12-10 07:00,-300"])(
    "raises a doubt in time,%j",
    (rest) => {
      expect(run(`time,${rest}`, MOPS).doubted).toContain(`is read without "${rest.split("\n")[0]}"`);
    },
  );

  it("raises a doubt where a local day is joined to a time in UTC", () => {
    expect(run(G3X, `${AUTO}&column.date=Date+UTC Time&column.height=`).doubted).toContain(
      "If its day is the local one",
    );
  });
});

describe("a time of day beside a date", () => {
  it.each(["local_time", "Time [CET]", "Uhrzeit"])("raises a doubt under %s", (header) => {
    expect(run(`date,${header}\n2023-12-10,13:00`, MOPS).doubted).toContain(`00:00 UTC, without "${header}"`);
  });

  it("is read once the doubt's mapping has its offset", () => {
    const file = "date,local_time\n2023-12-10,13:00";
    const [option] = /column\.date=\S+(?=,)/.exec(run(file, MOPS).doubted);
    expect(run(file, `${MOPS}&${option}`).refused).toBe(true);
    expect(firstRow(run(file, `${MOPS}&${option.replace("H", "1")}`))).toContain(NOON);
  });
});

describe("a mapping of the date", () => {
  it.each([
    ["t", "2023-12-10 04:00", "t[-08:00]"],
    ["t", "2023-12-10 17:45", "t[+0545]"],
    ["t", "2023-12-10 08:30", "t[GMT-3.5]"],
    ["t", "2023-12-10 13:00", "t[CET UTC+1]"],
    ["t", "2023-12-10 12:00", "t[ISO 8601]"],
    ["Time (UTC+5.75)", "2023-12-10 17:45", "#1"],
    ["d,seconds_of_day", "2023-12-09,86400", "d+seconds_of_day[UTC-12]"],
    ["date,SECONDSOFDAY", "2023-12-10,1200", "date+SECONDSOFDAY[UTC-11:40]"],
    ["day,t", "10 Dec 2023,43200000", "day+t[ms]"],
    ["date,hour", "2023-12-10,17.5", "date+hour[UTC+5:30]"],
    ["date,hh,mm,ss", "2023-12-10,12,0,0", "date+hh+mm+ss"],
    ["year,doy,hhmm", "2023,344,30", "year+doy+hhmm[UTC-11:30]"],
    ["DATE,TIME", "231210,120000", "DATE+TIME[yymmdd]"],
    ["DATE,TIME", "101223,120000", "DATE+TIME[dmy]"],
    ["hr,dy,mo,yr", "12,10,12,2023", "hr+dy+mo+yr"],
    ["tow,week", "43218,2292", "tow+week"],
    ["time_week,time_week_ms", "2292,43218000", "time_week+time_week_ms"],
    ["a,b,tz", "2023-12-10,07:00,-5", "a+b+tz"],
  ])("is obeyed whole for %s with %s", (headers, cells, mapping) => {
    expect(firstRow(run(`${headers}\n${cells}`, mapped(mapping)))).toContain(NOON);
  });

  it.each([
    ...["EST", "local", "Europe/Vienna", "UTC+5.30", "UTC+25", "8", "UTC+1 banana", "yyyy-dd-mm"].map((words) => [
      `t[${words}]`,
      "is not understood",
    ]),
    ...["gps unix", "s ms", "dmy mdy", "gps UTC+1"].map((words) => [`t[${words}]`, "contradicts itself"]),
    ["t+minute", 'no place for "minute"'],
    ["year+month+day+hour+second", 'no place for "second"'],
    ["year+doy+month", "no place for"],
  ])("%s is refused", (mapping, reason) => {
    const file = "t,year,month,day,doy,hour,minute,second\n2023-12-10,2023,12,10,344,12,0,0";
    expect(run(file, mapped(mapping))).toMatchObject({ refused: true, told: expect.stringContaining(reason) });
  });

  it("says that an offset does nothing to Unix time", () => {
    expect(run("t,id\n1702209600,a", mapped("t[UTC+2]")).doubted).toContain("is not applied");
  });

  it.each(["0", "-999", ""])("tells Unix from GPS time after first cells of %j", (cell) => {
    const outcome = run(
      `id,gps_time\n${`1,${cell}\n`.repeat(40)}1,1702209600000`,
      `${mapped("gps_time")}&missing=-999`,
      { step: 7 },
    );
    expect(firstRow(outcome)).toMatch(new RegExp(`line 42.*${NOON}`));
    expect(outcome.results).toHaveLength(41);
  });

  it("says so if no first row tells them apart", () => {
    expect(run("id,gps_time\na,", mapped("gps_time")).doubted).toContain("has no value in its first rows");
  });
});

it.each(["model=m[banana]", "height=h[-ft]", "elevation=a[zenith horizon deg]"])(
  "refuses the mapping %s",
  (mapping) => {
    expect(run("m,h,a\nmops,1,5", `${MOPS}&column.${mapping}`).refused).toBe(true);
  },
);

it("doubts a longitude that counts west, though the mapping states its unit", () => {
  expect(run("lon_west,id\n70,a", `${MOPS}&column.longitude=lon_west[deg]`).doubted).toContain("east as positive");
});

describe("advice that is followed", () => {
  it.each([
    [G1000, { height: 1524 }],
    [G3X, { height: 1524 }],
    [
      "Session Time,GPS Date & Time,Latitude (deg),Longitude (deg),Pressure Altitude (ft),GPS Altitude (feet)\n1.5,,,,900,\n2.5,2023-12-10 12:00:18,47.5,11.2,4800,5000",
      { height: 1524 },
    ],
    ["TimeUS,Status,GMS,GWk,Lat,Lng\n1523456789,1,0,0,0,0\n1524456789,3,43218000,2292,47.5,11.2", {}],
    ["timestamp,time_utc_usec,lat,lon\n1523456789,0,47.5,11.2\n1524456789,1702209600000000,47.5,11.2", {}],
    ["timestamp,logged,lat,lon\n1523456789,2023-12-10 13:00:00.0 UTC+01:00,47.5,11.2", {}],
    ["time,gps_clock_utc,lat,lon\n1523456789,2023-12-10 12:00,47.5,11.2", {}],
    ["time,utc_time,lat,lon\n1523456789,2023-12-10 12:00,47.5,11.2", {}],
    ["yr,mo,dy,hr,mn,lat,lon\n2023,12,10,12,0,47.5,11.2", {}],
    ["sod,doy,year,lat,lon\n43200,344,2023,47.5,11.2", {}],
    ["day,hour_utc,rain_1_hour,month,year,lat,lon\n10,12,3,12,2023,47.5,11.2", {}],
    ["rx_lat,rx_lon,timestamp,h\n47.5,11.2,2023-12-10T12:00Z,0", {}],
    [
      '{"class":"TPV","lat":0,"lon":0}\n{"class":"TPV","utc":1702209600,"lat":47.5,"lon":11.2,"altHAE":900}',
      { height: 900, heightReference: "ellipsoid" },
    ],
  ])("gives the right place and time (%#)", (file, rest) => {
    const outcome = follow(file, AUTO);
    expect(firstRow(outcome)).toContain(NOON);
    expectSame(outcome.results.at(-1), { ...SITE, date: NOON, ...rest });
  });

  it("is given in spite of defaults", () => {
    const file = "model,sat_el,rx_lat,rx_lon,gps_alt,timestamp\nauto,10,47.5,11.2,900,2023-12-10T12:00Z";
    const { results } = follow(file, "el=5&lat=1&lon=2&h=3&month=7");
    expectSame(results[0], { ...SITE, elevation: 10, height: 900, date: NOON });
  });

  it("does not offer a clock that counts from boot", () => {
    expect(run("timestamp,lat,lon\n523456789,47.5,11.2", AUTO).told).not.toContain("column.date");
    expect(run("time,lat,lon\n523456789,47.5,11.2", AUTO).doubted).toContain("when a device started");
  });
});

describe("a mapping of a JSON key", () => {
  const ROW = '{"day":"2023-12-10","clock":"12:00","alt":1,"gps_alt_ft":5000,"lat":47.5,"lon":11.2}';
  const QUERY = `${AUTO}&column.height=gps_alt_ft&column.date=day+clock`;

  it("reads the key with its unit, in place of the parameter's own, and carries both into CSV", () => {
    const { results, reply } = attempt(ROW, QUERY);
    expectSame(results[0], { ...SITE, height: 1524, date: NOON });
    expect(reply).toMatch(
      /^latitude,longitude,day,clock,alt,gps_alt_ft,rangeError.*\r\n47.5,11.2,2023-12-10,12:00,1,5000,/,
    );
  });

  it("works in an array, whose first rows may lack the key", () => {
    const { results } = run(`[{"lat":47.5,"lon":11.2},${ROW}]`, QUERY, { input: "json", output: "json" });
    expectSame(results[1], { ...SITE, height: 1524, date: NOON });
  });

  it("is refused if no first row has the key", () => {
    expect(attempt(ROW, `${AUTO}&column.height=gps_alt`)).toMatchObject({
      refused: true,
      told: expect.stringContaining("not a key"),
    });
  });

  it("is not offered for a height that cannot be read, whose loss is then named", () => {
    expect(attempt('{"alt_mm":5000}', MOPS).doubted).toContain('The height is then 0, though "alt_mm"');
  });
});

describe("the reading", () => {
  it.each([
    ["x,y,z\n6378137,0,0", AUTO, "0° N 0° E, 0 m above the ellipsoid, no date, elevation 5°."],
    [
      "lon,h\n350,1000",
      "lat=-5&el=7&units=ft&season=fall",
      "5° S 10° W, 304.8 m (1000 ft) above sea level, fall, elevation 7°.",
    ],
  ])("shows the first row of %j", (file, query, row) => {
    expect(firstRow(run(file, query))).toBe(`First row: ${row}`);
  });

  it("names the defaults that were used, and the rows whose empty cells took one", () => {
    const { told, doubted } = run("el,lat\n5,40\n5,\n5,", "model=mops&lat=45&h=100ft&date=2023-12-10T12:00Z");
    expect(told).toContain(`Defaults used: height 30.48 m, date ${NOON}, model mops.`);
    expect(doubted).toContain('2 rows (first at line 3) have no value in "lat", where the default is latitude 45°.');
  });

  it("shows the date of a base station", () => {
    const query =
      "model=climate&el=5&baseDelay=2.35&baseLatitude=47&baseLongitude=11&baseHeight=0&column.baseDate=week+tow";
    const { told } = run("lat,lon,time,week,tow\n47.5,11.2,2023-12-10T13:00Z,2292,43218", query);
    expect(told).toMatch(new RegExp(`baseDate from "week" \\+ "tow" \\([^)]*first ${NOON}.*first 2023-12-10T13:00`));
  });
});

describe("a doubt is raised by", () => {
  it.each([
    ["a row with no place", "id,lat,lon\na,,\nb,47.5,11.2", AUTO, '1 row (line 2) has no value in "lat".'],
    ["a key that overrides a default", '{"h":100}', `${MOPS}&h=30`, '"h" overrides height'],
    ["the elevation of a surveyed point", "Point,N,E,Elev\n1,5800000,500000,34.5", "", 'beside "E" it may be a height'],
    ["the elevation of a track", "lat,lon,elevation,speed\n47.5,11.2,48,1", "", 'beside "speed" it may be a height'],
    [
      "rows with no fix",
      "lat,lon\n47.5,11.2\n0.000,-0.0\n0,11\n0,0",
      AUTO,
      "2 rows (first at line 3) have latitude and",
    ],
    ["an object with no fix", '{"lat":0,"lon":0}', AUTO, "no fix"],
  ])("%s", (_, file, query, doubt) => {
    expect(attempt(file, query).doubted).toContain(doubt);
  });

  it.each([
    "elevation,latitude,longitude\n5,47.5,11.2",
    "sat,elevation,lat,lon,speed\nG07,5,47.5,11.2,1",
    "Elevation (deg),Easting,Northing\n5,1,2",
  ])("nothing in %j", (file) => {
    expect(run(file, "model=auto").doubted).toBe("");
  });
});

it("names an older SINEX_TRO file, and the way to use it", () => {
  const file = "%=TRO 0.01 XYZ 23:350:00000\r\n+TROP/SOLUTION\r\n*SITE ____EPOCH___ TROTOT STDDEV\r\n";
  expect(run(file, AUTO).told).toMatch(/SINEX_TRO.*--base FILE/);
});

describe("what qualifies a column, in further shapes", () => {
  it.each([
    "lat,lon,alt,baro\ndeg,deg,ft,hPa\n47.5,11.2,5000,840",
    "lat,lon,alt,duration\ndeg,deg,ft,h\n47.5,11.2,5000,2",
    "lat,lon,alt,unit\n47.5,11.2,5000,usft",
    "lat,lon,alt,unit\n47.5,11.2,,\n47.5,11.2,5000,ft",
    "lat,N/S,lon,E/W,alt_ft\n47.5,,11.2,,0\n47.5,N,11.2,E,5000",
    '"TOA5","Hill"\n"RECORD","lat","lon","alt"\n"RN","deg","deg","ft"\n"","Smp","Smp","Avg"\n1,47.5,11.2,5000',
  ])("is obeyed in %j", (file) => {
    const { results, told } = run(file, AUTO);
    expectSame(results.at(-1), { ...SITE, height: 1524 });
    expect(told).not.toMatch(/Smp/);
  });

  it.each([
    ["lat,lon,alt,unit\n47.5,11.2,300,FL", /"unit" \("FL"\)/],
    ["#deg,deg,100 ft\nlat,lon,alt\n47.5,11.2,30", /100 ft/],
    ["lat,lon,alt,alt_ref\n31.5,35.5,400,Below Sea Level", /Below Sea Level/],
    ["# Longitude positive west\nlat,lon\n47.5,11.2", /positive west/],
    ["lat,date,time,AM/PM\n47.5,2023-12-10,06:30:00,PM", /AM\/PM/],
    ["lat,date,hour\n47.5,2023-12-10 00:00:00,18", /without "hour"/],
  ])("raises a doubt in %j", (file, doubt) => {
    expect(run(file, AUTO).doubted).toMatch(doubt);
  });

  it("raises a doubt where a mapping gets past an unknown unit", () => {
    expect(run("lat,lon,alt\ndeg,deg,pieds\n47.5,11.2,5000", `${AUTO}&column.height=%233`).doubted).toMatch(/pieds/);
  });

  it("fails a row that lacks the unit which an earlier row needed", () => {
    const { results } = run("lat,lon,alt,unit\n47.5,11.2,9,m\n47.5,11.2,9,\n47.5,11.2,9,ft\n47.5,11.2,9,", AUTO);
    expect(results.map((row) => "errors" in row)).toEqual([false, false, false, true]);
  });

  it("does not read deg S as degrees north", () => {
    expect(attempt("lat (deg S),lon\n33.9,151.2", AUTO).told).toMatch(/counts north as positive/);
  });

  it("advises the latitude, and not its hemisphere", () => {
    expect(attempt("GPSLatitude,GPSLatitudeRef\n31.5,South", AUTO).told).toMatch(/column.latitude=GPSLatitude /);
  });
});
