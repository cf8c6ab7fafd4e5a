import { type Fault, QueryError } from "../../../query/errors.ts";
import { findParameter, PARAMETERS, type Parameter } from "../../../query/parameters.ts";
import { foldName, suggest } from "../../../support/spelling.ts";
import { printable, show } from "../../../support/wording.ts";
import { isQuotable } from "../../reading/syntax.ts";
import type { ReadOptions } from "../../rows.ts";
import { startsLikeNumber } from "../rows/cells.ts";

/** The user's word on which column holds a parameter. An empty header says that none does. */
export interface Mapping {
  readonly parameter: Parameter;
  readonly header: string;
}

export interface ColumnRules extends ReadOptions {
  readonly mappings: readonly Mapping[];
}

/** What a mapping names: for each of its parts, the columns of that name; and the words that it adds in brackets. */
export interface Located {
  readonly parts: readonly (readonly number[])[];
  readonly stated: string;
}

const MAX_DATE_WORDS = 18;

/** A later mapping may unmap an earlier one or add to it in brackets, so that advice can be appended. @throws QueryError */
export function readMappings(pairs: readonly (readonly [string, string])[]): Mapping[] {
  const mappings = new Map<Parameter, string>();
  const faults: Fault[] = [];
  for (const [name, typed] of pairs) {
    const [parameter, header] = [findParameter(name), typed.trim()];
    const earlier = parameter && mappings.get(parameter);
    let detail: string | undefined;
    if (!parameter) {
      const names = PARAMETERS.map((known) => known.name);
      detail = `A column is mapped to ${show(name)}, which is not a parameter.${suggest(name, names)}`;
    } else if (earlier && !amends(header, earlier))
      detail = `${parameter.name} is mapped twice, to ${show(earlier)} and to ${show(header)}.`;
    else mappings.set(parameter, header);
    if (detail) faults.push({ parameter: `column.${printable(name)}`, detail });
  }
  if (faults.length > 0) throw new QueryError(faults);
  return [...mappings].map(([parameter, header]) => ({ parameter, header }));
}

function amends(later: string, earlier: string): boolean {
  return later === "" || (later.endsWith("]") && loosely(later).startsWith(loosely(earlier.split("[")[0])));
}

function loosely(header: string): string {
  return foldName(header.normalize());
}

/** The columns of a name: exactly; or else in any case; or else without the unit in brackets; or else by number, as #3. */
function columnsNamed(wanted: string, headers: readonly string[]): number[] {
  const loose = loosely(wanted);
  const tests: ((name: string, index: number) => boolean)[] = [
    (name) => name === wanted,
    (name) => loosely(name) === loose,
    (name) => loosely(name.split(/[([]/)[0]) === loose,
    (name, index) => wanted === `#${index + 1}` && !startsLikeNumber(name),
  ];
  for (const test of wanted === "" ? [] : tests) {
    const found = headers.flatMap((name, index) => (test(name, index) ? [index] : []));
    if (found.length > 0) return found;
  }
  return [];
}

/** Reads `week+tow`. A query string has turned the plus into a space, which a header may have too. */
function partsNamed(text: string, headers: readonly string[]): number[][] {
  const words = text.split(/(?=[+ ])/, MAX_DATE_WORDS + 1);
  const parts: number[][] = [];
  for (let from = 0, to = words.length; from < words.length; to--) {
    if (to === from || words.length > MAX_DATE_WORDS) return [];
    const found = columnsNamed(
      words
        .slice(from, to)
        .join("")
        .replace(/^[+ ]+|[+ ]+$/g, ""),
      headers,
    );
    if (found.length === 0) continue;
    parts.push(found);
    [from, to] = [to, words.length + 1];
  }
  return parts;
}

export function locate({ parameter, header }: Mapping, headers: readonly string[]): Located {
  const find = (text: string): number[][] =>
    parameter.kind === "date"
      ? partsNamed(text, headers)
      : [columnsNamed(text, headers)].filter(({ length }) => length);
  const parts = find(header);
  const bracket = header.lastIndexOf("[");
  if (parts.length > 0 || bracket < 1 || !header.endsWith("]")) return { parts, stated: "" };
  return { parts: find(header.slice(0, bracket).trim()), stated: header.slice(bracket) };
}

/** What to write in a mapping of these columns. */
export function mappingText(indexes: readonly number[], headers: readonly string[], stated = ""): string {
  const byName = (name: string): boolean => isQuotable(name) && headers.indexOf(name) === headers.lastIndexOf(name);
  return indexes.map((index) => (byName(headers[index]) ? headers[index] : `#${index + 1}`)).join("+") + stated;
}
