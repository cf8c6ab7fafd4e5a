import type { Degrees } from "./units.ts";

export const SEASONS = ["winter", "spring", "summer", "fall"] as const;
/** A local season: winter is July in Australia. */
export type Season = (typeof SEASONS)[number];

/** At most one of the three is set. */
export interface TimeOfYear {
  readonly season?: Season | undefined;
  /** Calendar month, 1 to 12. */
  readonly month?: number | undefined;
  /** Unix milliseconds. */
  readonly date?: number | undefined;
}

const MS_PER_DAY = 86_400_000;
/** Days before each month of a common year, and the year's length. */
const DAYS_BEFORE = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

/** Days from 1 January 1970 to 1 January of a Gregorian year after the year 0. `| 0` keeps it in integers, which is quicker. */
function yearStart(year: number): number {
  const past = year - 1;
  const centuries = (past / 100) | 0;
  return 365 * past + (past >> 2) - centuries + (centuries >> 2) - 719_162;
}

/** Plain arithmetic, because a `Date` object would cost as much as the rest of a site's set-up. */
function yearOf(days: number): number {
  const guess = (1970 + days * (1 / 365.2425)) | 0;
  if (days < yearStart(guess)) return guess - 1;
  return days < yearStart(guess + 1) ? guess : guess + 1;
}

function monthOf(date: number): number {
  const days = Math.floor(date / MS_PER_DAY) | 0;
  const year = yearOf(days);
  const start = yearStart(year);
  const leapDays = yearStart(year + 1) - start - 365;
  const day = days - start;
  let month = 1 + (day >> 5);
  while (day >= DAYS_BEFORE[month] + (month > 1 ? leapDays : 0)) month++;
  return month;
}

function localise(month: number, latitude: Degrees): number {
  return latitude < 0 ? ((month + 5) % 12) + 1 : month;
}

/** The given month (of a date: its UTC month), moved by six south of the equator. */
export function localMonth(time: TimeOfYear, latitude: Degrees): number | undefined {
  const month = time.date === undefined ? time.month : monthOf(time.date);
  return month === undefined ? undefined : localise(month, latitude);
}

/**
 * The day of the year with its fraction, 1.0 at 00:00 UTC on 1 January; undefined if no time is given.
 * A month stands for its middle, and a season for the middle of its second month (winter is December
 * to February in the north).
 */
export function dayOfYear(time: TimeOfYear, latitude: Degrees): number | undefined {
  if (time.date !== undefined) {
    const days = time.date / MS_PER_DAY;
    return days - yearStart(yearOf(days)) + 1;
  }
  const month = time.season === undefined ? time.month : localise(3 * SEASONS.indexOf(time.season) + 1, latitude);
  return month === undefined ? undefined : 1 + (DAYS_BEFORE[month - 1] + DAYS_BEFORE[month]) / 2;
}
