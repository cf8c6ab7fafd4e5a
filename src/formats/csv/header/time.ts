import { TIME_UNITS, type TimeForm, type TimeUnit } from "../../../query/text/date-column.ts";
import { show } from "../../../support/wording.ts";
import { headerWords, wordText } from "./words.ts";

/** A query string turns the "+" into a space. */
const OFFSET = /(?:utc|gmt) ?([+ −-])(1[0-4]|0?\d)(?::?([0-5]\d))?(?!\d)/i;
/** Zones and time scales that we do not convert. */
const OTHER_CLOCK = /^(?:local|lt|[a-z][sd]t|[a-z]e[sd]?t|msk|tai|tt|bds|beidou|galileo|glonass)$/;
/** What may stand in the brackets of a date's own header. */
export const TIME_WORD = /^(?:gpst?|jst|m?jd)$/;

export function timeUnitOf(word: string): TimeUnit | undefined {
  return TIME_UNITS.find((unit) => unit.spellings.includes(word));
}

export function withoutOffset(header: string): string {
  return header.replace(OFFSET, "UTC");
}

/** MESS_DATUM is the German weather service's. */
function kindOf(texts: readonly string[]): TimeForm["kind"] {
  const [first, second] = texts;
  if (/dmy|dd ?mm ?yyyy/.test(first)) return "dayFirst";
  if (/mdy|mm ?dd ?yyyy/.test(first)) return "monthFirst";
  if (/mjd|modified julian/.test(first)) return "mjd";
  if (second === undefined) {
    return /\bjd\b|julian date/.test(first) ? "jd" : /yyyy ?mm ?dd ?hh|mess datum/.test(first) ? "stamp" : undefined;
  }
  if (/week|wk|\bwnc?\b/.test(first) || /\b(?:i?tow|sow)\b/.test(second)) return "week";
  if (/date|dd/.test(first)) return undefined;
  if (texts.length > 2) return /doy|day|ddd/.test(second) ? "ordinal" : "calendar";
  return /year|yr|\by+\b/.test(first) || /doy/.test(second)
    ? /mon|\bm[mo]\b/.test(second)
      ? "calendar"
      : "ordinal"
    : undefined;
}

function clockOf(header: string): TimeForm["clock"] {
  const [offset, text] = [OFFSET.exec(header), wordText(header)];
  if (offset) return (/[+ ]/.test(offset[1]) ? 1 : -1) * (60 * Number(offset[2]) + Number(offset[3] ?? 0));
  if (/\bjst\b/.test(text)) return 9 * 60;
  return /utc|gmt|unix|posix/.test(text) ? 0 : /gps/.test(text) ? "gps" : undefined;
}

function unitIn(text: string): TimeUnit | undefined {
  return text
    .replace(/gps|\bi tow\b/g, (word) => (word === "gps" ? " " : "itow"))
    .split(" ")
    .map(timeUnitOf)
    .findLast(Boolean);
}

/** As GPS seconds it is September 2030, and as Unix seconds September 2020. */
const LIKELIER_UNIX = 1.6e9;

/** Whether a bare count of seconds or milliseconds is likelier to start in 1970 than at the GPS epoch. */
export function looksLikeUnixTime(cell: string): boolean {
  const count = Number(cell.replace(",", "."));
  return (count < 1e11 ? count : count / 1000) >= LIKELIER_UNIX;
}

/** What the headers of a date's columns say of it, and what the mapping has `stated`, which wins. */
export function timeMeaning(
  headers: readonly string[],
  stated = "",
): { time: TimeForm; mayBeUnix?: boolean; refusal?: string; doubt?: string } {
  const [texts, own] = [headers.map(wordText), wordText(stated)];
  const last = texts[texts.length - 1];
  const kind = /week/.test(own) ? "week" : /doy/.test(own) ? "ordinal" : (kindOf([own]) ?? kindOf(texts));
  const time = { kind, unit: unitIn(own) ?? unitIn(last), clock: clockOf(stated) ?? clockOf(headers.join(", ")) };
  const otherIn = (words: readonly string[]): string | undefined =>
    words.find((word) => word !== "jst" && OTHER_CLOCK.test(word));
  const zone = clockOf(stated) === undefined ? otherIn(texts.flatMap((text) => text.split(" "))) : undefined;
  const remedy = "a mapping may end in an offset, like [UTC+1]";
  const part = kind === "week" ? /\b(?:days?|dow|hours?)\b/ : /\b(?:minutes|hours|days|weeks?|doy|i?tow|sow)\b/;
  const partial = kind === "week" || (!kind && texts.length === 1 && !own) ? part.exec(last)?.[0] : undefined;
  if (partial)
    return {
      time,
      refusal: `says ${show(partial)}, but date is a whole instant: map its parts, like week+tow or year+doy`,
    };
  if (!zone) return { time, mayBeUnix: time.clock === "gps" && !kind && !time.unit && !own && texts.length === 1 };
  if (headers.some((header) => headerWords(header).bracketed.includes(zone)))
    return { time, refusal: `says ${show(zone)}, but date must be in UTC or GPS time (${remedy})` };
  return time.clock === undefined ? { time, doubt: `says ${show(zone)}, but is read as UTC (${remedy})` } : { time };
}
