import { readOffset, TIME_UNITS, type TimeForm, type TimeUnit } from "../../../query/text/date-column.ts";
import { show } from "../../../support/wording.ts";
import { headerWords, wordText } from "./words.ts";

/** What the headers of a date's columns, and its mapping, say of it. */
export interface TimeMeaning {
  time: TimeForm;
  /** Only a word of the header says that a bare count is GPS time, and loggers write Unix time under such words too. */
  mayBeUnix?: boolean;
  /** A zone or time scale that a header names, and that we cannot convert without its offset. */
  otherClock?: string;
  refusal?: string | undefined;
  doubt?: string | undefined;
}

/** "UTC+5:30", or "-08:00" in brackets. A query string turns the "+" into a space. */
const OFFSET =
  /(?:utc|gmt) ?[+ −-] ?\d(?:[\d:.,]*\d)?(?:h\b)?|(?<=[[(] ?)[+ −-]\d(?:[\d:.,]*\d)?(?=[\])])|[+−-]\d\d:\d\d/i;
/** Zones and time scales that we do not convert. */
const OTHER_CLOCK =
  /^(?:local|lcl|lt|[a-ik-z][sd]t|[a-z]e[sd]?t|ak[sd]t|nz[sd]t|msk|tai|tt|bds|beidou|galileo|glonass)$/;
/** A zone of the tz database, such as Europe/Vienna. */
export const ZONE_NAME = /\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Pacific|US)\/\w+/;
export const ZONE_HEADER =
  /\b(?:tz\w*|time ?zone|(?:utc|gmt|zone) ?(?:off?se?t|ofs|off|diff\w*))\b|offset (?:from |to )?(?:utc|gmt)/;
/** A count from a moment other than the Unix or GPS epoch, or the start of its week or day. */
const OTHER_ORIGIN = /boot|uptime|elapsed|\bsince (?!(?:the )?(?:1970|epoch|unix|gps|jan\w* 1 1970|1 jan\w* 1970))/;
/** Words that may stand in the header of a date, and change nothing. */
export const DATE_WORD = /^(?:in|date|utc|gmt|z|iso|8601|iso8601|unix|time|(?:yy|mm|dd|hh|ss|t)+z?)$/;
/** What may also stand in its brackets. */
export const TIME_WORD = /^(?:gpst?|jst|m?jd)$/;
/** What a mapping may also add. */
const STATED_WORD = /^(?:posix|epoch|since|1970|zulu|week|tow|sow|doy|modified|julian|dmy|mdy|ymd|sss+z?)$/;

const FORMS: readonly (readonly [TimeForm["kind"], RegExp])[] = [
  ["dayFirst", /dmy|dd ?mm ?yy/],
  ["monthFirst", /mdy|mm ?dd ?yy/],
  ["yearFirst", /\byy ?mm ?dd\b/],
  ["mjd", /mjd|modified julian/],
  ["jd", /\bjd\b|(?<!modified )julian date/],
  // MESS_DATUM is the German weather service's.
  ["stamp", /yyyy ?mm ?dd ?hh|mess datum/],
];
const STATED_FORMS: typeof FORMS = [["week", /week|\b[st]ow\b/], ["ordinal", /doy|day of (?:the )?year/], ...FORMS];

/** The parts that a date may be split into, largest first. A `date` is a whole day, and a `clock` a whole time of day. */
const PARTS = ["week", "year", "month", "doy", "day", "date", "clock", "hour", "minute", "second", "zone"] as const;
export type Part = (typeof PARTS)[number];

/** The first that matches a header names its part. */
const PART_NAMES: readonly (readonly [Part, RegExp])[] = [
  ["zone", ZONE_HEADER],
  ["second", /\b(?:i?tow|sow|sod)\b|(?:time ?of|time in|sec|milli|\bms\b).*week|week.*(?:time|sec|milli|\bms\b)/],
  ["week", /week|wk|\bwnc?\b/],
  ["doy", /doy|day ?of ?(?:the )?year|julian day|\b(?:ddd|[jy]day|year ?day)\b/],
  ["date", /(?<!up)date|datum|mjd|julian|y ?mm ?dd|dd ?mm ?yy|mm ?dd ?yy/],
  ["clock", /hh ?mm|hms|\bh m s\b/],
  ["hour", /\b(?:hours?|hrs?|hh|h)\b/],
  ["minute", /\b(?:minutes?|mins?|mi)\b/],
  ["second", new RegExp(`\\b(?:ss|${TIME_UNITS.flatMap(({ spellings }) => spellings).join("|")})\\b`)],
  ["clock", /time|clock|^(?:utc|gmt)$/],
  ["day", /\b(?:day|dd?|dy)\b|day ?of/],
  ["month", /month|\b(?:mon|mo)\b/],
  ["year", /year|\b(?:yr|y+)\b/],
];

