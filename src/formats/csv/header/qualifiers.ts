import { findParameter } from "../../../query/parameters.ts";
import { findUnit } from "../../../query/quantities.ts";
import { readDateAs, readOffset, readZoneCell } from "../../../query/text/date-column.ts";
import { show } from "../../../support/wording.ts";
import { type Column, type Table, textOf } from "./table.ts";
import { ZONE_HEADER, ZONE_NAME } from "./time.ts";

// Loggers keep the S of 33.9 S, the ft of 120 ft and the zone of a time in columns of their own. Such a column is
// obeyed if both its header and its values say what it is. If only one of them does, it raises a doubt.

const COMPASS_POINT = /^(?:[nsew]|(?:north|south|east|west)(?:ern)?)$/i;
const HEMISPHERE_HEADER = {
  ns: /^(?:n ?s|north south)(?: ind\w*)?$|\bhemi|\blat[a-z]* ?(?:dir|direction|hem|ref|ind\w*|sign|n ?s)$/,
  ew: /^(?:e ?w|east west)(?: ind\w*)?$|\bhemi|\blo?n[a-z]* ?(?:dir|direction|hem|ref|ind\w*|sign|e ?w)$/,
};
const UNIT_HEADER = /\b(?:units?|uom)$/;
/** A header that may be a time zone's, but may as well be a UTM zone's or a clock error's. */
const ZONE_HINT = /^(?:time )?(?:zone|offset)\b/;
/** Besides the next column, only this many whose headers suit a qualifier are tried. */
const MAX_NAMED = 40;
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
  private readonly named: readonly number[];
  private readonly isIgnored: (header: string) => boolean;

  constructor(table: Table, texts: readonly string[], isIgnored: (header: string) => boolean) {
    this.table = table;
    this.texts = texts;
    this.isIgnored = isIgnored;
    const patterns = [HEMISPHERE_HEADER.ns, HEMISPHERE_HEADER.ew, UNIT_HEADER, ZONE_HINT, ZONE_HEADER];
    this.named = texts.flatMap((text, i) => (patterns.some((each) => each.test(text)) ? [i] : [])).slice(0, MAX_NAMED);
  }

  /** Whether a header is that of a column of hemispheres, such as "GPSLatitudeRef". */
  namesHemispheres(index: number): boolean {
    return Object.values(HEMISPHERE_HEADER).some((pattern) => pattern.test(this.texts[index]));
  }

  /** Whether a column is one of hemispheres, though its header may be a parameter's name, as "NS" is. */
  holdsHemispheres(index: number): boolean {
    return this.named.includes(index) && compassPointOf(this.table.sample[index]) !== undefined;
  }

  /** The columns whose headers say that they qualify one that is read. Their values then decide. */
  expected(columns: readonly Column[]): number[] {
    const qualifies = (column: Column, other: number): boolean => {
      const { parameter, index } = column;
      const text = this.texts[other];
      if (parameter.kind === "date") return ZONE_HEADER.test(text);
      if (parameter.kind !== "number") return false;
      if (parameter.hemispheres) return other === index + 1 && HEMISPHERE_HEADER[parameter.hemispheres].test(text);
      return UNIT_HEADER.test(text) && this.belongsTo(column, other);
    };
    return this.named.filter(
      (other) => !this.isIgnored(this.table.headers[other]) && columns.some((column) => qualifies(column, other)),
    );
  }

  /** The column with its qualifier, or with a doubt about one. */
  attach(column: Column): Column {
    const { parameter } = column;
    if (parameter.kind === "date") return this.withZone(column);
    if (parameter.kind !== "number") return column;
    if (parameter.hemispheres) return this.withHemisphere(column, parameter.hemispheres);
    const { sample } = this.table;
    const units = this.others(column).filter(
      (other) => UNIT_HEADER.test(this.texts[other]) && this.belongsTo(column, other),
    );
    const index = units.find((other) => findUnit(parameter.quantity, sample[other]));
    if (index !== undefined) return { ...column, qualifier: { kind: "unit", index } };
    const unknown = column.unit ? undefined : units.find((other) => /^\D+$/.test(sample[other]));
    return unknown === undefined ? column : this.unread(column, unknown, "If that is its unit, convert the column");
  }

  /** Whether another column is about this one: "alt_unit" or "height_ref" anywhere, or a bare "unit" next to it. */
  belongsTo({ index, parameter }: Column, other: number): boolean {
    const [own, subject] = [this.texts[index], this.texts[other].replace(/ ?\S+$/, "")];
    if (findParameter(this.table.headers[other])) return false;
    return subject === "" ? other === index + 1 : own.startsWith(subject) || findParameter(subject) === parameter;
  }

  /** The next column, and then those whose headers suit a qualifier, unless the user has ruled them out. */
  private others({ indexes }: Column): number[] {
    const { headers } = this.table;
    const all = new Set([Math.max(...indexes) + 1, ...this.named]);
    return [...all].filter((i) => i < headers.length && !indexes.includes(i) && !this.isIgnored(headers[i]));
  }

  private unread(column: Column, index: number, remedy: string): Column {
    const { headers, sample } = this.table;
    const value = sample[index] === "" ? "" : ` (${show(sample[index])})`;
    return { ...column, doubt: column.doubt ?? `is read without ${show(headers[index])}${value}. ${remedy}` };
  }

  private withHemisphere(column: Column, letters: "ns" | "ew"): Column {
    const { headers, sample } = this.table;
    const has = (index: number, wanted: string): boolean => wanted.includes(compassPointOf(sample[index] ?? "") ?? "?");
    const isNamed = (index: number): boolean => HEMISPHERE_HEADER[letters].test(this.texts[index]);
    // As in NMEA: latitude, its letter, longitude, its letter.
    const isPaired = (index: number): boolean =>
      index === column.index + 1 && [index + 2, index - 2].some((twin) => has(twin, letters === "ns" ? "ew" : "ns"));
    const others = this.others(column);
    const lettered = others.filter((index) => has(index, letters) && (isNamed(index) || isPaired(index)));
    const beside = lettered.find((index) => Math.abs(index - column.index) === 1);
    // One that stands apart is not this column's if it follows another of the same kind, such as "home_lat".
    const isSpare = (index: number): boolean => !(letters === "ns" ? /lat/ : /lo?n/).test(this.texts[index - 1] ?? "");
    const index = beside ?? (lettered.length === 1 ? lettered.find(isSpare) : undefined);
    if (index !== undefined) return { ...column, qualifier: { kind: "hemisphere", index } };
    // A number under "ns" counts satellites, and one under "lat_ref" is a latitude.
    const isCode = (index: number): boolean =>
      /^(?:\D*|[+-]?[01])$/.test(sample[index]) && !compassPointOf(sample[index]) && !findParameter(headers[index]);
    const suspect = others.find((other) =>
      isNamed(other) ? has(other, letters) || isCode(other) : other === column.index + 1 && has(other, letters[1]),
    );
    if (suspect === undefined || sample[column.index] === "") return column;
    return this.unread(column, suspect, "If that is its hemisphere, give each value its own sign or letter");
  }

  private withZone(column: Column): Column {
    const { headers, sample } = this.table;
    if (column.qualifier) return withZoneKnown(column);
    const others = this.others(column);
    const half = others.find((other) => /^[ap]\.?m\.?$/i.test(sample[other]));
    if (half !== undefined) return this.unread(column, half, "Put it in the same cell as the time");
    const isLeapSeconds = (index: number): boolean =>
      /gps|leap/.test(this.texts[index]) && /^-?1\d$/.test(sample[index]);
    const isNamed = (index: number): boolean => ZONE_HEADER.test(this.texts[index]) && !isLeapSeconds(index);
    const isHinted = (index: number): boolean => ZONE_HINT.test(this.texts[index]);
    const isNext = (index: number): boolean => index === Math.max(...column.indexes) + 1;
    const offsetAt = (index: number): number | undefined => readZoneCell(sample[index], headers[index]);
    if (column.time?.clock !== undefined) {
      // Garmin's "Date" is the local one, though "UTC Time" stands beside it.
      const isMixed = column.indexes.length === 2 && !column.stated && !/utc|gmt|gps/.test(this.texts[column.index]);
      const offset = isMixed ? others.find((other) => isNamed(other) && offsetAt(other)) : undefined;
      return offset === undefined
        ? column
        : this.unread(column, offset, "If its day is the local one, map the local time with it");
    }
    if (!isWallClock(column, this.table)) return column;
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
