import { readDateText } from "../../../query/text/date.ts";
import type { Splitter } from "./cells.ts";

function splitterOf(cell: RegExp): Splitter {
  const split = (text: string): string[] => (text.match(cell) ?? [""]).map((found) => found.replace(/^"(.*)"$/, "$1"));
  return { separator: " ", split, parse: split };
}

/** For rows: any run of spaces separates two cells. */
export const SPACES = splitterOf(/"[^"]*"(?!\S)|\S+/g);
/** For a header: a unit in brackets, and RTKLIB's "L1 MP(m)", are part of a name; or else any single space is. */
export const HEADER_SPACES = [
  splitterOf(/"[^"]*"(?!\S)|[^\s([]+(?: MP(?=\())?(?: ?[([][^()[\]]*[)\]])*\S*|\S+/g),
  splitterOf(/\S+(?: \S+)*/g),
];

/** A line under the names, as tables for the eye have. */
export const RULE = /^[\s=-]+$/;

const CLOCK = /^\d\d?:\d\d/;

/** How many cells, from the first, stand under a name: a date and its time, a week and its seconds, or an angle's three parts. */
function spanOf(name: string, next: string, cells: readonly string[]): number {
  const [first = "", second = ""] = cells;
  if (name.includes(`d'"`)) return /^-?\d+$/.test(first) ? 3 : 1;
  if (/\b(?:gpst|utc|jst)\b/i.test(name) && /^\d{1,4} \d+(?:[.,]\d+)?$/.test(`${first} ${second}`)) return 2;
  if (/time|clock|utc|hms|hh|:/i.test(next)) return 1;
  if (/^\d+[-/.]\w+[-/.]\d+$/.test(first) && CLOCK.test(second)) return 2;
  return CLOCK.test(cells[3] ?? "") && typeof readDateText(cells.join(" ")) === "number" ? 4 : 1;
}

/** The number of cells under each name, if the names account for all the cells. */
export function spansOf(names: readonly string[], cells: readonly string[]): number[] | undefined {
  let at = 0;
  const spans = names.map((name, i) => {
    const span = spanOf(name, names[i + 1] ?? "", cells.slice(at, at + 4));
    at += span;
    return span;
  });
  if (at === cells.length) return spans;
  // A row with a cell for each name, unless it only seems to because a date takes two and a name has a space.
  return names.length === cells.length && !cells.some((cell) => CLOCK.test(cell)) && !spans.includes(2)
    ? names.map(() => 1)
    : undefined;
}

/** The words of a line by the name that each stands under, if both lines are laid out in columns and all of them do. */
export function alignedUnder(header: string, names: readonly string[], text: string): string[] | undefined {
  if (![header, text].every((line) => /\S {2,}\S|^ {2}/.test(line))) return undefined;
  let end = 0;
  const extents = names.map((name) => {
    const start = header.indexOf(name, end);
    end = start + name.length;
    return { start, end };
  });
  const cells = names.map(() => "");
  for (const { 0: word, index } of text.matchAll(/\S+/g)) {
    const under = extents.flatMap(({ start, end }, i) => (index < end && index + word.length > start ? [i] : []));
    if (under.length !== 1) return undefined;
    cells[under[0]] = `${cells[under[0]]} ${word}`.trim();
  }
  return cells;
}

export function joinSpans(cells: readonly string[], spans: readonly number[]): string[] {
  let at = 0;
  return spans.map((span) => {
    at += span;
    return span === 1 ? cells[at - 1] : cells.slice(at - span, at).join(" ");
  });
}
