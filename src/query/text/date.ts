import { gpsToUtc } from "./gps-time.ts";

// Every reader here returns a number, or as a string the reason for refusing, worded to follow the value.
// None uses Date.parse, whose results depend on the engine and on the local time zone.

const MONTHS = "january february march april may june july august september october november december".split(" ");
const FORMS = "which is not a date. Write 2024-03-15, 2024-03-15T12:00:00Z, or Unix seconds or milliseconds";
const EARLIEST = Date.UTC(1900, 0, 1);
const LATEST = Date.UTC(2200, 0, 1);
/** March 1973. A count of fewer milliseconds is far likelier to be from another origin than from 1970 or 1980. */
export const MIN_COUNT = 1e11;

/** A number, and any unit of Unix time. A query string turns the "+" of an exponent into a space. */
const COUNT = /^(\+?\d+(?:[.,]\d*)?(?:e[+ ]?\d+)?)(?: ?(m?s))?$/;
const YEAR_FIRST = /^(\d{4})([-/.:])(\d\d?)\2(\d\d?)(?!\d)(.*)$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)([t ].*)$/;
const ORDINAL = /^(\d{4})-(\d{3})(?!\d)(.*)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4})(.*)$/;
const DAY_NAME_YEAR = /^(\d\d?)(?:st|nd|rd|th|\.)?[ /-]?([a-z]{3,9})\.?,?[ /-]?(\d{4})(.*)$/;
const NAME_DAY_YEAR = /^([a-z]{3,9})\.?[ /-](\d\d?)(?:st|nd|rd|th)?(?:, ?|[ /-])(\d{4})(.*)$/;
const YEAR_NAME_DAY = /^(\d{4})[ /.-]?([a-z]{3,9})\.?[ /-]?(\d\d?)(?!\d)(.*)$/;
/** As C's ctime and the date command write it: Jul 10 12:00:00 UTC 2024. */
const YEAR_AFTER_CLOCK = /^([a-z]{3,9}) (\d\d?)( \d\d?:.*) (\d{4})$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /;
const CLOCK =
  /^(?:[t:_]|,? (?:at |@ )?)(?:(\d\d?)(?::(\d\d)(?::(\d\d(?:[.,]\d+)?))?)?|(\d\d)(\d\d)(\d\d(?:[.,]\d+)?)?)(?: ?([ap])m)?(?![\d:.,])(.*)$/;
/** A query string turns the "+" of an offset into a space. */
const ZONE = /^(?: ?(?:z|utc|gmt))?(?: ?([+ -])(\d\d)(?::?(\d\d))?)?$/;

function monthNamed(name: string): number {
  return name.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(name)) + 1;
}

export function readMonth(raw: string | number): number | string {
  const text = String(raw).toLowerCase();
  const month = /^\+?\d+(?:[.,]0+)?$/.test(text) ? Number.parseInt(text, 10) : monthNamed(text.replace(/\.$/, ""));
  return month >= 1 && month <= 12 ? month : "but must be a whole number from 1 to 12, or a month's English name";
}

/** Milliseconds from midnight UTC. */
function readClock(text: string): number | string {
  if (text === "") return 0;
  const clock = CLOCK.exec(text);
  const zone = ZONE.exec(clock ? clock[8] : text);
  if (!zone) return "whose time of day or zone is not understood. Write it as 12:00:00Z or 12:00:00+01:00";
  let hour = Number(clock?.[1] ?? clock?.[4] ?? 0);
  const minute = Number(clock?.[2] ?? clock?.[5] ?? 0);
  const second = Number((clock?.[3] ?? clock?.[6] ?? "0").replace(",", "."));
  const [zoneHours, zoneMinutes] = [Number(zone[2] ?? 0), Number(zone[3] ?? 0)];
  const half = clock?.[7];
  // ISO 8601 allows 24:00:00, and second 60 when a leap second is inserted.
  const pastMidnight = hour * 3600 + minute * 60 + second > 86_400 && hour > 23;
  if (pastMidnight || minute > 59 || second >= 61 || (half && hour > 12) || zoneHours > 14 || zoneMinutes > 59) {
    return "whose time of day does not exist";
  }
  if (half) hour = (hour % 12) + (half === "p" ? 12 : 0);
  const offset = (zone[1] === "-" ? -1 : 1) * (zoneHours * 60 + zoneMinutes);
  return Math.round(((hour * 60 + minute - offset) * 60 + second) * 1000);
}

export function checkInstant(milliseconds: number): number | string {
  return milliseconds >= EARLIEST && milliseconds < LATEST ? milliseconds : "but must lie in the years 1900 to 2199";
}

function instant(year: number, month: number, day: number, clock: string): number | string {
  if (year < 1900) return checkInstant(Number.NaN);
  const midnight = Date.UTC(year, month - 1, day);
  if (month < 1 || month > 12 || day < 1 || midnight >= Date.UTC(year, month, 1)) return "which is not in the calendar";
  const time = readClock(clock);
  return typeof time === "string" ? time : checkInstant(midnight + time);
}

