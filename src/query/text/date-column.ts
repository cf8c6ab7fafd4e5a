import { checkInstant, hasUnixUnit, MIN_COUNT, readDateText, readMonth } from "./date.ts";
import { GPS_EPOCH, gpsToUtc } from "./gps-time.ts";

// Times that cannot be read without their column's word on what they count. Results are as in date.ts.

export interface TimeUnit {
  readonly name: string;
  readonly milliseconds: number;
  readonly spellings: readonly string[];
}

export const TIME_UNITS: readonly TimeUnit[] = [
  { name: "seconds", milliseconds: 1000, spellings: ["s", "sec", "secs", "second", "seconds", "sod"] },
  // iTOW is u-blox's name for the milliseconds of the week, and GMS is ArduPilot's.
  { name: "milliseconds", milliseconds: 1, spellings: "ms msec millis millisecond milliseconds itow gms".split(" ") },
  { name: "microseconds", milliseconds: 1e-3, spellings: ["us", "µs", "μs", "usec", "micros", "microseconds"] },
  { name: "nanoseconds", milliseconds: 1e-6, spellings: ["ns", "nsec", "nanos", "nanoseconds"] },
];

const KINDS = {
  week: "GPS week and time of week",
  ordinal: "year and day of the year",
  calendar: "year, month and day",
  mjd: "modified Julian date",
  jd: "Julian date",
  stamp: "yyyymmddhh",
  dayFirst: "day/month/year",
  monthFirst: "month/day/year",
  yearFirst: "year/month/day",
} as const;

/** How a column, or several joined by spaces, writes its times. */
export interface TimeForm {
  readonly kind?: keyof typeof KINDS | undefined;
  /** Of a count since 1970 or the GPS epoch, or of the time of the week or day. */
  readonly unit?: TimeUnit | undefined;
  /** GPS time, or the minutes by which the clock is ahead of UTC. A zone in a cell wins over it. */
  readonly clock?: "gps" | number | undefined;
  /** How many numbers after a whole date give its time of day: a count in `unit`, or hours, minutes and seconds. */
  readonly timeParts?: number | undefined;
  /** The time of day is one number, which may have lost its leading zeros. */
  readonly packed?: "hhmm" | "hhmmss" | undefined;
}

const DAY = 86_400_000;
const WEEK = 7 * DAY;
/** In minutes. */
const MAX_OFFSET = 14 * 60;
/** 1 January 1970 in each count of days. */
const UNIX_EPOCH = { mjd: 40_587, jd: 2_440_587.5 };
const NUMBER = /^\+?\d+(?:[.,]\d+)?(?:e\+?\d+)?$/i;
/** A day whose order is not ISO's, or whose year may lack its century. */
const SHORT_DAY = /^(?:(\d\d?)[-/.](\d\d?)[-/.](\d{4}|\d\d)|(\d\d)(\d\d)((?:19|20)?\d\d))(?=[ t,]|$)/i;
/** Where the year, the month and the day stand in it. */
const ORDERS: Partial<Record<keyof typeof KINDS, readonly number[]>> = {
  dayFirst: [2, 1, 0],
  monthFirst: [2, 0, 1],
  yearFirst: [0, 1, 2],
};
/** Decimal hours must be quarters, since 5.30 may mean half past five. */
const OFFSET = /^(?:utc|gmt|z)? ?(?:([+ −-])? ?(\d\d?)(?::?([0-5]\d)(?::00)?|[.,](0+|[27]?50*))?h?)?$/i;
const WEEK_AND_TIME = /^(?:\d{1,4}(?:[.,]0+)? |\d{3,4}:)\d+(?:[.,]\d+)?$/;
/** As u-center writes it. */
const CLOCK_FIRST = /^(\d\d?:\d\d[\d:.]*) (\S+\d{4}|\d{4}\S+)$/;
const TIME_OF_DAY = /[t :_]\d\d?:\d\d|\d[t ]\d{6}|\dt\d/i;
const OWN_ZONE = /z$|utc|gmt|gpst|(?::\d\d|[t ]\d{4,6})(?:[.,]\d+)?(?: ?[ap]m)? ?[+-]\d\d/i;

function numberIn(text: string | undefined): number {
  return text !== undefined && NUMBER.test(text) ? Number(text.replace(",", ".")) : Number.NaN;
}

/** The minutes by which a clock is ahead of UTC, from "UTC", "-05:00", "+0530", "UTC+1" or "5.5". */
export function readOffset(text: string): number | undefined {
  const parts = text === "" ? null : OFFSET.exec(text);
  if (!parts) return undefined;
  const [, sign = "+", hours = "0", minutes = "0", fraction = "0"] = parts;
  const size = 60 * Number(`${hours}.${fraction}`) + Number(minutes);
  if (size > MAX_OFFSET) return undefined;
  return /[−-]/.test(sign) ? 0 - size : size;
}

