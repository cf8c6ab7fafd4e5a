import { bodyError, limitError, MAX_ROW_LENGTH } from "../../rows.ts";
import { foreignFormatCheck } from "../../text/foreign.ts";
import { CellSplitter, isBlank, SEPARATORS, type Splitter, startsLikeNumber } from "../rows/cells.ts";
import type { CsvRecord } from "../rows/records.ts";
import { HEADER_SPACES, RULE, SPACES, spansOf } from "../rows/spaces.ts";
import { type Aside, COMMENT } from "./asides.ts";
import { refuseHeader } from "./columns.ts";
import { type ColumnRules, locate } from "./mappings.ts";
import { ownMeaning, statesUnit } from "./meaning.ts";
import { LEGEND } from "./rtklib.ts";

/** Short rows are padded to the header's width, so this bounds how much larger than its input a reply can be. */
const MAX_COLUMNS = 2048;
const SEP_LINE = /^"?sep=([^\w\s"]|\t)"?[,;\t]*$/i;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what text does not contain
const BINARY = /[\0-\x08\x0e-\x19]/;

export interface Header {
  readonly names: string[];
  readonly splitter: Splitter;
  /** How many of a row's cells stand under each name. Only where a row must have just that many. */
  readonly spans?: readonly number[] | undefined;
  readonly text: string;
  readonly line: number;
  /** More than comments and blank lines stand above it. */
  readonly titled: boolean;
  /** RTKLIB's comment on the heights. */
  readonly legend: string | undefined;
  /** The columns that are a parameter's, by name or by a mapping. */
  readonly known: readonly number[];
  /** It has what a row needs: an elevation, unless there is a default. */
  readonly sufficient: boolean;
  readonly commented: boolean;
  /** Like "Elevation,156 m": probably a detail of the export. */
  readonly detail: boolean;
}

/** Finds the header below any titles, comments and export details, and with it the separator. */
export class HeaderSearch {
  /** The lines so far that have content, the header among them. */
  readonly lines: Aside[] = [];
  private readonly rules: ColumnRules;
  private readonly checkFormat = foreignFormatCheck();
  // With one column there is no separator to see. Semicolons come first so that a comma is then a decimal comma.
  private splitters: Splitter[] = [";", ...SEPARATORS.filter((mark) => mark !== ";")].map(
    (mark) => new CellSplitter(mark),
  );
  /** The best so far. The next line with content confirms it, or takes its place. */
  candidate: Header | undefined;
  /** The best whose names are separated by spaces. Any sentence looks like one, so it displaces no other. */
  private spaced: Header | undefined;
  /** What the user probably takes for the header, if no line will do. */
  private likeliest: Header | undefined;
  /** The first such header whose row did not fit it. */
  private misfit: { readonly header: Header; readonly detail: string } | undefined;
  private legend: string | undefined;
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