function isStamp(digits: string): boolean {
  return typeof readDateText(`${digits.slice(0, 8)}t${digits.slice(8)}`) === "number";
}

/** A bare number is yyyymmdd, Unix seconds or Unix milliseconds; their sizes do not overlap from March 1973 on.
 * yyyymmddhh looks like Unix seconds from 2032 on, and is doubted only if `typed`: a program's clock must never be refused. */
export function readDateNumber(value: number, typed = false): number | string {
  if (Number.isInteger(value) && value >= 1e7 && value < 1e8) {
    return instant(Math.floor(value / 1e4), Math.floor(value / 100) % 100, value % 100, "");
  }
  if (!(value >= 1e8)) {
    return "which is too small for Unix seconds. A year, a day of the year, a spreadsheet's serial number or GPS seconds of the week is not read; write 2024-03-15";
  }
  const stamp =
    ((typed && value >= 1.97e9 && value < 2.1e9) || (value >= 1.9e11 && value < 2.2e11)) && Number.isInteger(value);
  if (stamp && isStamp(String(value))) {
    const [form, unit] = value < MIN_COUNT ? ["yyyymmddhh", "s"] : ["yyyymmddhhmm", "ms"];
    return `which could be ${form} or Unix time. Write ${value}${unit} if it is Unix time, or else write it as ISO 8601`;
  }
  const checked = checkInstant(Math.round(value < MIN_COUNT ? value * 1000 : value));
  return typeof checked === "number"
    ? checked
    : "which is neither Unix seconds nor Unix milliseconds before the year 2200";
}

function readUnixTime(count: number, unit: string): number | string {
  const milliseconds = Math.round(unit === "s" ? count * 1000 : count);
  return milliseconds >= MIN_COUNT && milliseconds < LATEST
    ? milliseconds
    : `which in ${unit === "s" ? "seconds" : "milliseconds"} is no Unix time from March 1973 to 2199`;
}

/** Whether the text is a count that states its unit, such as 2012071512s. */
export function hasUnixUnit(text: string): boolean {
  return COUNT.exec(text.toLowerCase())?.[2] !== undefined;
}

export function readDateText(typed: string): number | string {
  const text = typed.toLowerCase().replace(/\s+/g, " ").replace(WEEKDAY, "");
  if (text.endsWith(" gpst")) {
    const shown = readDateText(text.slice(0, -" gpst".length));
    return typeof shown === "string" ? shown : checkInstant(gpsToUtc(shown));
  }
  let parts = YEAR_FIRST.exec(text);
  if (parts) return instant(Number(parts[1]), Number(parts[3]), Number(parts[4]), parts[5]);
  parts = COUNT.exec(text);
  if (parts) {
    const count = Number(parts[1].replace(",", ".").replace(" ", "+"));
    return parts[2] ? readUnixTime(count, parts[2]) : readDateNumber(count, true);
  }

  parts = COMPACT.exec(text);
  if (parts) return instant(Number(parts[1]), Number(parts[2]), Number(parts[3]), parts[4]);
  parts = ORDINAL.exec(text);
  if (parts) {
    const day = new Date(Date.UTC(Number(parts[1]), 0, Number(parts[2])));
    if (day.getUTCFullYear() !== Number(parts[1])) return "which is not in the calendar";
    return instant(Number(parts[1]), day.getUTCMonth() + 1, day.getUTCDate(), parts[3]);
  }

  parts = YEAR_LAST.exec(text);
  if (parts) {
    const [first, second, year] = [Number(parts[1]), Number(parts[3]), Number(parts[4])];
    // Dots always mean day first; slashes and hyphens are written both ways round.
    if (parts[2] === "." || first > 12 || first === second) return instant(year, second, first, parts[5]);
    if (second > 12) return instant(year, first, second, parts[5]);
    return "which is ambiguous: the day or the month could be first. Write it as year-month-day, like 2024-03-15";
  }

  parts = DAY_NAME_YEAR.exec(text);
  if (parts && monthNamed(parts[2])) return instant(Number(parts[3]), monthNamed(parts[2]), Number(parts[1]), parts[4]);
  parts = NAME_DAY_YEAR.exec(text);
  if (parts && monthNamed(parts[1])) return instant(Number(parts[3]), monthNamed(parts[1]), Number(parts[2]), parts[4]);
  parts = YEAR_NAME_DAY.exec(text);
  if (parts && monthNamed(parts[2])) return instant(Number(parts[1]), monthNamed(parts[2]), Number(parts[3]), parts[4]);
  parts = YEAR_AFTER_CLOCK.exec(text);
  if (parts && monthNamed(parts[1])) return instant(Number(parts[4]), monthNamed(parts[1]), Number(parts[2]), parts[3]);
  return FORMS;
}
