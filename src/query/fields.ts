import type { Season } from "../atmosphere/calendar.ts";
import type { ElevationType } from "../models/model.ts";
import type { ModelName } from "../models/registry.ts";
import { listed, printable, show } from "../support/wording.ts";
import type { Fault } from "./errors.ts";
import {
  type ChoiceParameter,
  findParameter,
  type NumberParameter,
  PARAMETERS,
  type Parameter,
  suggest,
} from "./parameters.ts";
import { fromUnit, UNITS } from "./quantities.ts";
import type { HeightReference, Method, ParameterName, Units } from "./query.ts";
import { checkInstant, readDateNumber, readDateText, readMonth } from "./text/date.ts";
import { isPlainNumber, readNumberText, type TextStyle } from "./text/number.ts";
import { likelyUnit, within } from "./unit-hints.ts";

/** Longer than any honest value; it keeps the cost of reading one bounded. */
const MAX_VALUE_LENGTH = 100;
/** More than a query has parameters, so only a flood of unknown names is cut short. */
const MAX_FAULTS = 32;
const EVERY_PARAMETER = -1;
const NAMES = PARAMETERS.map((parameter) => parameter.name);

/** A query's values, each read and checked on its own. This is the one place where text becomes numbers. */
export class Fields {
  // All are set at once, so that every instance has one shape for the engine to optimise.
  elevation: number | undefined = undefined;
  elevationType: ElevationType | undefined = undefined;
  height: number | undefined = undefined;
  heightReference: HeightReference | undefined = undefined;
  groundHeight: number | undefined = undefined;
  latitude: number | undefined = undefined;
  longitude: number | undefined = undefined;
  x: number | undefined = undefined;
  y: number | undefined = undefined;
  z: number | undefined = undefined;
  season: Season | undefined = undefined;
  month: number | undefined = undefined;
  /** Unix milliseconds. */
  date: number | undefined = undefined;
  refractivity: number | undefined = undefined;
  pressure: number | undefined = undefined;
  temperature: number | undefined = undefined;
  humidity: number | undefined = undefined;
  dewPoint: number | undefined = undefined;
  vapourPressure: number | undefined = undefined;
  model: ModelName | undefined = undefined;
  method: Method | undefined = undefined;
  units: Units | undefined = undefined;

  /** The bits of the parameters that were given, whether or not they could be read. */
  given = 0;
  /** The bits of the values that stated a unit. Such a length is in metres; any other is in `units`. */
  stated = 0;
  readonly faults: Fault[] = [];

  fault(parameter: string, detail: string): undefined {
    if (this.faults.length < MAX_FAULTS) this.faults.push({ parameter, detail });
  }

  /** Gives up on the whole query. Every parameter then counts as given, so none is reported missing or takes a default. */
  abandon(parameter: string, detail: string): this {
    this.given = EVERY_PARAMETER;
    this.fault(parameter, detail);
    return this;
  }

  get abandoned(): boolean {
    return this.given === EVERY_PARAMETER;
  }

  /** Takes a value under any spelling of its name. `others` are further names to suggest for a misspelt one. */
  set(name: string, raw: unknown, others?: readonly string[]): void {
    if (raw === undefined) return;
    const parameter = findParameter(name);
    if (parameter) this.read(parameter, raw);
    else if (this.faults.length < MAX_FAULTS) {
      this.fault(printable(name), `${show(name)} is not a parameter.${suggest(name, [...(others ?? []), ...NAMES])}`);
    }
  }

  /** Takes a number, text or a Date. Null and blank text are an absent value. */
  read(parameter: Parameter, raw: unknown, style?: TextStyle): void {
    const value = typeof raw === "string" ? raw.trim() : raw;
    if (value === undefined || value === null || value === "") return;
    const { name } = parameter;
    if (this.given & parameter.bit) {
      this.fault(name, `${name} is given more than once.`);
      return;
    }
    this.given |= parameter.bit;

    if (typeof value === "string" && value.length > MAX_VALUE_LENGTH) this.refuse(name, value, "which is too long");
    else if (parameter.kind === "number") this.store(name, this.readNumber(parameter, value, style));
    else if (parameter.kind === "choice") this.store(name, this.readChoice(parameter, value));
    else {
      const time = parameter.kind === "date" ? readDate(value) : readAnyMonth(value);
      this.store(name, typeof time === "string" ? this.refuse(name, value, time) : time);
    }
  }

  store(name: ParameterName, value: number | string | undefined): void {
    const slots = this as Record<ParameterName, unknown>;
    // A store by a varying key is slow, so the names that a receiver sends every epoch have their own.
    if (name === "elevation") slots.elevation = value;
    else if (name === "latitude") slots.latitude = value;
    else if (name === "longitude") slots.longitude = value;
    else if (name === "height") slots.height = value;
    else if (name === "date") slots.date = value;
    else if (name === "model") slots.model = value;
    else slots[name] = value;
  }

  private refuse(name: string, value: unknown, reason: string): undefined {
    this.fault(name, `${name} is ${show(value)}, ${reason}.`);
  }

  private readNumber(parameter: NumberParameter, raw: unknown, style: TextStyle | undefined): number | undefined {
    const { name, range, quantity } = parameter;
    let value: number;
    let unit = style?.unit;
    if (typeof raw === "number" || (typeof raw === "string" && !style?.decimalMark && isPlainNumber(raw))) {
      value = unit ? fromUnit(Number(raw), unit) : Number(raw);
    } else {
      const reading = typeof raw === "string" ? readNumberText(raw, parameter, style) : "which is not a number";
      if (typeof reading === "string") return this.refuse(name, raw, reading);
      ({ value, unit } = reading);
    }
    if (!Number.isFinite(value)) return this.refuse(name, raw, "which is not a finite number");
    if (unit) this.stated |= parameter.bit;
    // Adding 0 turns −0 into 0, so that equal inputs have one spelling.
    if (!range || within(value, range)) return value + 0;

    const hint = unit || quantity === "angle" || quantity === "length" ? "" : likelyUnit(value, quantity, range);
    const got = unit && unit !== UNITS[quantity][0] ? `${show(raw)} in ${unit.symbol}` : show(value);
    const allowed = `${range[0]} to ${range[1]} ${UNITS[quantity][0].symbol}`;
    return this.fault(name, `${name} is ${got}, but must be ${allowed}.${hint}`);
  }

  private readChoice(parameter: ChoiceParameter, raw: unknown): string | undefined {
    const { name, choices, synonyms } = parameter;
    if (typeof raw === "string") {
      const index = choices.indexOf(raw);
      if (index >= 0) return choices[index];
      const word = raw.toLowerCase();
      if (choices.includes(word)) return word;
      if (synonyms && Object.keys(synonyms).includes(word)) return synonyms[word];
    }
    const hint = typeof raw === "string" ? suggest(raw, choices) : "";
    return this.fault(name, `${name} is ${show(raw)}, but must be ${listed(choices, "or")}.${hint}`);
  }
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
  for (const name in query) fields.set(name, (query as Record<string, unknown>)[name]);
  // A Map or a promise has no keys to see, and would pass for a query that knows nothing.
  if (fields.given !== 0 || kindOf(query) === "Object") return fields;
  return fields.abandon("query", `A query must be a plain object, not a ${kindOf(query)}.`);
}
