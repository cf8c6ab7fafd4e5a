import { foldName } from "../../support/spelling.ts";
import { show } from "../../support/wording.ts";
import { Fields } from "../fields.ts";
import { findParameter } from "../parameters.ts";
import { readNamed } from "./read.ts";

export type Pair = readonly [name: string, value: unknown];

/** A query, and beside it the values that belong to one route or command only, such as `format`. */
export interface Request<Extra extends string> {
  readonly fields: Fields;
  readonly extras: Partial<Record<Extra, unknown>>;
}

function decode(text: string): string {
  const spaced = text.includes("+") ? text.replace(/\+/g, " ") : text;
  if (!spaced.includes("%")) return spaced;
  try {
    return decodeURIComponent(spaced);
  } catch {
    // A bare "%", as in humidity=80%, stays as typed; the value's own reader judges it.
    return spaced;
  }
}

function splitPair(text: string): [name: string, value: string] {
  const equals = text.indexOf("=");
  return equals < 0 ? [decode(text), ""] : [decode(text.slice(0, equals)), decode(text.slice(equals + 1))];
}

/** Splits the query string of a URL, keeping repeats. */
export function queryPairs(url: string): [name: string, value: string][] {
  const mark = url.indexOf("?");
  const texts = mark < 0 ? [] : url.slice(mark + 1).split("&");
  return texts.filter((text) => text !== "").map(splitPair);
}

/** Reads a query string's pairs or a command's flags. `extraNames` are in lower case. */
export function readPairs<Extra extends string>(pairs: Iterable<Pair>, extraNames: readonly Extra[]): Request<Extra> {
  const { fields, extras }: Request<Extra> = { fields: new Fields(), extras: {} };
  for (const [name, raw] of pairs) {
    const extra = findParameter(name) ? undefined : extraNames.find((candidate) => candidate === foldName(name));
    const value = typeof raw === "string" ? raw.trim() : raw;
    if (extra === undefined) readNamed(fields, name, raw, extraNames);
    else if (value === "" || value === undefined || value === null) continue;
    else if (extra in extras)
      fields.fault(extra, `${extra} is given more than once, the second time as ${show(value)}.`);
    else extras[extra] = value;
  }
  return { fields, extras };
}
