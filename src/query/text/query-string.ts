// Reads a look-up's query string. The usual names and values are read where they stand in the URL, with no copy. Any
// other, and so every mistake, goes the general way of pairs.ts. A test holds the two in step.
import { NAMED_MODELS } from "../../models/registry.ts";
import { Fields } from "../fields.ts";
import { DATE, MODEL } from "../masks.ts";
import { PARAMETERS, type Parameter } from "../parameters.ts";
import { readDateNumber } from "./date.ts";
import { readShortDecimal, type TextStyle } from "./number.ts";
import { decode, type Request, readPair, splitPair } from "./pairs.ts";
import { readValue } from "./read.ts";
import { WordList } from "./word-list.ts";

const NO_STYLE: TextStyle = {};

const spellingsOf = ({ name, aliases = [] }: Parameter): string[] => [name, ...aliases];
const NAMES = new WordList(PARAMETERS.flatMap(spellingsOf));
/** For each of `NAMES`, its parameter's place in `PARAMETERS`. The usual values never read that table itself. */
const INDEXES = PARAMETERS.flatMap((parameter) => spellingsOf(parameter).map(() => parameter.index));

const MODEL_NAMES = NAMED_MODELS.map(({ name }) => name);
const MODELS = new WordList(MODEL_NAMES);

/** Each parameter's lowest and highest value in turn. Nothing lies between those of one that is not a number. */
const RANGES = PARAMETERS.flatMap((parameter) =>
  parameter.kind === "number" ? (parameter.range ?? [-Infinity, Infinity]) : [Infinity, -Infinity],
);

/** A short decimal in range, a date in digits, or a model's name; undefined for anything else. */
function usualValue(index: number, url: string, from: number, to: number): number | string | undefined {
  if (1 << index === MODEL) {
    const model = MODELS.indexOf(url, from, to);
    return model < 0 ? undefined : MODEL_NAMES[model];
  }
  const number = readShortDecimal(url, NO_STYLE, from, to);
  if (number === undefined) return undefined;
  // Adding 0 turns −0 into 0.
  if (number >= RANGES[2 * index] && number <= RANGES[2 * index + 1]) return number + 0;
  const time = 1 << index === DATE ? readDateNumber(number, true) : undefined;
  return typeof time === "number" ? time : undefined;
}

function readValueAt(fields: Fields, index: number, url: string, from: number, to: number): void {
  const bit = 1 << index;
  const value = fields.given & bit ? undefined : usualValue(index, url, from, to);
  if (value === undefined) readValue(fields, PARAMETERS[index], decode(url.slice(from, to)));
  else {
    fields.set(bit, value);
    fields.given |= bit;
  }
}

function indexOrEnd(url: string, char: string, from: number): number {
  const index = url.indexOf(char, from);
  return index < 0 ? url.length : index;
}

/** What `readPairs(queryPairs(url), extraNames)` gives. */
export function readQueryString<Extra extends string>(url: string, extraNames: readonly Extra[]): Request<Extra> {
  const request: Request<Extra> = { fields: new Fields(), extras: {} };
  let equals = 0;
  for (let end = indexOrEnd(url, "?", 0); end < url.length; ) {
    const start = end + 1;
    end = indexOrEnd(url, "&", start);
    if (equals < start) equals = indexOrEnd(url, "=", start);
    const name = equals < end ? NAMES.indexOf(url, start, equals) : -1;
    if (name >= 0) readValueAt(request.fields, INDEXES[name], url, equals + 1, end);
    else if (end > start) readPair(request, splitPair(url.slice(start, end)), extraNames);
  }
  return request;
}
