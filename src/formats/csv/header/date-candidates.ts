import { readDateText } from "../../../query/text/date.ts";
import type { ColumnPlan } from "./columns.ts";
import { type Column, textOf } from "./table.ts";
import { type Part, partsOf } from "./time.ts";
import { isAboutValue } from "./words.ts";

const DAY = 86_400_000;
const CLOCK = /^\d\d?:\d\d/;
const DATE_HEADER = /date|datum|time|epoch|utc|gpst|gps (?:milli|sec|ms)|mjd|^valid$/;
/** Headers that say on which clock, or from which epoch, their column counts. */
export const NAMED_CLOCK = /utc|gmt|zulu|unix|posix|epoch|gps|mjd/;
/** For each kind of column, only this many are tried. */
const MAX_TRIED = 6;

/** Finds the columns that may give the date, by their headers and their first values. */
export class DateCandidates {
  private readonly plan: ColumnPlan;
  private readonly parts: readonly (Part | undefined)[];
  /** The columns that nothing reads, unless as a date or a month. */
  private readonly free: readonly number[];

  constructor(plan: ColumnPlan) {
    const { headers, texts, columns } = plan;
    this.plan = plan;
    this.parts = partsOf(texts);
    const isTime = (index: number): boolean =>
      columns.some(({ indexes, parameter }) => parameter.group === "time" && indexes.includes(index));
    this.free = [...headers.keys()].filter(
      (i) => (!plan.isRead(i) || isTime(i)) && !plan.isIgnored(headers[i]) && !isAboutValue(texts[i]),
    );
  }

  /** Each way to join columns into a date, or into its day. */
  all(): number[][] {
    const { texts, table } = this.plan;
    const isText = (cell: string): boolean =>
      /\d[-/. ]\w+[-/. ]\d/.test(cell) && typeof readDateText(cell) === "number";
    const whole = this.free.filter(
      (i) => this.parts[i] !== "zone" && (DATE_HEADER.test(texts[i]) || isText(table.sample[i])),
    );
    const [year, month, doy, day, week] = (["year", "month", "doy", "day", "week"] as const).map((part) =>
      this.free.find((i) => this.parts[i] === part),
    );
    const inWeek = this.free.filter((i) => /tow|sow|sec|gms|^(?:gps )?time$|time of week/.test(texts[i]));
    const joined = [
      [year, doy],
      [year, month, day],
      ...this.nearestFirst(inWeek, week ?? 0)
        .slice(0, MAX_TRIED)
        .map((i) => [week, i]),
    ];
    return [
      ...whole.slice(0, MAX_TRIED).map((i) => [i]),
      ...joined.filter((each): each is number[] => !each.includes(undefined)),
    ];
  }

  private isDayOnly(column: Column): boolean {
    const instant = this.plan.sampleDate(column);
    const hasTimePart = column.indexes.slice(1).some((i) => !/^(?:month|day|doy|date)$/.test(this.parts[i] ?? "day"));
    const { sample } = this.plan.table;
    const hasTimeText = /:|\dt\d|^\d{10}/i.test(textOf(column, sample));
    // A spreadsheet writes a day with a time of 00:00, even beside an hour that says otherwise.
    const hasOtherHour = this.free.some((i) => this.parts[i] === "hour" && /^0?[1-9]/.test(sample[i]));
    return instant !== undefined && instant % DAY === 0 && !hasTimePart && (!hasTimeText || hasOtherHour);
  }

  /** The columns that give a time of day, starting with this one. `isNext` is whether it follows the day's. */
  private timeAt(index: number, isNext: boolean): number[] | undefined {
    const [text, cell, part] = [this.plan.texts[index], this.plan.table.sample[index], this.parts[index]];
    const isPart = (i: number, wanted: Part): boolean => this.parts[i] === wanted && this.free.includes(i);
    if (/duration|elapsed|offset/.test(text)) return undefined;
    // "engine hours" and "rain 1 hour" are no time of day.
    if (part === "hour" && !/\d/.test(text) && /^(?:(?:decimal|dec|utc|gps|local) )*h|hour\b|hh/.test(text)) {
      const count = isPart(index + 1, "minute") ? (isPart(index + 2, "second") ? 3 : 2) : 1;
      return [index, index + 1, index + 2].slice(0, count);
    }
    const isSeconds = /\bsod\b|of ?(?:the )?day|midnight|^(?:utc |gps |time )?(?:s|secs?|seconds?)$/.test(text);
    const isPacked = part === "clock" && isNext && /^\d{1,6}(?:[.,]\d+)?$/.test(cell);
    return isSeconds || isPacked || (CLOCK.test(cell) && (part === "clock" || isNext)) ? [index] : undefined;
  }

  /** If the column gives only a day: each way to give its time from other columns, the nearest first. */
  timesFor(column: Column): number[][] {
    if (!this.isDayOnly(column)) return [];
    const last = Math.max(...column.indexes);
    const others = this.free.filter((i) => !column.indexes.includes(i) && this.parts[i] !== "zone");
    const times = this.nearestFirst(others, last).map((i) => this.timeAt(i, i === last + 1));
    return times.filter((time) => time !== undefined).slice(0, MAX_TRIED);
  }

  /** Those after the column come before those ahead of it at the same distance. */
  private nearestFirst(indexes: readonly number[], to: number): number[] {
    const distance = (index: number): number => Math.abs(index - to - 0.25);
    return indexes.filter((index) => index !== to).sort((a, b) => distance(a) - distance(b));
  }
}
