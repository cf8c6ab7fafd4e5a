import { bodyError, limitError, MAX_ROW_LENGTH } from "../../rows.ts";
import { CellSplitter, isBlank, SEPARATORS, startsLikeNumber } from "../rows/cells.ts";
import type { CsvRecord } from "../rows/records.ts";
import { type ColumnRules, refuseHeader } from "./columns.ts";
import { columnsNamed } from "./mappings.ts";
import { ownMeaning } from "./meaning.ts";

/** Short rows are padded to the header's width, so this bounds how much larger than its input a reply can be. */
const MAX_COLUMNS = 2048;
const SEP_LINE = /^"?sep=([^\w\s"]|\t)"?[,;\t]*$/i;
const COMMENT = /^\s*(?:#+|%+|\/\/)[ ]*/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what text does not contain
const BINARY = /[\0-\x08\x0e-\x19]/;

export interface Header {
  readonly names: string[];
  readonly splitter: CellSplitter;
  readonly line: number;
  /** How many columns are a parameter's, by name or by a mapping. */
  readonly known: number;
  /** It has what a row needs: an elevation, unless there is a default. */
  readonly sufficient: boolean;
  readonly commented: boolean;
  /** Like "Elevation,156 m": probably a detail of the export. */
  readonly detail: boolean;
}

/** Finds the header below any titles, comments and export details, and with it the separator. */
export class HeaderSearch {
  private readonly rules: ColumnRules;
  // With one column there is no separator to see. Semicolons come first so that a comma is then a decimal comma.
  private splitters = [";", ...SEPARATORS.filter((mark) => mark !== ";")].map((mark) => new CellSplitter(mark));
  /** The best so far. The next line with content confirms it, or takes its place. */
  candidate: Header | undefined;
  /** What the user probably takes for the header, if no line will do. */
  private likeliest: Header | undefined;
  private first: string | undefined;
  private firstUncommented: number | undefined;
  private sawNumbers = false;
  private length = 0;

  constructor(rules: ColumnRules) {
    this.rules = rules;
  }

  /** Returns the header once `record` has turned out to come after it. */
  offer({ text, line }: CsvRecord): Header | undefined {
    const confirmed = /^[\s,;|]*$/.test(text) ? undefined : this.consider(text, line);
    this.length += text.length + 1;
    if (confirmed || this.length <= 2 * MAX_ROW_LENGTH) return confirmed;
    if (this.candidate) return this.candidate;
    // Rows under a header that will not do are the header's fault, not a matter of size.
    if (this.sawNumbers) return this.settle();
    throw limitError(`There is no header in the first ${2 * MAX_ROW_LENGTH} characters, up to line ${line}.`);
  }

  /** Whether more than comments and blank lines stand above the header. */
  hasTitle(header: Header): boolean {
    return (this.firstUncommented ?? header.line) < header.line;
  }

  /** The header, when no more lines will come. @throws QueryError if there is none. */
  settle(): Header {
    if (this.candidate) return this.candidate;
    if (this.first === undefined) throw bodyError("The input is empty: it has not even a header.");
    if (/^(?:\[\s*(?:[{\]]|$)|\{\s*(?:"|$))/.test(this.first)) throw bodyError("The input looks like JSON, not CSV.");
    if (/^<[!?a-z]/i.test(this.first)) throw bodyError("The input looks like HTML or XML, not CSV.");
    if (this.likeliest) refuseHeader(this.likeliest.names, this.rules);
    throw bodyError("The input has no header. Its first row must name the columns, like elevation,height.");
  }

  private consider(text: string, line: number): Header | undefined {
    const { candidate } = this;
    if (!candidate && BINARY.test(text)) throw bodyError(`The input is binary data, not CSV (line ${line}).`);
    this.first ??= text.trim();
    const declared = candidate ? undefined : SEP_LINE.exec(text.replace(/ +$/, ""))?.[1];
    if (declared) {
      this.splitters = [new CellSplitter(declared)];
      return undefined;
    }

    const found = this.read(text, line);
    if (candidate && confirms(found, candidate, text)) return candidate;
    // A doubtful header stands only until the first line that is not a comment.
    if (!found.commented) this.candidate = undefined;
    if (!found.commented) this.firstUncommented ??= line;
    if (found.sufficient) this.candidate = found;
    else if (!found.commented) this.note(found);
    return undefined;
  }

  private note(line: Header): void {
    const filled = ({ names }: Header): number => names.filter((name) => name !== "").length;
    const numbers = line.names.filter(startsLikeNumber).length;
    this.sawNumbers ||= numbers > 0;
    if (2 * numbers >= filled(line)) return;
    const best = this.likeliest;
    if (!best || (line.known - best.known || filled(line) - filled(best)) > 0) this.likeliest = line;
  }

  /** Reads a line as a header, with whichever separator makes the most of it. */
  private read(text: string, line: number): Header {
    // "#" alone is the name of a column that numbers the rows.
    const commented = COMMENT.test(text) && !/^#\s*[,;\t|]/.test(text);
    const bare = commented ? text.replace(COMMENT, "") : text;
    const present = this.splitters.filter((splitter) => bare.includes(splitter.separator));
    return (present.length > 0 ? present : this.splitters.slice(0, 1))
      .map((splitter): Header => {
        const names = splitter.split(bare);
        if (names.length > MAX_COLUMNS) throw limitError(`Line ${line} has more than ${MAX_COLUMNS} columns.`);
        return { names, splitter, line, commented, ...recognise(names, this.rules) };
      })
      .reduce((best, next) => ((next.known - best.known || next.names.length - best.names.length) > 0 ? next : best));
  }
}

/** Whether `text`, which would make the header `next`, is rather a row under `candidate`. */
function confirms(next: Header, candidate: Header, text: string): boolean {
  if (candidate.commented || candidate.detail) {
    // numpy writes its header as a comment. A doubtful header is believed only if a row of its width follows.
    const cells = candidate.splitter.split(text);
    const numbers = (candidate.detail ? cells.slice(0, 1) : cells).some(startsLikeNumber);
    return numbers && cells.length === candidate.names.length && !next.commented && !next.sufficient;
  }
  // A title such as "Elevation" gives way to a fuller header under it.
  const fuller = (next.known - candidate.known || next.names.length - candidate.names.length) > 0;
  return !(next.sufficient && fuller) || next.commented || next.names.some(startsLikeNumber);
}

/** How well cells would serve as a header. */
export function recognise(
  names: readonly string[],
  rules: ColumnRules,
): Pick<Header, "known" | "sufficient" | "detail"> {
  const gives = names.map((name) => (startsLikeNumber(name) ? undefined : ownMeaning(name)?.parameter.name));
  const mapped = rules.mappings.some(({ parameter, header }) => parameter.name === "elevation" && header !== "");
  for (let i = 0; mapped && i < gives.length; i++) if (gives[i] === "elevation") gives[i] = undefined;
  for (const mapping of rules.mappings) {
    for (const index of columnsNamed(mapping, names)) gives[index] = mapping.parameter.name;
  }
  const known = gives.filter((name) => name !== undefined).length;
  const detail = known === 1 && gives[0] !== undefined && startsLikeNumber(names[1] ?? "") && isBlank(names.slice(2));
  const sufficient = !mapped && rules.defaults.has("elevation") ? known > 0 : gives.includes("elevation");
  return { known, sufficient, detail };
}