/** The part of a date that a header names. `before` is that of the column before it, which tells what "mm" is. */
export function partOf(text: string, before?: Part): Part | undefined {
  if (/^m[mn]?$/.test(text)) return before === "hour" ? "minute" : "month";
  return PART_NAMES.find(([, pattern]) => pattern.test(text))?.[0];
}

export function partsOf(texts: readonly string[]): (Part | undefined)[] {
  const parts: (Part | undefined)[] = [];
  for (const text of texts) parts.push(partOf(text, parts.at(-1)));
  return parts;
}

/** The columns of a date from its largest part to its smallest, if every header names its part. */
export function inOrderOfSize(indexes: readonly number[], headers: readonly string[]): readonly number[] {
  const ranks = partsOf(indexes.map((index) => wordText(headers[index]))).map((part) => PARTS.indexOf(part as Part));
  if (ranks.includes(-1)) return indexes;
  return [...indexes].sort((a, b) => ranks[indexes.indexOf(a)] - ranks[indexes.indexOf(b)]);
}

export function timeUnitOf(word: string): TimeUnit | undefined {
  return TIME_UNITS.find((unit) => unit.spellings.includes(word));
}

function unitsIn(text: string): TimeUnit[] {
  // Headers in one letter case join their words: "gpsmillis", "secondsofday".
  const words = text.replace(/\bi tow\b/, "itow").split(/gps|utc|(?:of)?day(?!s\b)|since| /);
  return words.flatMap((word) => timeUnitOf(word) ?? []);
}

function offsetIn(header: string): number | undefined {
  const offset = OFFSET.exec(header)?.[0];
  return offset === undefined ? undefined : readOffset(offset);
}

export function withoutOffset(header: string): string {
  return offsetIn(header) === undefined ? header : header.replace(OFFSET, " ");
}

/** Every clock that a text names, the most definite first. */
function clocksIn(header: string): NonNullable<TimeForm["clock"]>[] {
  const text = wordText(withoutOffset(header));
  const clocks = [
    offsetIn(header),
    /\bjst\b/.test(text) ? 9 * 60 : undefined,
    /utc|gmt|unix|posix|zulu/.test(text) ? 0 : undefined,
    /gps/.test(text) ? ("gps" as const) : undefined,
  ];
  return clocks.filter((clock) => clock !== undefined);
}

/** Why the words that a mapping adds cannot all be obeyed. */
function refusalOfStated(stated: string, columns: number): string | undefined {
  const text = wordText(withoutOffset(stated));
  const isKnown = (word: string): boolean =>
    [DATE_WORD, TIME_WORD, STATED_WORD].some((pattern) => pattern.test(word) && !OTHER_CLOCK.test(word)) ||
    timeUnitOf(word) !== undefined ||
    (columns > 1 && /^hours?$/.test(word)) ||
    (OTHER_CLOCK.test(word) && offsetIn(stated) !== undefined);
  const words = text.replace(/(?:day )?of (?:the )?(?:day|week|year)/, "").match(/\S+/g) ?? [];
  if (!words.every(isKnown) || /yy ?dd ?mm/.test(text)) {
    return "is not understood. Write a zone as its offset, like [UTC-8] or [UTC+5:30], and a form like [gps], [unix ms] or [dmy]";
  }
  const forms = STATED_FORMS.filter(([kind, pattern]) => kind !== "stamp" && pattern.test(text));
  const choices = [clocksIn(stated.replace(/gps.?week/i, "")), unitsIn(text), forms];
  return choices.some((each) => new Set<unknown>(each).size > 1) ? "contradicts itself" : undefined;
}

function kindOf(texts: readonly string[], parts: readonly (Part | undefined)[]): TimeForm["kind"] {
  const written = FORMS.find(([, pattern]) => pattern.test(texts[0]))?.[0];
  if (written || texts.length === 1) return written;
  if (parts[0] === "week" || /\b(?:i?tow|sow)\b/.test(texts[1])) return "week";
  if (parts[0] === "date" || parts[1] === "clock" || parts[1] === "hour") return undefined;
  if (parts[1] === "doy" || parts[1] === "day") return "ordinal";
  return texts.length > 2 || parts[1] === "month" ? "calendar" : parts[0] === "year" ? "ordinal" : undefined;
}