  /** The header, when no more lines will come. @throws QueryError if there is none. */
  settle(): Header {
    const { candidate, misfit, likeliest } = this;
    const header = candidate ?? (this.spaced?.commented ? this.spaced : undefined);
    if (header) return header;
    if (this.first === undefined) throw bodyError("The input is empty: it has not even a header.");
    if (/^(?:\[\s*(?:[{\]]|$)|\{\s*(?:"|$))/.test(this.first))
      throw bodyError("The input looks like JSON or JSON Lines, not CSV.");
    if (/^<[!?a-z]/i.test(this.first)) throw bodyError("The input looks like HTML or XML, not CSV.");
    if (misfit && misfit.header.known.length >= (likeliest?.known.length ?? 0)) throw bodyError(misfit.detail);
    if (likeliest) refuseHeader(likeliest.names, this.rules);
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
    if (this.spaced && RULE.test(text)) return undefined;
    const confirmed = this.headerAbove(found);
    if (confirmed) return confirmed;
    this.checkFormat(text);
    this.lines.push({ text, line });
    // A line of units with gaps in it has fewer cells than there are names.
    if (this.spaced && !found.sufficient && SPACES.split(text).every(isBracketedOrUnit)) return undefined;
    if (LEGEND.test(text)) this.legend = text;
    if (!found.commented) {
      // A doubtful header stands only until the first line that is not a comment.
      this.candidate = this.spaced = undefined;
      this.firstUncommented ??= line;
    }
    if (!found.sufficient) this.note(found);
    else if (found.splitter !== SPACES) this.candidate = found;
    else if (!this.spaced || outranks(found, this.spaced)) this.spaced = found;
    return undefined;
  }

  /** The header, if the line that would make the header `next` is rather a row under it. */
  private headerAbove(next: Header): Header | undefined {
    const { candidate, spaced } = this;
    const delimited = candidate && this.confirm(candidate, next);
    if (next.commented || next.sufficient || (delimited && delimited.names.length > 1)) return delimited;
    // "sat el" is one column's name, unless the row has two cells.
    const single = candidate?.names.length === 1 && !/^date time$/i.test(candidate.names[0]) ? candidate : undefined;
    return (spaced && this.fitSpaces(spaced, next)) ?? (single && this.fitSpaces(single, next)) ?? delimited;
  }

  private confirm(candidate: Header, next: Header): Header | undefined {
    const { splitter, names, commented, detail } = candidate;
    if (commented || detail) {
      // numpy writes its header as a comment. A doubtful header is believed only if a row of its width follows.
      const cells = splitter.split(next.text);
      const spans = commented && cells.length > names.length ? spansOf(names, cells) : undefined;
      const numbers = (detail ? cells.slice(0, 1) : cells).some(startsLikeNumber);
      const fits = spans || cells.length === names.length;
      return numbers && fits && !next.commented && !next.sufficient ? { ...candidate, spans } : undefined;
    }
    // A title such as "Elevation" gives way to a fuller header under it.
    const fuller = (next.known.length - candidate.known.length || next.names.length - names.length) > 0;
    const isHeader = next.sufficient && fuller && !next.commented && !next.names.some(startsLikeNumber);
    return isHeader && (next.splitter !== SPACES || names.length === 1) ? undefined : candidate;
  }

  /** Spaces separate names only if the next line has a value under each. */
  private fitSpaces(candidate: Header, { text, line }: Header): Header | undefined {
    const cells = SPACES.split(text);
    for (const header of this.readSpaced(candidate)) {
      const spans = header.sufficient ? spansOf(header.names, cells) : undefined;
      const under = header.known.map(
        (index) => cells[spans?.slice(0, index).reduce((sum, span) => sum + span, 0) ?? -1] ?? "",
      );
      if (under.some(cells.some(startsLikeNumber) ? startsLikeNumber : statesUnit)) return { ...header, spans };
    }
    if (candidate.splitter === SPACES && cells.some(startsLikeNumber) && !this.misfit) {
      const counts = `Line ${candidate.line} has ${candidate.names.length} names separated by spaces, but line ${line} has ${cells.length} ${cells.length === 1 ? "cell" : "cells"}`;
      this.misfit = {
        header: candidate,
        detail: `${counts}. The two do not fit: quote any name or cell that holds a space, and fill any empty cell.`,
      };
    }
    return undefined;
  }

  private note(line: Header): void {
    if (line.commented && line.known.length < 2) return;
    const filled = ({ names }: Header): number => names.filter((name) => name !== "").length;
    const numbers = line.names.filter(startsLikeNumber).length;
    this.sawNumbers ||=
      numbers > 0 || (SPACES.split(line.text).some(startsLikeNumber) && this.likeliest?.splitter === SPACES);
    if (2 * numbers >= filled(line)) return;
    const best = this.likeliest;
    if (!best || (line.known.length - best.known.length || filled(line) - filled(best)) > 0) this.likeliest = line;
  }

  private readWith(splitter: Splitter, { text, line, commented }: Pick<Header, "text" | "line" | "commented">): Header {
    const names = splitter.split(commented ? text.replace(COMMENT, "") : text);
    const titled = (this.firstUncommented ?? line) < line;
    if (names.length > MAX_COLUMNS && splitter.separator !== " ")
      throw limitError(`Line ${line} has more than ${MAX_COLUMNS} columns.`);
    const recognised = recognise(names.length > MAX_COLUMNS ? [] : names, this.rules);
    return { names, splitter, text, line, commented, titled, legend: this.legend, ...recognised };
  }

  private readSpaced(line: Header): Header[] {
    const headers = HEADER_SPACES.map((splitter) => ({ ...this.readWith(splitter, line), splitter: SPACES }));
    return headers.filter(({ names }) => names.length > 1 && !names.some(startsLikeNumber));
  }

  /** Reads a line as a header, with whichever separator makes the most of it. Spaces are the last resort. */
  private read(text: string, line: number): Header {
    // "#" alone is the name of a column that numbers the rows.
    const commented = COMMENT.test(text) && !/^#\s*[,;\t|]/.test(text);
    const present = this.splitters.filter((splitter) => text.includes(splitter.separator));
    const best = (present.length > 0 ? present : this.splitters.slice(0, 1))
      .map((splitter) => this.readWith(splitter, { text, line, commented }))
      .reduce((best, next) =>
        (next.known.length - best.known.length || next.names.length - best.names.length) > 0 ? next : best,
      );
    const isWhole = best.names.length > 1 || !ownMeaning(best.names[0])?.unknown;
    if (best.sufficient ? isWhole : best.names.length > 1 && best.splitter.separator !== "\t") return best;
    return this.readSpaced(best).reduce((best, next) => (next.known.length > best.known.length ? next : best), best);
  }
}

function isBracketedOrUnit(cell: string): boolean {
  return /^[([].*[)\]]$|^(?:UTC|-)$/.test(cell) || statesUnit(cell);
}

/** A comment under a header, be it a sentence or its units, must not pass for another header. */
function outranks(comment: Header, candidate: Header): boolean {
  const gain = comment.known.length - candidate.known.length;
  return comment.names.length === candidate.names.length ? !comment.names.some(statesUnit) && gain > 0 : gain >= 0;
}

/** How well cells would serve as a header. */
export function recognise(
  names: readonly string[],
  rules: ColumnRules,
): Pick<Header, "known" | "sufficient" | "detail"> {
  const gives: (string | undefined)[] = names.map((name) =>
    startsLikeNumber(name) ? undefined : ownMeaning(name)?.parameter.name,
  );
  const mapped = rules.mappings.some(({ parameter, header }) => parameter.name === "elevation" && header !== "");
  for (const mapping of rules.mappings) {
    for (const index of locate(mapping, names).parts.flat()) gives[index] = `mapped ${mapping.parameter.name}`;
  }
  const known = gives.flatMap((name, index) => (name === undefined ? [] : [index]));
  const detail = known.length === 1 && known[0] === 0 && startsLikeNumber(names[1] ?? "") && isBlank(names.slice(2));
  const hasAngle = gives.includes(mapped ? "mapped elevation" : "elevation");
  return { known, sufficient: hasAngle || (!mapped && rules.defaults.has("elevation") && known.length > 0), detail };
}
