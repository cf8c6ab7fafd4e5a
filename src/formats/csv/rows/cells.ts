import Papa from "papaparse";

/** In order of preference, where a header does not decide. */
export const SEPARATORS: readonly string[] = [",", ";", "\t", "|"];

/** A record's cells; or that it ends inside quotes; or that a quote closes in the middle of a cell. */
export type Parsed = string[] | "open" | "malformed";

/** Cuts one record into cells, without the spaces around them. */
export interface Splitter {
  readonly separator: string;
  parse(text: string): Parsed;
  /** Where the quotes make no sense as quoting, they are taken as text. */
  split(text: string): string[];
}

export class CellSplitter implements Splitter {
  readonly separator: string;
  // Papa.parse sets up a stream for every call, and its own streams need Node or a browser.
  private readonly parser: { parse(text: string, base: number, partial: boolean): Papa.ParseResult<string[]> };
  private readonly paddedQuote: RegExp;

  constructor(separator: string) {
    this.separator = separator;
    this.parser = new Papa.Parser({ delimiter: separator, newline: "\n" });
    this.paddedQuote = new RegExp(`(^|[\\${separator}]) *("[^"]*(?:""[^"]*)*"?)`, "g");
  }

  parse(text: string): Parsed {
    if (!text.includes('"')) return this.cut(text);
    // Papa takes a quote for text if a space comes before it, and for a mistake if one ends the record after it.
    const bare = text.includes(' "') ? text.replace(this.paddedQuote, "$1$2") : text;
    const { data, errors } = this.parser.parse(bare.endsWith(" ") ? bare.trimEnd() : bare, 0, false);
    if (errors.length > 0) return errors[0].code === "MissingQuotes" ? "open" : "malformed";
    return data[0].map(trimmed);
  }

  split(text: string): string[] {
    const parsed = this.parse(text);
    return typeof parsed === "string" ? this.cut(text) : parsed;
  }

  /** What Papa does with text that has no quotes, without its cost for each call. */
  private cut(text: string): string[] {
    const cells: string[] = [];
    let from = 0;
    for (let to = text.indexOf(this.separator); to >= 0; to = text.indexOf(this.separator, from)) {
      cells.push(trimmed(text.slice(from, to)));
      from = to + 1;
    }
    cells.push(trimmed(text.slice(from)));
    return cells;
  }
}

function isVisibleAscii(code: number): boolean {
  return code > 0x20 && code < 0x7f;
}

function trimmed(cell: string): string {
  const bare = cell === "" || (isVisibleAscii(cell.charCodeAt(0)) && isVisibleAscii(cell.charCodeAt(cell.length - 1)));
  return bare ? cell : cell.trim();
}

/** Undoes the apostrophe that our writer puts before a cell like -33.9° or -05:00. */
export function withoutApostrophe(cell: string): string {
  return cell[0] === "'" && (cell[1] === "-" || cell[1] === "+") ? cell.slice(1) : cell;
}

export function isBlank(cells: readonly string[]): boolean {
  return cells.every((cell) => cell === "");
}

/** Loosely: a number, or a date or a measurement that starts like one. */
export function startsLikeNumber(cell: string): boolean {
  return /^[+\-−]?[.,]?\d/.test(cell);
}