/** Likewise from a column of offsets, whose header may say that they are minutes or seconds. */
export function readZoneCell(cell: string, header: string): number | undefined {
  const perMinute = /sec|[_ ([]s\b/i.test(header) ? 60 : /min/i.test(header) ? 1 : undefined;
  const isCount = perMinute && /^[+-]?\d+(?:\.0+)?$/.test(cell);
  // With no unit, -300 could be minutes or hhmm.
  const minutes = isCount ? Number(cell) / perMinute : /^[+-]?\d{3}$/.test(cell) ? undefined : readOffset(cell);
  return minutes !== undefined && minutes % 15 === 0 && Math.abs(minutes) <= MAX_OFFSET ? minutes : undefined;
}

function toUtc(shown: number | string, clock: TimeForm["clock"]): number | string {
  if (typeof shown === "string") return shown;
  return checkInstant(Math.round(clock === "gps" ? gpsToUtc(shown) : shown - 60_000 * (clock ?? 0)));
}

function readWeek(text: string, { unit = TIME_UNITS[0], clock = "gps" }: TimeForm): number | string {
  const [week, time, surplus] = text.split(/[ :]/).map(numberIn);
  if (!Number.isInteger(week) || surplus !== undefined || !(time * unit.milliseconds <= WEEK)) {
    return `which is not a GPS week and the ${unit.name} since it began`;
  }
  return toUtc(GPS_EPOCH + week * WEEK + time * unit.milliseconds, clock);
}

function unpack(digits: number, packed: "hhmm" | "hhmmss"): number[] {
  const hhmmss = packed === "hhmm" ? 100 * digits : digits;
  return [Math.floor(hhmmss / 1e4), Math.floor(hhmmss / 100) % 100, hhmmss % 100];
}

/** From a clock's text, a count in the column's unit, or hours, minutes and seconds. */
function readDayAt(day: string, rest: readonly string[], { unit, clock, packed }: TimeForm): number | string {
  if (rest[0]?.includes(":")) return readText(`${day} ${rest.join(" ")}`, clock);
  const [first = 0, minute = 0, second = 0] =
    packed && rest.length === 1 ? unpack(numberIn(rest[0]), packed) : rest.map(numberIn);
  const time = unit && rest.length === 1 ? first * unit.milliseconds : ((first * 60 + minute) * 60 + second) * 1000;
  const midnight = readDateText(day);
  if (typeof midnight === "string") return midnight;
  if (midnight % DAY !== 0) return "which has two times of day";
  if (!(time <= DAY && minute < 60 && second < 61) || rest.length > 3) return "whose time of day does not exist";
  return rest.length === 0 ? midnight : toUtc(midnight + time, clock);
}

function readParts(text: string, form: TimeForm): number | string {
  const parts = text.split(" ");
  const [year, second, third] = parts.map(numberIn);
  const refusal = `which is not a ${KINDS[form.kind ?? "calendar"]}`;
  if (!Number.isInteger(year) || year < 1000 || year > 9999) return `${refusal}: the year needs four digits`;
  if (form.kind === "calendar") {
    const month = readMonth(parts[1] ?? "");
    if (typeof month === "string" || !Number.isInteger(third) || third > 31) return refusal;
    return readDayAt(`${year}-${month}-${third}`, parts.slice(3), form);
  }
  const fraction = second % 1;
  if (!(second < 367) || (fraction > 0 && parts.length > 2)) return refusal;
  const day = `${year}-${String(Math.floor(second)).padStart(3, "0")}`;
  return readDayAt(day, fraction > 0 ? [(24 * fraction).toFixed(9)] : parts.slice(2), form);
}

function readCount(text: string, { kind, unit, clock }: TimeForm): number | string {
  const count = numberIn(text);
  if (kind === "mjd" || kind === "jd") return toUtc((count - UNIX_EPOCH[kind]) * DAY, clock);
  if (kind === "stamp" && /^\d{10,14}$/.test(text)) {
    return toUtc(readDateText(`${text.slice(0, 8)}t${text.slice(8)}`), clock);
  }
  // Eight digits are yyyymmdd.
  if (!unit && (clock !== "gps" || /^\d{8}$/.test(text))) return readDateText(text);
  const elapsed = count * (unit?.milliseconds ?? (count < MIN_COUNT ? 1000 : 1));
  const instant = clock === "gps" ? toUtc(GPS_EPOCH + elapsed, clock) : toUtc(elapsed, 0);
  if (elapsed >= MIN_COUNT && typeof instant === "number") return instant;
  const span =
    clock === "gps" ? "GPS time from 1983 to 2199. A time of week needs its week" : "Unix time from 1973 to 2199";
  return unit ? `but its column is in ${unit.name}, and that is no ${span}` : `which is no ${span}`;
}

function readText(text: string, clock: TimeForm["clock"]): number | string {
  // The two epochs are ten years apart, so neither the cell nor its header may win in silence.
  if (clock === "gps" && hasUnixUnit(text)) {
    return "whose unit makes it Unix time, but its column is in GPS time. Drop the unit, or end the column's mapping in [unix]";
  }
  const instant = readDateText(text);
  // A day with no time of day is that day on any clock.
  return !clock || !TIME_OF_DAY.test(text) || OWN_ZONE.test(text) ? instant : toUtc(instant, clock);
}

/** A whole modified Julian date, and the time of its day. */
function readDayCountAt([day, ...rest]: readonly string[], form: TimeForm): number | string {
  const midnight = checkInstant((numberIn(day) - UNIX_EPOCH.mjd) * DAY);
  if (typeof midnight === "string") return midnight;
  if (midnight % DAY !== 0) return "whose day has both a fraction and a time";
  return readDayAt(new Date(midnight).toISOString().slice(0, 10), rest, form);
}

/** What a column's mapping could say to get a refused value read, as words to follow the reason. */
function mappingHint(text: string, reason: string): string {
  if (reason.includes("ambiguous")) return ", or end the column's mapping in [dmy] or [mdy]";
  if (/^(?:\d{6}|\d\d?[-/.]\d\d?[-/.]\d\d)(?: |$)/.test(text)) {
    return ". If its year has two digits, end the column's mapping in [yymmdd], [dmy] or [mdy]";
  }
  if (reason.includes("yyyymmddhh")) {
    return `. For the whole column, end its mapping in [unix ${text.length > 10 ? "ms" : "s"}] or [yyyymmddhh]`;
  }
  return /^[4-6]\d{4}(?:[.,]\d+)?$/.test(text)
    ? ". If it is a modified Julian date, end the column's mapping in [mjd]"
    : "";
}

function inIsoOrder(text: string, order: readonly number[]): string {
  const found = SHORT_DAY.exec(text);
  if (!found) return text;
  const parts = found.slice(1).filter((part) => part !== undefined);
  const [year, month, day] = order.map((at) => parts[at]);
  // As in NMEA, a year of two digits lies from 1980 to 2079.
  const century = year.length > 2 ? "" : Number(year) < 80 ? "20" : "19";
  return `${century}${year}-${month}-${day}${text.slice(found[0].length)}`;
}

/** The numbers that end a text and give its time of day. A lone 1200 with no unit is left to be read as 12:00. */
function timeNumbers(words: readonly string[], { timeParts = 0, unit, packed }: TimeForm): string[] | undefined {
  const rest = words.slice(-timeParts);
  if (words.length <= timeParts || !rest.every((word) => NUMBER.test(word))) return undefined;
  return unit || packed || !/^\d{3}/.test(rest[0]) ? rest : undefined;
}

/** Unix milliseconds, in UTC. */
export function readDateAs(written: string, form: TimeForm): number | string {
  const { kind, clock, timeParts } = form;
  const order = kind && ORDERS[kind];
  const dayFirst = written[2] === ":" || written[1] === ":" ? written.replace(CLOCK_FIRST, "$2 $1") : written;
  const text = order ? inIsoOrder(dayFirst, order) : dayFirst;
  if (kind === "mjd" && text.includes(" ")) return readDayCountAt(text.split(" "), form);
  if (kind === "ordinal" || kind === "calendar") return readParts(text, form);
  if (timeParts && kind !== "week" && !WEEK_AND_TIME.test(text)) {
    const words = text.split(" ");
    const rest = timeNumbers(words, form);
    if (rest) return readDayAt(words.slice(0, -timeParts).join(" "), rest, form);
  }
  // RTKLIB writes either a date and a time or a week and seconds under a heading that names only the clock.
  if (kind === "week" || (clock !== undefined && WEEK_AND_TIME.test(text))) return readWeek(text, form);
  const instant = NUMBER.test(text) ? readCount(text, form) : readText(text, clock);
  return typeof instant === "string" && !kind ? instant + mappingHint(text, instant) : instant;
}

/** For people: "GPS week and time of week, in seconds, GPS time brought to UTC". `zone` names a clock that varies. */
export function describeTimeForm(
  { kind, unit, packed, clock = kind === "week" ? "gps" : 0 }: TimeForm,
  zone?: string,
): string {
  const name = clock === "gps" ? "GPS time" : `UTC${clock < 0 ? "" : "+"}${Number((clock / 60).toFixed(2))}`;
  const words = [
    kind && KINDS[kind],
    unit?.name,
    packed,
    zone || clock !== 0 ? `${zone ?? name} brought to UTC` : "UTC",
  ];
  return words.filter(Boolean).join(", ");
}
