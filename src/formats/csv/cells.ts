import Papa from "papaparse";

/** In order of preference, where a header does not decide. */
export const SEPARATORS: readonly string[] = [",", ";", "\t", "|"];

/** A record's cells; or that it ends inside quotes; or that a quote closes in the middle of a cell. */
export type Parsed = string[] | "open" | "malformed";

/** Cuts one record into cells, without the spaces around them. */
export class CellSplitter {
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
    // Papa takes a quote for text if a space comes before it, and for a mistake if one ends the record after it.
    const bare = text.includes(' "') ? text.replace(this.paddedQuote, "$1$2") : text;
    const { data, errors } = this.parser.parse(bare.endsWith(" ") ? bare.trimEnd() : bare, 0, false);
    if (errors.length > 0) return errors[0].code === "MissingQuotes" ? "open" : "malformed";
    return trimAll(data[0] ?? [""]);
  }

  /** Where the quotes make no sense as quoting, they are taken as text. */
  split(text: string): string[] {
    const parsed = this.parse(text);
    return typeof parsed === "string" ? trimAll(text.split(this.separator)) : parsed;
  }
}

function trimAll(cells: string[]): string[] {
  for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
  return cells;
}

export function isBlank(cells: readonly string[]): boolean {
  return cells.every((cell) => cell === "");
}

/** Loosely: a number, or a date or a measurement that starts like one. */
export function startsLikeNumber(cell: string): boolean {
  return /^[+\-−]?[.,]?\d/.test(cell);
}
