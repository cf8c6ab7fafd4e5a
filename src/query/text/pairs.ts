import { foldName } from "../../support/spelling.ts";
import { show } from "../../support/wording.ts";
import { Fields } from "../fields.ts";
import { findParameter } from "../parameters.ts";
import { readNamed, readValue } from "./read.ts";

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

/** Splits the query string of a URL, keeping repeats. It is several times quicker than `URLSearchParams` in workerd. */
export function queryPairs(url: string): [name: string, value: string][] {
  const pairs: [string, string][] = [];
  const start = url.indexOf("?");
  if (start < 0) return pairs;
  for (const part of url.slice(start + 1).split("&")) {
    const equals = part.indexOf("=");
    if (equals >= 0) pairs.push([decode(part.slice(0, equals)), decode(part.slice(equals + 1))]);
    else if (part !== "") pairs.push([decode(part), ""]);
  }
  return pairs;
}

/** `extraNames` are in lower case. */
export function readPairs<Extra extends string>(pairs: Iterable<Pair>, extraNames: readonly Extra[]): Request<Extra> {
  const fields = new Fields();
  const extras: Partial<Record<Extra, unknown>> = {};
  for (const [name, raw] of pairs) {
    const parameter = findParameter(name);
    if (parameter) {
      readValue(fields, parameter, raw);
      continue;
    }
    const extra = extraNames.find((candidate) => candidate === foldName(name));
    const value = typeof raw === "string" ? raw.trim() : raw;
    if (extra === undefined) readNamed(fields, name, raw, extraNames);
    else if (value === "" || value === undefined || value === null) continue;
    else if (extra in extras)
      fields.fault(extra, `${extra} is given more than once, the second time as ${show(value)}.`);
    else extras[extra] = value;
  }
  return { fields, extras };
}