/** For each column that gives the day, the parts that may stand there. */
function daySlots(kind: TimeForm["kind"]): Part[][] {
  if (kind === "week") return [["week"]];
  if (kind === "ordinal") return [["year"], ["doy", "day", "date"]];
  return kind === "calendar" ? [["year"], ["month"], ["day", "date"]] : [["date", "day", "clock"]];
}

/** Why a column's name does not suit its place among the parts. */
function misplaced(
  headers: readonly string[],
  parts: readonly (Part | undefined)[],
  form: TimeForm,
): string | undefined {
  const days = daySlots(form.kind);
  const sole: Part[] = form.kind === "week" ? ["second", "clock"] : ["clock", "hour", "second"];
  const last: Part[] = (form.unit ?? TIME_UNITS[0]) === TIME_UNITS[0] ? ["second"] : [];
  const times: Part[][] = parts.length > days.length + 1 ? [["hour", "clock"], ["minute", "clock"], last] : [sole];
  const slots = [...days, ...times];
  const at = parts.findIndex((part, i) => i >= slots.length || (part && !slots[i].includes(part)));
  if (at < 0) return undefined;
  const examples = "week+tow, year+doy+seconds, date+time or year+month+day+hour+minute+second";
  return `has no place for ${show(headers[at])}. Join the parts of a date like ${examples}`;
}

/** Reads the headers of a date's columns, in order of size, and what the mapping has `stated`, which wins. */
export function timeMeaning(headers: readonly string[], stated = ""): TimeMeaning {
  const [texts, own] = [headers.map(wordText), wordText(stated)];
  const [parts, last] = [partsOf(texts), texts[texts.length - 1]];
  const statedKind = STATED_FORMS.find(([, pattern]) => pattern.test(own))?.[0];
  const kind = statedKind ?? kindOf(texts, parts);
  const inHours = /hour/.test(own);
  const packed = /\bhhmm(?:ss)?\b/.exec(`${own} ${last}`)?.[0] as TimeForm["packed"];
  const unit = unitsIn(own).at(-1) ?? (inHours || packed ? undefined : unitsIn(last).at(-1));
  const inNumbers = inHours || packed || unit || parts.at(-1) === "hour" || headers.length > 2;
  const clock = clocksIn(stated)[0] ?? clocksIn(headers.join(", "))[0];
  const time: TimeForm = { kind, unit, clock, packed, timeParts: inNumbers ? headers.length - 1 : 0 };

  const part = kind === "week" ? /\b(?:days?|dow|hours?)\b/ : /\b(?:minutes|hours|days|weeks?|doy|i?tow|sow)\b/;
  const partial = kind === "week" || (!kind && texts.length === 1 && !own) ? part.exec(last)?.[0] : undefined;
  const isPlaced = headers.length === 1 || statedKind === "week" || statedKind === "ordinal";
  const refusal =
    (stated ? refusalOfStated(stated, headers.length) : undefined) ??
    (partial && `says ${show(partial)}, but date is a whole instant: map its parts, like week+tow or year+doy`) ??
    (isPlaced ? undefined : misplaced(headers, parts, time));
  if (refusal || clocksIn(stated).length > 0) return { time, refusal };
  if (texts.length === 1 && OTHER_ORIGIN.test(last) && !statedKind) {
    return { time, doubt: "seems to count from another moment than 1970 or the GPS epoch" };
  }
  const mayBeUnix = clock === "gps" && !kind && !unit && !own && texts.length === 1;
  return { time, mayBeUnix, ...otherClockIn(headers, clock) };
}

/** A zone in a header's brackets refuses the column. One among the words of its name may be a coincidence. */
function otherClockIn(headers: readonly string[], clock: TimeForm["clock"]): Omit<TimeMeaning, "time"> {
  const remedy = "a mapping may end in an offset, like [UTC+1]";
  for (const header of headers) {
    const { name, bracketed } = headerWords(header);
    const certain = bracketed.find((word) => OTHER_CLOCK.test(word));
    if (certain) {
      return { otherClock: certain, refusal: `says ${show(certain)}, but date must be in UTC or GPS time (${remedy})` };
    }
    const otherClock = ZONE_NAME.exec(header)?.[0] ?? name.find((word) => OTHER_CLOCK.test(word));
    if (otherClock && clocksIn(header).length === 0 && !clock) {
      return { otherClock, doubt: `says ${show(otherClock)}, but is read as UTC (${remedy})` };
    }
  }
  return {};
}
