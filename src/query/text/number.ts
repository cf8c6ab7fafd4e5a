import { listed } from "../../support/wording.ts";
import type { NumberParameter } from "../parameters.ts";
import { findUnit, fromUnit, UNITS, type Unit } from "../quantities.ts";

/** What a file says about how its cells are written. */
export interface TextStyle {
  /** From a column's header. */
  readonly unit?: Unit | undefined;
  /** Set only on evidence from other cells: it settles `1,500` and `1.500`. */
  readonly decimalMark?: "." | "," | "unknown" | undefined;
}

/** A number as written, and the unit written with it. */
export interface Reading {
  /** In the inside unit, if `unit` is set. */
  readonly value: number;
  readonly unit: Unit | undefined;
}

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const PARTS = /^([+-]?) ?([.,]?\d(?:[\d.,]|[ '’](?=\d{3}(?!\d)))*)(?:e([+ -]?\d+))? ?(.*)$/;
const SEXAGESIMAL = /^([+-]?)(\d{1,3}) ?[°º] ?(\d{1,2}(?:[.,]\d+)?) ?['′’](?: ?(\d{1,2}(?:[.,]\d+)?) ?(?:["″”]|''))?$/;
const GROUPED = /^[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,](\d+))?$/;
const ONE_GROUP = /^[1-9]\d{0,2}[.,]\d{3}$/;

/** The commonest case by far, and the one that must be quick. */
export function isPlainNumber(text: string): boolean {
  return PLAIN.test(text);
}

/** A double holds this many digits, and their power of ten, exactly; so one division rounds as `Number` does. */
const EXACT_DIGITS = 15;

/**
 * Reads a cell such as `-12.5` or `12,5` several times quicker than `readNumberText`, to the same value.
 * Returns undefined for any other form, and for `1,500` where the style does not settle it.
 */
export function readShortDecimal(text: string, { decimalMark = "." }: TextStyle): number | undefined {
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
  if (text.length === start || text.length - start > EXACT_DIGITS) return undefined;
  let digits = 0;
  let divisor = 1;
  let markAt = 0;
  for (let i = start; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 0x30 && code <= 0x39) {
      digits = digits * 10 + (code - 0x30);
      if (markAt > 0) divisor *= 10;
    } else if ((code === 0x2e || code === 0x2c) && markAt === 0 && i > start) markAt = i;
    else return undefined;
  }
  if (divisor === 1000 && text[markAt] !== decimalMark) return undefined;
  return (start === 0 ? digits : -digits) / divisor;
}

/** Reads digits with a decimal point or comma and thousands separators. A string is the reason for refusing. */
function readDigits(digits: string, largest: number, style: TextStyle | undefined): number | string {
  if (ONE_GROUP.test(digits)) {
    const thousands = Number(digits.replace(/[.,]/, ""));
    const decimal = Number(digits.replace(",", "."));
    const mark = style?.decimalMark;
    if (thousands > largest || digits.includes(mark ?? ".")) return decimal;
    return `which could be ${thousands} or ${decimal}. Write it without a thousands separator, or with more or fewer than three decimals`;
  }
  if (/^\d*[.,]?\d*$/.test(digits)) return Number(digits.replace(",", "."));
  const grouped = GROUPED.exec(digits);
  if (!grouped) return "which is not a number";
  return Number(digits.split(grouped[1]).join("").replace(",", "."));
}

/** The largest value that the parameter could take, beyond which `1,500` cannot be thousands. A delay's rests on its unit. */
function largestFor({ quantity }: NumberParameter, inMillimetres = true): number {
  const large = quantity === "length" || quantity === "pressure" || (quantity === "delay" && inMillimetres);
  return large ? Number.POSITIVE_INFINITY : 500;
}

/** The decimal mark that a value shows beyond doubt: `12,5` does, and so does `12,500` as an angle, but not as a height. */
export function decimalMarkOf(text: string, parameter: NumberParameter): "." | "," | undefined {
  const digits = /^[^\d.,]{0,2}(\d[\d.,]{1,40})[^.,]*$/.exec(text)?.[1] ?? "";
  const mark = /([.,])\d+$/.exec(digits)?.[1] as "." | "," | undefined;
  if (!mark || digits.indexOf(mark) !== digits.lastIndexOf(mark)) return undefined;
  return typeof readDigits(digits, largestFor(parameter), { decimalMark: "unknown" }) === "number" ? mark : undefined;
}

function readUnsigned(text: string, parameter: NumberParameter, style: TextStyle | undefined): Reading | string {
  const sexagesimal = parameter.quantity === "angle" ? SEXAGESIMAL.exec(text) : null;
  if (sexagesimal) {
    const [degrees, minutes, seconds] = sexagesimal.slice(2).map((part) => Number((part ?? "0").replace(",", ".")));
    if (minutes >= 60 || seconds >= 60) return "whose minutes and seconds must be under 60";
    return {
      value: (sexagesimal[1] === "-" ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600),
      unit: UNITS.angle[0],
    };
  }

  const parts = PARTS.exec(text);
  if (!parts) return "which is not a number";
  const [, sign, digits, exponent, suffix] = parts;
  const unit = suffix === "" ? style?.unit : findUnit(parameter.quantity, suffix);
  // Nobody writes an exponent after a thousands separator.
  const largest = exponent === undefined ? largestFor(parameter, unit?.symbol === "mm") : 0;
  const mantissa = readDigits(digits, largest, style);
  if (typeof mantissa === "string") return mantissa;
  // A query string turns the "+" of 1e+3 into a space.
  const value = Number(`${sign}${exponent === undefined ? mantissa : `${mantissa}e${exponent.trim()}`}`);

  if (suffix !== "" && !unit) {
    const symbols = UNITS[parameter.quantity].map((known) => known.symbol);
    return `which is not a number in ${listed(symbols, "or")}`;
  }
  if (style?.unit && unit !== style.unit) return `but its column is in ${style.unit.symbol}`;
  return { value: unit ? fromUnit(value, unit) : value, unit };
}

/**
 * Reads a number as people type it: `+5`, `1e3`, `−5`, `5°`, `3000ft`, `33.9S`, `48°12'30"N`, `12,5`.
 * A string result is the reason for refusing, worded to follow the value.
 */
export function readNumberText(typed: string, parameter: NumberParameter, style?: TextStyle): Reading | string {
  const text = typed
    .toLowerCase()
    .replace(/[\u2212\u2010-\u2013\ufe63\uff0d]/g, "-")
    .replace(/[\uff0b\uff0e\uff10-\uff19]/g, (fullWidth) => fullWidth.normalize("NFKC"))
    .replace(/\s+/g, " ");
  const letters = parameter.hemispheres;
  const compass = letters && (/^([nsew]) ?([\d.,+-].*)$/.exec(text) ?? /^(.*[^a-z]) ?([nsew])$/.exec(text));
  if (!letters || !compass) return readUnsigned(text, parameter, style);

  const [letter, rest] = /^[nsew]$/.test(compass[1]) ? [compass[1], compass[2]] : [compass[2], compass[1].trim()];
  if (!letters.includes(letter)) return `but its direction must be ${listed([...letters.toUpperCase()], "or")}`;
  if (/^[+-]/.test(rest)) return "which has both a sign and a direction";
  const reading = readUnsigned(rest, parameter, style);
  return typeof reading === "string" || letter === letters[0] ? reading : { ...reading, value: -reading.value };
}
