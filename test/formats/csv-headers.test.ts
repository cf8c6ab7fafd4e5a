// Conversions are by definition: 1 ft = 0.3048 m, 50 °F = 10 °C = 283.15 K, 0.5 rad = 28.6479°.
import { describe, expect, it } from "vitest";
import { read } from "./csv-support.ts";

const NOON = Date.UTC(2024, 2, 15, 12);
const near = (value) => expect.closeTo(value, 4);
const one = (header, cell, options) => read(`el,${header}\n5,${cell}`, options).rows[0];

describe("a header", () => {
  it.each([
    ["HEIGHT", "10", { height: 10 }],
    ["height_ft", "1000", { height: near(304.8) }],
    ["Altitude in feet", "1000", { height: near(304.8) }],
    ["Height [km]", "1.5", { height: 1500 }],
    ["AltitudeMeters", "10", { height: 10 }],
    ['"Height\n(m)"', "10", { height: 10 }],
    ["height_ellipsoid_m", "10", { height: 10, heightReference: "ellipsoid" }],
    ["Height (m above sea level)", "10", { height: 10, heightReference: "msl" }],
    ["ground_height_ft", "1000", { groundHeight: near(304.8) }],
    ["lat_deg", "-33.9", { latitude: -33.9 }],
    ["Latitude (°N)", "45", { latitude: 45 }],
    ["lon_rad", "0.5", { longitude: near(28.6479) }],
    ["Temperature (°F)", "50", { temperature: near(10) }],
    ["dew_point_K", "283.15", { dewPoint: near(10) }],
    ["pressure_kPa", "99.5", { pressure: 995 }],
    ["Relative humidity (%)", "65", { humidity: 65 }],
    ["Season (local)", "Summer", { season: "summer" }],
    ["time_ms", NOON, { date: NOON }],
    ["Date (UTC),Time", "2024-03-15,12:00:00", { date: NOON }],
    ["height_agl,height", "3,10", { height: 10 }],
  ])("%j is obeyed", (header, cell, values) => {
    expect(one(header, cell)).toEqual({ elevation: 5, ...values });
  });

  it("can give the type of the elevation", () => {
    expect(read("apparent_elevation_deg\n5").rows).toEqual([{ elevation: 5, elevationType: "apparent" }]);
  });

  it.each([
    ["height_cm", '"cm", but height must be in m, ft or km'],
    ["height_in", '"in", but height must be in m, ft or km'],
    ["Height (furlongs)", '"furlongs"'],
    ["Height (deg)", '"deg"'],
    ["height_m (ft)", "both m and ft"],
    ["height_agl", "measured from sea level"],
    ["Longitude (W)", "east as positive"],
    ["pressure_msl", "not reduced to sea level"],
    ["Time (CET)", "must be in UTC"],
    ["heigth", "column.height=heigth"],
    ["hight_ft", "column.height=hight_ft"],
    ["lattitude", "column.latitude=lattitude"],
    ["seasn", "column.season=seasn"],
    ["antenna_height", "may hold height"],
    ["elevation_m", "may hold height"],
    ["ElevationFt", "may hold height"],
    ["ele", "may hold height"],
    ["Elevation (m)", "may hold height"],
    ["height_unit", "may hold units"],
    ["elev", '"el" and "elev" both give elevation'],
  ])("%j is refused", (header, reason) => {
    expect(() => one(header, "1")).toThrow(reason);
  });

  it.each(
    "TimeNanos Svid SvPositionXEcefMeters State weight reason mode data attitude h_acc delay_ns el_mask month_day geoid_height AltitudeAccuracy".split(
      " ",
    ),
  )("%s passes through without a word", (header) => {
    expect(read(`el,${header}\n5,1`)).toMatchObject({ rows: [{ elevation: 5 }], cells: [["5", "1"]], notices: [] });
    expect(Object.keys(one(header, "1"))).toEqual(["elevation"]);
  });

  it("that may be the height passes through once the height is settled", () => {
    expect(one("antenna_height,h", "2,10")).toEqual({ elevation: 5, height: 10 });
    expect(one("antenna_height", "2", { defaults: { height: 10 } })).toEqual({ elevation: 5 });
    expect(one("heigth", "2", { columns: { height: "" } })).toEqual({ elevation: 5 });
    expect(() => one("heigth", "2", { defaults: { height: 10 } })).toThrow("heigth");
  });

  it("that may be the time gets a notice", () => {
    expect(read("el,pos_x,pos_y,pos_z\n5,4085900,1202500,4731900", { defaults: { model: "crpl" } }).notices).toEqual([
      expect.stringContaining("column.x=pos_x"),
    ]);
    expect(read("el,lat,lat_dir\n5,33.9,-1").notices).toEqual([expect.stringContaining("its own sign")]);
    expect(read("el,h10,100").notices).toEqual([expect.stringContaining("--data-binary")]);
    expect(read("el,timestamp\n5,2024-03-15").notices).toEqual([expect.stringContaining("column.date=timestamp")]);
  });

  it("fails a cell that contradicts it", () => {
    expect(one("height_ft", "10 m").error).toContain("its column is in ft");
    expect(one("time_ms", NOON / 1000).error).toContain("its column is in milliseconds");
    expect(one("height_ellipsoid,heightReference", "10,msl").error).toContain("says ellipsoid");
  });

  it("takes its units from a row under it", () => {
    const { names, rows } = read("id,el,alt\n-,deg,[ft]\na,5,1000", { columns: { height: "alt" } });
    expect(names).toEqual(["id", "el (deg)", "alt [ft]"]);
    expect(rows).toEqual([{ elevation: 5, height: near(304.8) }]);
    expect(() => read("el,h\ndeg,cubits\n5,1")).toThrow("cubits");
    expect(read("el,h\nn/a,n/a\n5,1").rows).toHaveLength(2);
  });

  it("needs an elevation, unless there is a default", () => {
    expect(() => read("Log\nAngle,height\n5,1")).toThrow('no elevation column. The headers are "Angle" and "height"');
    expect(() => read("Elevation (m),id\n150,a")).toThrow("no elevation column");
    expect(read("Angle,height\n5,1", { defaults: { elevation: 9 } }).rows).toEqual([{ height: 1 }]);
    expect(() => read("a,b\n5,1", { defaults: { elevation: 9 } })).toThrow("No column names a parameter");
  });
});

