// The rows of a sounding's table, as levels and ascents.
import { saturationPressure } from "../atmosphere/refractivity.ts";
import type { Celsius, Hectopascals } from "../atmosphere/units.ts";
import { MASS_RATIO } from "../forecast/gfs/moisture.ts";
import { missingTest } from "../formats/missing.ts";
import { type NumberParameter, parameterNamed } from "../query/parameters.ts";
import { fromUnit, type Unit } from "../query/quantities.ts";
import { readDateText } from "../query/text/date.ts";
import { isPlainNumber, readNumberText, readShortDecimal } from "../query/text/number.ts";
import { printable, show } from "../support/wording.ts";
import { type Column, type ColumnName, type Columns, firstOf, HEIGHTS } from "./columns.ts";
import { type Ascent, type Level, soundingError } from "./sounding.ts";

export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

/** The rows of one ascent. */
interface Group {
  readonly first: Row;
  readonly station: string | undefined;
  readonly levels: Level[];
  date: number | undefined;
}

/** What archives and programs write for a missing value. */
const MISSING_TEXT = /^(?:|m|#?n\/?a|[+-]?nan|null|none|nil|missing|[-–—/*.?]+)$/i;
/** These mark a missing value wherever they cannot be a real one. So does any number beyond a billion. */
const MISSING_NUMBER = /^-?(?:9{2,}(?:\.9+)?|8888|3276[78])$/;
/** M = N + 0.157 h, with h in metres (ITU-R P.453). */
const M_PER_METRE = 0.157;
/** The rows of one ascent may each have a time of their own. A longer pause starts another ascent. */
const LONGEST_PAUSE = 3_600_000;
const SECONDS = /(?<=\d:\d\d):\d\d(?:[.,]\d+)?/;

/** The query's parameter whose rules read a column's cells when they are not plain numbers. */
function parameterFor(name: ColumnName): NumberParameter {
  const own = ["pressure", "temperature", "dewPoint", "vapourPressure", "latitude", "longitude"] as const;
  const like = HEIGHTS.some((height) => height === name) ? "height" : "humidity";
  return parameterNamed(own.find((same) => same === name) ?? like) as NumberParameter;
}

/** Empty if there is no such column, or the value is missing. */
function cellIn(cells: readonly string[], column: Column | undefined): string {
  const text = (column && cells[column.index]) ?? "";
  return text === "" || MISSING_TEXT.test(text) ? "" : text;
}

export class TableRows {
  private readonly columns: Columns;
  private readonly heightName: ColumnName;
  private readonly decimalMark: "." | ",";
  private readonly isMissing: ((cell: string) => boolean) | undefined;

  /** `missing` are the user's own markers of a missing value. */
  constructor(columns: Columns, decimalMark: "." | ",", missing: readonly string[] | undefined) {
    this.columns = columns;
    this.heightName = firstOf(columns, HEIGHTS) ?? "height";
    this.decimalMark = decimalMark;
    this.isMissing = missingTest(missing);
  }

  /** @throws QueryError at a cell that is no number. */
  ascents(rows: readonly Row[], kind: Ascent["kind"], notes: string[]): Ascent[] {
    const { heightName, columns } = this;
    const geopotential = heightName === "geopotentialHeight" || (heightName === "height" && kind === "weather");
    const groups: Group[] = [];
    const dated = this.canReadTime(rows, notes);
    let last: { text: string; date: number } | undefined;
    for (const row of rows) {
      const before = last?.date;
      // Without its seconds, a time seldom differs from the row before, and reading it is a fifth of the work.
      const text = dated ? this.timeText(row).replace(SECONDS, "") : "";
      if (text !== "" && text !== last?.text) last = { text, date: this.instant(text, row) };
      const group: Group | undefined = groups[groups.length - 1];
      const station = (columns.station && printable(row.cells[columns.station.index] ?? "")) || group?.station;
      const paused = before !== undefined && Math.abs((last?.date ?? before) - before) > LONGEST_PAUSE;
      const level = this.level(row);
      if (group && !paused && station === group.station) {
        group.levels.push(level);
        group.date ??= last?.date;
      } else groups.push({ first: row, station, date: last?.date, levels: [level] });
    }
    return groups.map(({ first, station, date, levels }) => {
      const [latitude, longitude] = [this.coordinate("latitude", first), this.coordinate("longitude", first)];
      return { station, date, latitude, longitude, kind, geopotential, levels: () => levels };
    });
  }

  private timeText({ cells }: Row): string {
    const { date, time } = this.columns;
    const day = cellIn(cells, date);
    // A column of time beside a whole date and time counts the seconds of the flight.
    if (day.includes(":")) return day;
    const clock = cellIn(cells, time);
    return day && clock ? `${day} ${clock}` : day || clock;
  }

  /** A column named "time" often counts the seconds since the launch, and is then passed over. */
  private canReadTime(rows: readonly Row[], notes: string[]): boolean {
    const first = rows.find((row) => this.timeText(row) !== "");
    if (!first) return false;
    const text = this.timeText(first);
    const date = readDateText(text);
    if (typeof date === "string") notes.push(`The time is not used: line ${first.line} has ${show(text)}, ${date}.`);
    return typeof date === "number";
  }

  private instant(text: string, { line }: Row): number {
    const date = readDateText(text);
    if (typeof date === "string") throw soundingError(`Line ${line}: the time is ${show(text)}, ${date}.`);
    return date;
  }

  private coordinate(name: "latitude" | "longitude", row: Row): number | undefined {
    const value = this.number(name, row);
    const limit = this.columns[name]?.range?.[1] ?? 0;
    if (value === undefined || Math.abs(value) <= limit) return value;
    throw soundingError(`Line ${row.line}: the ${name} is ${show(value)}, but must be from -${limit} to ${limit}.`);
  }

  private level(row: Row): Level {
    const { line } = row;
    const height = this.number(this.heightName, row);
    if (!this.columns.pressure) {
      const modified = this.number("modifiedRefractivity", row);
      const converted = modified === undefined || height === undefined ? undefined : modified - M_PER_METRE * height;
      return { line, height, refractivity: this.number("refractivity", row) ?? converted };
    }
    const pressure = this.number("pressure", row);
    const temperature = this.number("temperature", row);
    if (pressure === undefined || temperature === undefined) return { line, pressure, height, temperature };
    const dewPoint = this.number("dewPoint", row);
    const dewPointDepression = dewPoint === undefined ? this.number("dewPointDepression", row) : temperature - dewPoint;
    const relativeHumidity = dewPointDepression === undefined ? this.humidity(row, pressure, temperature) : undefined;
    return { line, pressure, height, temperature, dewPointDepression, relativeHumidity };
  }

  /** Per cent. */
  private humidity(row: Row, pressure: Hectopascals, temperature: Celsius): number | undefined {
    const relative = this.number("relativeHumidity", row);
    if (relative !== undefined) return relative;
    const specific = this.number("specificHumidity", row);
    const mixing = this.number("mixingRatio", row) ?? (specific && specific / (1 - specific / 1000));
    const vapour = this.number("vapourPressure", row) ?? (mixing && (pressure * mixing) / (1000 * MASS_RATIO + mixing));
    return vapour && (100 * vapour) / saturationPressure(temperature, pressure);
  }

  /** In the unit that is used inside. Undefined if there is no such column, or the value is missing. */
  private number(name: ColumnName, { cells, line }: Row): number | undefined {
    const column = this.columns[name];
    const cell = column && cells[column.index];
    if (!column?.range || !cell || this.isMissing?.(cell)) return undefined;
    const written = readShortDecimal(cell, { decimalMark: this.decimalMark }) ?? this.unusual(name, column, cell, line);
    if (written === undefined) return undefined;
    const value = fromUnit(written, column.unit as Unit);
    if (value >= column.range[0] && value <= column.range[1]) return value;
    return Math.abs(written) > 1e9 || MISSING_NUMBER.test(String(written)) ? undefined : value;
  }

  /** A cell that is not a short decimal, in its column's unit. */
  private unusual(name: ColumnName, column: Column, cell: string, line: number): number | undefined {
    if (MISSING_TEXT.test(cell)) return undefined;
    const { decimalMark } = this;
    if (decimalMark === "." && isPlainNumber(cell)) return Number(cell);
    const reading = readNumberText(cell.replace(/^'(?=[-+])/, ""), parameterFor(name), { decimalMark });
    if (typeof reading === "string")
      throw soundingError(`Line ${line}: ${printable(column.header)} is ${show(cell)}, ${reading}.`);
    const { scale, offset } = column.unit as Unit;
    return reading.unit ? (reading.value - offset) / scale : reading.value;
  }
}
