import { suggest } from "../../support/spelling.ts";
import { listed, printable, show } from "../../support/wording.ts";
import { Fields, MAX_FAULTS, type Value } from "../fields.ts";
import { bitOf } from "../masks.ts";
import {
  type ChoiceParameter,
  findParameter,
  type NumberParameter,
  PARAMETERS,
  type Parameter,
} from "../parameters.ts";
import { fromUnit, UNITS } from "../quantities.ts";
import { likelyUnit, within } from "../unit-hints.ts";
import { checkInstant, readDateNumber, readDateText, readMonth } from "./date.ts";
import { isPlainNumber, readNumberText, type TextStyle } from "./number.ts";

// The one place where what a user wrote becomes a query's values.

/** Longer than any honest value; it keeps the cost of reading one bounded. */
const MAX_VALUE_LENGTH = 100;
const NAMES = PARAMETERS.map((parameter) => parameter.name);

/** Takes a value under its name or an alias, in any letter case. `others` are further names to suggest for a misspelt one. */
export function readNamed(fields: Fields, name: string, raw: unknown, others?: readonly string[]): void {
  if (raw === undefined) return;
  const parameter = findParameter(name);
  if (parameter) readValue(fields, parameter, raw);
  else if (fields.faults.length < MAX_FAULTS) {
    fields.fault(printable(name), `${show(name)} is not a parameter.${suggest(name, [...(others ?? []), ...NAMES])}`);
  }
}

/** Takes a number, text or a Date. Null and blank text are an absent value. */
export function readValue(fields: Fields, parameter: Parameter, raw: unknown, style?: TextStyle): void {
  const value = typeof raw === "string" ? raw.trim() : raw;
  if (value === undefined || value === null || value === "") return;
  const { name } = parameter;
  const bit = bitOf(parameter);
  if (fields.given & bit) {
    fields.fault(name, `${name} is given more than once.`);
    return;
  }
  fields.given |= bit;

  if (typeof value === "string" && value.length > MAX_VALUE_LENGTH) refuse(fields, name, value, "which is too long");
  else fields.values[parameter.index] = readKind(fields, parameter, value, style);
}

function readKind(fields: Fields, parameter: Parameter, raw: unknown, style: TextStyle | undefined): Value {
  switch (parameter.kind) {
    case "number":
      return readNumber(fields, parameter, raw, style);
    case "choice":
      return readChoice(fields, parameter, raw);
    case "date":
      return timeOrFault(fields, parameter, raw, readDate(raw));
    case "month":
      return timeOrFault(fields, parameter, raw, readAnyMonth(raw));
  }
}

/** @param time What a reader of times returned: the value, or the reason why there is none. */
function timeOrFault(fields: Fields, { name }: Parameter, raw: unknown, time: number | string): number | undefined {
  return typeof time === "string" ? refuse(fields, name, raw, time) : time;
}

function refuse(fields: Fields, name: string, value: unknown, reason: string): undefined {
  fields.fault(name, `${name} is ${show(value)}, ${reason}.`);
}

function readNumber(
  fields: Fields,
  parameter: NumberParameter,
  raw: unknown,
  style: TextStyle | undefined,
): number | undefined {
  const { name, range, quantity } = parameter;
  let value: number;
  let unit = style?.unit;
  if (typeof raw === "number" || (typeof raw === "string" && !style?.decimalMark && isPlainNumber(raw))) {
    value = unit ? fromUnit(Number(raw), unit) : Number(raw);
  } else {
    const reading = typeof raw === "string" ? readNumberText(raw, parameter, style) : "which is not a number";
    if (typeof reading === "string") return refuse(fields, name, raw, reading);
    ({ value, unit } = reading);
  }
  if (!Number.isFinite(value)) return refuse(fields, name, raw, "which is not a finite number");
  if (unit) fields.stated |= bitOf(parameter);
  // Adding 0 turns −0 into 0, so that equal inputs have one cache key.
  if (!range || within(value, range)) return value + 0;
  if (value > range[1] && value <= (parameter.tolerated ?? range[1])) return value;

  const hint = unit || quantity === "angle" || quantity === "length" ? "" : likelyUnit(value, quantity, range);
  const got = unit && unit !== UNITS[quantity][0] ? `${show(raw)} in ${unit.symbol}` : show(value);
  const allowed = `${range[0]} to ${range[1]} ${UNITS[quantity][0].symbol}`;
  const wider = parameter.tolerated ? `, or ${range[0]} to ${parameter.tolerated} with a warning` : "";
  return fields.fault(name, `${name} is ${got}, but must be ${allowed}${wider}.${hint}`);
}

function readChoice(fields: Fields, parameter: ChoiceParameter, raw: unknown): string | undefined {
  const { name, choices, synonyms } = parameter;
  if (typeof raw === "string") {
    const index = choices.indexOf(raw);
    if (index >= 0) return choices[index];
    const word = raw.toLowerCase();
    if (choices.includes(word)) return word;
    if (synonyms && Object.keys(synonyms).includes(word)) return synonyms[word];
  }
  const hint = typeof raw === "string" ? suggest(raw, choices) : "";
  return fields.fault(name, `${name} is ${show(raw)}, but must be ${listed(choices, "or")}.${hint}`);
}

function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

function readDate(raw: unknown): number | string {
  if (typeof raw === "string") return readDateText(raw);
  if (typeof raw === "number") return readDateNumber(raw);
  // instanceof alone would fail for a Date from an iframe or a test runner's sandbox.
  if (!(raw instanceof Date) && kindOf(raw) !== "Date") return "which is not a date";
  const time = Number(raw);
  return Number.isNaN(time) ? "an invalid Date" : checkInstant(time);
}

function readAnyMonth(raw: unknown): number | string {
  if (typeof raw === "number" && Number.isInteger(raw) && raw >= 1 && raw <= 12) return raw;
  return readMonth(typeof raw === "string" || typeof raw === "number" ? raw : "");
}

/** Reads a query that arrives as an object: a library call, or a row of JSON or MessagePack. */
export function readObject(query: unknown): Fields {
  const fields = new Fields();
  if (typeof query !== "object" || query === null || Array.isArray(query)) {
    return fields.abandon("query", `A query must be an object such as { "elevation": 5 }, not ${show(query)}.`);
  }
  for (const name in query) readNamed(fields, name, (query as Record<string, unknown>)[name]);
  // A Map or a promise has no keys to see, and would pass for a query that knows nothing.
  if (!fields.isEmpty || kindOf(query) === "Object") return fields;
  return fields.abandon("query", `A query must be a plain object, not a ${kindOf(query)}.`);
}
