// A sounding as a table with a header: CSV, or columns set apart by spaces.
import { CellSplitter, SEPARATORS, type Splitter, startsLikeNumber } from "../formats/csv/rows/cells.ts";
import { type CsvRecord, Records } from "../formats/csv/rows/records.ts";
import { HEADER_SPACES, SPACES } from "../formats/csv/rows/spaces.ts";
import { counted, listed, printable } from "../support/wording.ts";
import { type Columns, columnsFor, isUnitRow, kindOf, recogniseColumns } from "./columns.ts";
import { type Row, TableRows } from "./rows.ts";
import { type Ascent, type LineReader, type SoundingFile, soundingError } from "./sounding.ts";

/** A header is looked for this far down, under titles and comments. */
const LAST_HEADER_LINE = 500;
const MAX_COLUMNS = 200;
const COMMENT = /^\s*(?:#+|%+|\/\/) */;
/** Blank, or a rule under a header. */
const EMPTY = /^[\s,;|=-]*$/;
const DECIMAL_COMMA = /\d,(?:\d\d?|\d{4,})(?!\d)/;
const NEEDED =
  "A table needs columns of pressure, temperature, and dew point or humidity; or of height and refractivity. Other files must be IGRA 2";

interface Header {
  readonly text: string;
  readonly line: number;
  readonly names: readonly string[];
  readonly splitter: Splitter;
  readonly columns: Columns;
  /** The indexes of the known columns that hold numbers. */
  readonly numeric: readonly number[];
}

function knownIn({ columns }: Header): number {
  return Object.keys(columns).length;
}

/** A line as a header, with whichever separator gives the most known columns. */
function asHeader(written: string, line: number): Header {
  const text = written.replace(COMMENT, (mark) => " ".repeat(mark.length));
  const delimited = SEPARATORS.filter((mark) => text.includes(mark)).map((mark) => new CellSplitter(mark));
  return [...delimited, ...HEADER_SPACES]
    .map((splitter) => {
      const names = splitter.split(text).slice(0, MAX_COLUMNS);
      const columns: Columns =
        names.some(startsLikeNumber) && splitter.separator === " " ? {} : recogniseColumns(names);
      const numeric = Object.values(columns).flatMap(({ index, range }) => (range ? [index] : []));
      return { text, line, names, splitter: splitter.separator === " " ? SPACES : splitter, columns, numeric };
    })
    .reduce((best, next) => (!kindOf(best.columns) && knownIn(next) > knownIn(best) ? next : best));
}

/** Where columns are aligned on the right and a missing value is left blank, each cell goes under the name that it ends at. */
function alignedCells({ text: header, names }: Header, text: string): string[] | undefined {
  let from = 0;
  const ends = names.map((name) => {
    from = header.indexOf(name, from) + name.length;
    return from;
  });
  const cells = names.map(() => "");
  for (const { 0: cell, index } of text.matchAll(/\S+/g)) {
    const column = ends.indexOf(index + cell.length);
    if (column < 0) return undefined;
    cells[column] = cell;
  }
  return cells;
}

export class TableReader implements LineReader {
  private readonly missing: readonly string[] | undefined;
  private readonly records = new Records((record) => this.take(record));
  private header: Header | undefined;
  /** The line that the user probably takes for the header, if none will do. */
  private likeliest: Header | undefined;
  private readonly rows: Row[] = [];
  private readonly textLines: number[] = [];
  private decimalMark: "." | "," = ".";

  /** `missing` are the user's own markers of a missing value. */
  constructor(missing?: readonly string[]) {
    this.missing = missing;
  }

  read(text: string, line: number): void {
    this.records.push(text, line);
  }

  end(): SoundingFile {
    this.records.end();
    const { header, rows, textLines } = this;
    if (!header) throw this.noHeader();
    if (rows.length === 0) throw soundingError(`The table has a header on line ${header.line}, but no levels.`);
    const kind = kindOf(header.columns) as Ascent["kind"];
    const columns = columnsFor(kind, header.columns);
    const used = Object.entries(columns).map(([name, { header, unit }]) => {
      const meaning = name.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
      return `"${printable(header)}" as ${meaning}${unit ? ` in ${unit.symbol}` : ""}`;
    });
    const notes = [`Read as a table: ${listed(used, "and")}.`];
    if (textLines.length > 0) {
      notes.push(`Passed over ${counted(textLines.length, "line")} without values, from line ${textLines[0]}.`);
    }
    return { ascents: new TableRows(columns, this.decimalMark, this.missing).ascents(rows, kind, notes), notes };
  }

  private take(record: CsvRecord): void {
    const { text, line } = record;
    if (EMPTY.test(text)) return;
    if (this.header) {
      if (!COMMENT.test(text)) this.takeRow(this.header, record);
      return;
    }
    const candidate = asHeader(text, line);
    if (kindOf(candidate.columns)) this.records.dialect = this.header = candidate;
    else if (!this.likeliest || knownIn(candidate) > knownIn(this.likeliest)) this.likeliest = candidate;
    if (!this.header && line >= LAST_HEADER_LINE) throw this.noHeader();
  }

  private takeRow(header: Header, { text, line, cells: parsed }: CsvRecord): void {
    const { names, splitter } = header;
    const cells = parsed ?? splitter.split(text);
    const spaced = splitter === SPACES;
    const isSentence = spaced && cells.length !== names.length && /\b[a-z]{4}/i.test(text);
    const hasValues = header.numeric.some((index) => /\d/.test(cells[index] ?? ""));
    if (this.rows.length === 0 && !cells.some(startsLikeNumber) && isUnitRow(cells) && !isSentence) {
      this.header = { ...header, columns: recogniseColumns(names, cells.length === names.length ? cells : []) };
    } else if (isSentence || !hasValues || (cells.length === 1 && !startsLikeNumber(cells[0]))) {
      this.textLines.push(line);
    } else {
      const fitted = spaced && cells.length !== names.length ? alignedCells(header, text) : cells;
      if (!fitted || fitted.slice(names.length).some((cell) => cell !== "")) {
        const counts = `${counted(cells.length, "cell")}, but the header on line ${header.line} has ${names.length}`;
        throw soundingError(`Line ${line} has ${counts}.`);
      }
      const mayHoldCommas = text.includes(splitter.separator === "," ? '"' : ",");
      if (mayHoldCommas && fitted.some((cell) => DECIMAL_COMMA.test(cell))) this.decimalMark = ",";
      this.rows.push({ cells: fitted, line });
    }
  }

  private noHeader(): Error {
    const { likeliest } = this;
    if (!likeliest) return soundingError("The file is empty.");
    const known = Object.values(likeliest.columns).map(({ header }) => `"${printable(header)}"`);
    const found =
      known.length > 0 ? ` Of the names on line ${likeliest.line}, only these are known: ${known.join(", ")}.` : "";
    return soundingError(`The file has no header of a sounding.${found} ${NEEDED}.`);
  }
}