describe("a mapping", () => {
  it.each([
    ["height", "alt_ft", "1000", near(304.8)],
    ["height", "GPSALTFT", "1000", near(304.8)],
    ["height", "aircraft", "1000", 1000],
    ["height", "Elevation (ft)", "1000", near(304.8)],
    ["x", "WlsPositionXEcefMeters", "-2684512.9", -2684512.9],
    ["latitude", "rx_phi_rad", "0.5", near(28.6479)],
    ["temperature", "TempF", "50", near(10)],
    ["temperature", "F", "50", 50],
    ["date", "utcTimeMillis", NOON, NOON],
    ["date", "stamp_us", NOON * 1000, NOON],
  ])("of %s to %s obeys the header's unit", (name, header, cell, value) => {
    expect(one(header, cell, { columns: { [name]: header } })).toEqual({ elevation: 5, [name]: value });
  });

  it("wins over the parameter's own header, in any spelling", () => {
    const file = "elevation,SvElevationDegrees\n150,5";
    expect(read(file, { columns: { EL: "svelevationdegrees" } }).rows).toEqual([{ elevation: 5 }]);
    const columns = { elevation: "SvElevationDegrees", height: "elevation" };
    expect(read(file, { columns }).rows).toEqual([{ elevation: 5, height: 150 }]);
  });

  it("to no header leaves a column unread", () => {
    expect(one("model", "Pixel 7", { columns: { model: "" } })).toEqual({ elevation: 5 });
  });

  it.each([
    [{ hieght: "alt" }, "not a parameter. Did you mean height?"],
    [{ height: "alt_mm" }, '"mm"'],
    [{ height: "missing" }, 'not a header. The headers are "el", "alt_mm"'],
    [{ elevation: "missing" }, "not a header"],
    [{ height: "a", alt: "b" }, "height is mapped twice"],
    [{ height: "a", alt: "alt_mm" }, "height is mapped twice"],
    [{ height: "a" }, "2 columns have that name"],
    [{ height: "b", latitude: "b" }, "and so is height"],
    [{ date: "gps_week" }, "map its parts"],
  ])("%j is refused", (columns, reason) => {
    expect(() => read("el,alt_mm,a,a,b,gps_week\n5,1,2,3,4,5", { columns })).toThrow(reason);
  });
});
