import { findParameter } from "../../../query/parameters.ts";
import { findUnit } from "../../../query/quantities.ts";
import { readDateAs, readOffset, readZoneCell } from "../../../query/text/date-column.ts";
import { show } from "../../../support/wording.ts";
import { type Column, type Table, textOf } from "./table.ts";
import { partOf, ZONE_NAME } from "./time.ts";

// Loggers keep the S of 33.9 S, the ft of 120 ft and the zone of a time in columns of their own. Such a column is
// obeyed if both its header and its values say what it is. If only one of them does, it raises a doubt.

const COMPASS_POINT = /^(?:[nsew]|(?:north|south|east|west)(?:ern)?)$/i;
const HEMISPHERE_HEADER = {
  ns: /^(?:n ?s|north south)\b|\bhemi|\blat[a-z]* ?(?:dir|direction|hem|ref|ind\w*|sign|n ?s)$/,
  ew: /^(?:e ?w|east west)\b|\bhemi|\blo?n[a-z]* ?(?:dir|direction|hem|ref|ind\w*|sign|e ?w)$/,
};
/** An offset that can be nothing else. */
const PLAIN_OFFSET = /^(?:(?:utc|gmt) ?[+-]\d|[+-]\d\d?:\d\d$|[+-][01]\d[034][05]$)/i;

/** "n", "s", "e" or "w", if that is all that the cell says. */
export function compassPointOf(cell: string): string | undefined {
  return COMPASS_POINT.test(cell) ? cell[0].toLowerCase() : undefined;
}

/** Whether the sample of a date is a time of day on an unnamed clock, so that a zone would change it. */
export function isWallClock(column: Column, { sample }: Table): boolean {
  const { time = {} } = column;
  if (time.kind === "week" || time.kind === "mjd" || time.kind === "jd") return false;
  const [asUtc, shifted] = [0, 60].map((clock) => readDateAs(textOf(column, sample), { ...time, clock }));
  return typeof asUtc === "number" && asUtc !== shifted;
}

/** Finds the columns that qualify those which are read. */
export class Qualifiers {
  private readonly table: Table;
  private readonly texts: readonly string[];
  private readonly isIgnored: (header: string) => boolean;

  constructor(table: Table, texts: readonly string[], isIgnored: (header: string) => boolean) {
    this.table = table;
    this.texts = texts;
    this.isIgnored = isIgnored;
  }

  /** The column with its qualifier, or with a doubt about one. */
  attach(column: Column): Column {
    const { parameter } = column;
    if (parameter.kind === "date") return this.withZone(column);
    if (parameter.kind !== "number") return column;
    if (parameter.hemispheres) return this.withHemisphere(column, parameter.hemispheres);
    const index = this.others(column).find(
      (other) =>
        /\b(?:units?|uom)$/.test(this.texts[other]) &&
        this.belongsTo(column, other) &&
        findUnit(parameter.quantity, this.table.sample[other]),
    );
    return index === undefined ? column : { ...column, qualifier: { kind: "unit", index } };
  }

  /** Whether another column is about this one: it is the next, or its header starts with the same word. */
  belongsTo({ index }: Column, other: number): boolean {
    const [own, theirs] = [index, other].map((each) => this.texts[each].split(" ")[0]);
    return (other === index + 1 || own === theirs) && !findParameter(this.table.headers[other]);
  }

  /** The columns that the user has not ruled out, from the next one onwards and then from the first. */
  private others({ indexes }: Column): number[] {
    const { headers } = this.table;
    const all = headers.map((_, step) => (Math.max(...indexes) + 1 + step) % headers.length);
    return all.filter((index) => !indexes.includes(index) && !this.isIgnored(headers[index]));
  }

  private unread(column: Column, index: number, remedy: string): Column {
    const { headers, sample } = this.table;
    const value = sample[index] === "" ? "" : ` (${show(sample[index])})`;
    return { ...column, doubt: column.doubt ?? `is read without ${show(headers[index])}${value}. ${remedy}` };
  }

  private withHemisphere(column: Column, letters: "ns" | "ew"): Column {
    const { sample } = this.table;
    const has = (index: number, wanted: string): boolean => wanted.includes(compassPointOf(sample[index] ?? "") ?? "?");
    const isNamed = (index: number): boolean => HEMISPHERE_HEADER[letters].test(this.texts[index]);
    // As in NMEA: latitude, its letter, longitude, its letter.
    const isPaired = (index: number): boolean =>
      index === column.index + 1 && [index + 2, index - 2].some((twin) => has(twin, letters === "ns" ? "ew" : "ns"));
    const others = this.others(column);
    const lettered = others.filter((index) => has(index, letters) && (isNamed(index) || isPaired(index)));
    const beside = lettered.find((index) => Math.abs(index - column.index) === 1);
    const index = beside ?? (lettered.length === 1 ? lettered[0] : undefined);
    if (index !== undefined) return { ...column, qualifier: { kind: "hemisphere", index } };
    // "ns" with a number counts satellites, or is the refractivity.
    const suspect = others.find((other) =>
      has(other, letters)
        ? other === column.index + 1 || isNamed(other)
        : isNamed(other) && !findParameter(this.table.headers[other]) && !compassPointOf(sample[other]),
    );
    if (suspect === undefined) return column;
    return this.unread(column, suspect, "If that is its hemisphere, give each value its own sign or letter");
  }

  private withZone(column: Column): Column {
    const { headers, sample } = this.table;
    if (column.qualifier) return withZoneKnown(column);
    if (column.time?.clock !== undefined || !isWallClock(column, this.table)) return column;
    const others = this.others(column);
    const isNamed = (index: number): boolean => partOf(this.texts[index]) === "zone";
    const isHinted = (index: number): boolean => /^(?:time )?(?:zone|offset)\b/.test(this.texts[index]);
    const isNext = (index: number): boolean => index === Math.max(...column.indexes) + 1;
    const offsetAt = (index: number): number | undefined => readZoneCell(sample[index], headers[index]);
    const index = others.find(
      (other) =>
        offsetAt(other) !== undefined && (isNamed(other) || (isHinted(other) && PLAIN_OFFSET.test(sample[other]))),
    );
    if (index !== undefined) return withZoneKnown({ ...column, qualifier: { kind: "zone", index } });
    const holdsZone = (other: number): boolean =>
      [PLAIN_OFFSET, ZONE_NAME, /^(?:[A-Z]{1,2}[SD]T|[CE]ET|[Ll]ocal)$/].some((pattern) => pattern.test(sample[other]));
    const suspect = others.find(
      (other) =>
        isNamed(other) ||
        ((isHinted(other) || isNext(other)) && holdsZone(other)) ||
        (isHinted(other) && isNext(other) && readOffset(sample[other])),
    );
    if (suspect === undefined) return column;
    return this.unread(column, suspect, "It is taken for UTC; a mapping may end in an offset, like [UTC+1]");
  }
}

/** A header's "local" is no obstacle once each row gives its offset. */
function withZoneKnown(column: Column): Column {
  return column.otherClock ? { ...column, refusal: undefined, doubt: undefined } : column;
}
