// IGRA 2's sounding data, by NOAA's igra2-data-format.txt. The format is the same in versions 2.0 to 2.2.
import type { Degrees } from "../atmosphere/units.ts";
import { counted } from "../support/wording.ts";
import { type Ascent, type Level, type LineReader, type SoundingFile, soundingError } from "./sounding.ts";

export interface Header {
  readonly station: string;
  /** As 2015-01-23. */
  readonly day: string;
  /** As 12:00, in UTC: the nominal hour, or else the time of release. */
  readonly clock: string | undefined;
  readonly levelCount: number;
  readonly latitude: Degrees;
  readonly longitude: Degrees;
}

/** ID, YEAR MONTH DAY, HOUR, RELTIME, NUMLEV, the two sources, LAT and LON. */
const HEADER = /^#(\w{11}) (\d{4} \d\d \d\d) (\d\d) ([ \d]{4}) ([ \d]{4}) .{8} .{8} (.{7}) (.{8}) *$/;
/**
 * LVLTYP1, LVLTYP2, ETIME, PRESS, GPH, TEMP, RH, DPDP, WDIR and WSPD. The flag after PRESS, GPH and TEMP only tells how
 * many checks the value passed: one that failed has been removed.
 */
const LEVEL = /^[123]([012]) .{5} (.{6})[ AB](.{5})[ AB](.{5})[ AB](.{5}) (.{5}) .{5} .{5} *$/;
const INTEGER = /^ *-?\d+$/;
/** Never reported, and removed by NOAA's quality checks. */
const ABSENT = [-9999, -8888];
const ABSENT_CLOCK = 99;

const WANTED = "Give IGRA 2's sounding data, which are named like USM00072201-data.txt.zip";
const DAMAGED = "The file is damaged";

/** An absent minute of release is taken as the start of its hour. */
function clockOf(nominalHour: number, release: number): string | undefined {
  const [hour, minute] = nominalHour === ABSENT_CLOCK ? [Math.floor(release / 100), release % 100] : [nominalHour, 0];
  if (hour === ABSENT_CLOCK) return undefined;
  return [hour, minute === ABSENT_CLOCK ? 0 : minute].map((part) => String(part).padStart(2, "0")).join(":");
}

/** `day` is written as 2015-01-23, and `clock` as 12:00. */
export function isOnCalendar(day: string, clock = "00:00"): boolean {
  const instant = `${day}T${clock}:00.000Z`;
  return new Date(instant).toJSON() === instant;
}

/** Undefined if the line is no header. */
export function parseHeader(line: string): Header | undefined {
  const [, station, date, ...numbers] = HEADER.exec(line) ?? [];
  if (station === undefined || !numbers.every((text) => INTEGER.test(text))) return undefined;
  const [hour, release, levelCount, latitude, longitude] = numbers.map(Number);
  const day = date.replaceAll(" ", "-");
  const clock = clockOf(hour, release);
  if (!isOnCalendar(day, clock)) return undefined;
  return { station, day, clock, levelCount, latitude: latitude / 1e4, longitude: longitude / 1e4 };
}

function measured(text: string, perUnit: number): number | undefined {
  const value = Number(text);
  return ABSENT.includes(value) ? undefined : value / perUnit;
}

/** @throws QueryError if the line is no level. */
export function parseLevel(text: string, line: number): Level {
  const fields = LEVEL.exec(text)?.slice(1);
  if (!fields?.every((field) => INTEGER.test(field))) return refuse(text, line, "a level", DAMAGED);
  const [minorType, pressure, height, temperature, humidity, depression] = fields;
  return {
    line,
    surface: minorType === "1",
    pressure: measured(pressure, 100),
    height: measured(height, 1),
    temperature: measured(temperature, 10),
    relativeHumidity: measured(humidity, 10),
    dewPointDepression: measured(depression, 10),
  };
}

function refuse(text: string, line: number, expected: string, remedy: string): never {
  const shown = JSON.stringify(text.slice(0, 80).replace(/[^ -~]/g, "?"));
  throw soundingError(`Line ${line} is not ${expected}: ${shown}. ${remedy}.`);
}

/** A header, and the lines of its levels. They are kept as text, which takes the least memory and no time to read. */
export class IgraRecord {
  readonly header: Header;
  private readonly line: number;
  private readonly body: string;

  constructor(header: Header, line: number, body: string) {
    this.header = header;
    this.line = line;
    this.body = body;
  }

  /** @throws QueryError */
  levels(): Level[] {
    return this.body.split("\n").flatMap((text, i) => (text === "" ? [] : parseLevel(text, this.line + 1 + i)));
  }
}

/** Hands on each record as soon as it is whole, since a station's file can be hundreds of megabytes. */
export class IgraSplitter {
  private readonly sink: (record: IgraRecord) => void;
  private header: Header | undefined;
  /** 0 until a header has been read. */
  private headerLine = 0;
  /** Blank ones are kept, so that each line keeps its number. */
  private lines: string[] = [];
  private levelCount = 0;

  constructor(sink: (record: IgraRecord) => void) {
    this.sink = sink;
  }

  /** @throws QueryError */
  read(text: string, line: number): void {
    if (text.trim() === "") {
      if (this.header) this.lines.push("");
      return;
    }
    if (this.header === undefined) {
      const remedy = this.headerLine === 0 ? WANTED : DAMAGED;
      this.header = parseHeader(text) ?? refuse(text, line, "the header of a sounding", remedy);
      [this.headerLine, this.lines, this.levelCount] = [line, [], 0];
    } else {
      if (text.startsWith("#")) this.refuseShort(this.header, `line ${line} begins another`);
      this.lines.push(text);
      this.levelCount++;
    }
    if (this.levelCount < this.header.levelCount) return;
    this.sink(new IgraRecord(this.header, this.headerLine, this.lines.join("\n")));
    this.header = undefined;
  }

  /** @throws QueryError */
  end(): void {
    if (this.headerLine === 0) throw soundingError("The file is empty.");
    if (this.header) this.refuseShort(this.header, "the file ends");
  }

  private refuseShort({ levelCount }: Header, instead: string): never {
    const promise = `the sounding should have ${levelCount} levels`;
    throw soundingError(`Line ${this.headerLine}: ${promise}, but ${instead} after ${this.levelCount}.`);
  }
}

/** Whether a file that starts with this line is meant as one of IGRA 2's. */
export function startsLikeIgra(text: string): boolean {
  return /^#\w{11} \d{4} /.test(text);
}

function ascentOf(record: IgraRecord): Ascent {
  const { station, day, clock, latitude, longitude } = record.header;
  const located = Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
  return {
    station,
    date: clock === undefined ? undefined : Date.parse(`${day}T${clock}:00Z`),
    latitude: located ? latitude : undefined,
    longitude: located ? longitude : undefined,
    kind: "weather",
    geopotential: true,
    levels: () => record.levels(),
  };
}

export function createIgraReader(): LineReader {
  const ascents: Ascent[] = [];
  const splitter = new IgraSplitter((record) => ascents.push(ascentOf(record)));
  return {
    read: (text, line) => splitter.read(text, line),
    end(): SoundingFile {
      splitter.end();
      return { ascents, notes: [`Read as IGRA 2: ${counted(ascents.length, "ascent")}.`] };
    },
  };
}
