// From GPS calendars: week 2322 began on 7 July 2024, and 10 July was day 192 and MJD 60501. Week 1930 began on
// 1 January 2017, and week 1024 on 22 August 1999. By IERS Bulletin C, GPS time was 13 s ahead of UTC from 1999,
// 17 s from July 2015 and 18 s from 2017.
import { expect, it } from "vitest";
import { readDateText } from "../../src/query/text/date.ts";
import { readDateAs, TIME_UNITS } from "../../src/query/text/date-column.ts";

const [seconds, milliseconds] = TIME_UNITS;
const iso = (instant) => (typeof instant === "number" ? new Date(instant).toISOString() : instant);

it.each([
  "10-Jul-2024 12:00:00.25",
  "2024-Jul-10 12:00:00.250",
  "2024 JUL 10 12:00:00.2500",
  "Jul-10-2024 12:00:00,25",
  "July 10, 2024 at 12:00:00.25 pm",
  "10JUL2024:12:00:00.25",
  "10/Jul/2024:14:00:00.25 +0200",
  "Wed Jul 10 12:00:00.250000 UTC 2024",
  "2024:07:10 12:00:00.25",
  "2024/07/10 12:00:18.25 GPST",
])("reads the date %s", (text) => {
  expect(iso(readDateText(text))).toBe("2024-07-10T12:00:00.250Z");
});

// India is 5 h 30 min ahead of UTC, Nepal 5 h 45 min, and Newfoundland in summer 2 h 30 min behind.
it.each([
  ["2024-07-10T17:30+05:30", {}],
  ["2024-07-10 17:45:00 +0545", {}],
  ["2024-07-10T09:30-02:30", {}],
  ["2024-07-10 17:30 UTC+05:30", { clock: 60 }],
  ["2024-07-10 09:30", { clock: -150 }],
])("keeps the minutes of the zone of %s in a column of %j", (text, form) => {
  expect(iso(readDateAs(text, form))).toBe("2024-07-10T12:00:00.000Z");
});

it.each([
  ["2322 302418", { kind: "week" }],
  ["2322.0 302418000", { kind: "week", unit: milliseconds }],
  ["2322 302400.000", { clock: 0 }],
  ["2322 334800.0", { clock: 540 }],
  ["1404648018", { clock: "gps" }],
  ["1404648018000.0", { clock: "gps", unit: milliseconds }],
  ["2024/07/10 12:00:18.000", { clock: "gps" }],
  ["20240710T120018", { clock: "gps" }],
  ["2024-07-10T12:00:00Z", { clock: "gps" }],
  ["2024/07/10 21:00:00", { clock: 540 }],
  ["2024 192.5", { kind: "ordinal" }],
  ["2024 192 12", { kind: "ordinal" }],
  ["2024 192 43200", { kind: "ordinal", unit: seconds }],
  ["2024 7 10 12 0 18", { kind: "calendar", clock: "gps" }],
  ["2024 Jul 10 12:00", { kind: "calendar" }],
  ["60501.5", { kind: "mjd" }],
  ["2460502.0", { kind: "jd" }],
  ["2024071012", { kind: "stamp" }],
  ["202407101200", { kind: "stamp" }],
])("reads %s in a column of %j", (text, form) => {
  expect(iso(readDateAs(text, form))).toBe("2024-07-10T12:00:00.000Z");
});

it.each([
  ["0 0", "1980-01-06T00:00:00.000Z"],
  ["1024 0", "1999-08-21T23:59:47.000Z"],
  ["1930 16", "2016-12-31T23:59:59.000Z"],
  ["1930 18", "2017-01-01T00:00:00.000Z"],
])("takes the leap seconds of the day from GPS week and seconds %s", (text, utc) => {
  expect(iso(readDateAs(text, { kind: "week" }))).toBe(utc);
});

it.each(["2024-07-01", "20240701", "1 July 2024", "1 September 2024"])(
  "leaves the day %s whole on a GPS clock",
  (day) => {
    expect(iso(readDateAs(day, { clock: "gps" }))).toMatch(/-01T00:00:00.000Z$/);
  },
);

it.each([
  ["2322 604801", { kind: "week" }, "not a GPS week"],
  ["2322 302 400", { kind: "week" }, "not a GPS week"],
  ["2322", { kind: "week" }, "not a GPS week"],
  ["302400", { clock: "gps" }, "needs its week"],
  ["2023 366", { kind: "ordinal" }, "not in the calendar"],
  ["2024 0", { kind: "ordinal" }, "not in the calendar"],
  ["24 192", { kind: "ordinal" }, "four digits"],
  ["2024 2 30", { kind: "calendar" }, "not in the calendar"],
  ["2024 7 10 1230", { kind: "calendar" }, "time of day"],
  ["2460502", { kind: "mjd" }, "1900 to 2199"],
])("refuses %s in a column of %j", (text, form, reason) => {
  expect(readDateAs(text, form)).toContain(reason);
});

// GNU date -u -d @2012071512 prints 2033-10-04 20:45:12, and -d @202403151.2 prints 1976-05-31 15:05:51.2.
it.each([
  ["2012071512s", "2033-10-04T20:45:12.000Z"],
  ["2012071512 S", "2033-10-04T20:45:12.000Z"],
  ["2012071512,25s", "2033-10-04T20:45:12.250Z"],
  ["2.012071512e 9s", "2033-10-04T20:45:12.000Z"],
  ["2012071512250ms", "2033-10-04T20:45:12.250Z"],
  ["202403151200ms", "1976-05-31T15:05:51.200Z"],
])("reads the Unix time %s by its unit, whatever its column says of units or zones", (text, utc) => {
  expect(iso(readDateText(text))).toBe(utc);
  for (const form of [{}, { unit: milliseconds }, { kind: "stamp" }, { clock: 120 }]) {
    expect(iso(readDateAs(text, form))).toBe(utc);
  }
});

it.each([
  ["2012071512", "could be yyyymmddhh or Unix time. Write 2012071512s if it is Unix time"],
  ["202403151200", "could be yyyymmddhhmm or Unix time. Write 202403151200ms if it is Unix time"],
  ["302400s", "in seconds is no Unix time"],
  ["20240315s", "in seconds is no Unix time"],
  ["2012071512000s", "in seconds is no Unix time"],
  ["2012071512ms", "in milliseconds is no Unix time"],
  ["2012071512m", "not a date"],
])("refuses the count %s", (text, reason) => {
  expect(readDateText(text)).toContain(reason);
});

it("names the mappings that settle a column of ambiguous counts", () => {
  expect(readDateAs("2012071512", {})).toMatch(/2012071512s .*\[unix s\] or \[yyyymmddhh\]$/);
});

it("does not choose between a cell's Unix time and its column's GPS time", () => {
  expect(readDateAs("1404648018s", { clock: "gps" })).toContain("its column is in GPS time");
});
