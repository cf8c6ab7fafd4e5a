import { findParameter, type Parameter } from "../../../query/parameters.ts";
import { findUnit, type Quantity, UNITS, type Unit } from "../../../query/quantities.ts";
import type { ParameterName } from "../../../query/query.ts";
import { TIME_UNITS, type TimeUnit } from "../../../query/text/date-column.ts";
import { listed, show } from "../../../support/wording.ts";
import { type HeaderWords, headerWords, MAX_PHRASE_WORDS, namedIn } from "./words.ts";

/** What a header says about its cells. */
export interface Meaning {
  readonly parameter: Parameter;
  unit?: Unit;
  timeUnit?: TimeUnit;
  /** `height_ellipsoid` also gives heightReference. */
  implies?: readonly [ParameterName, string];
  /** Why the column cannot be read as the parameter, worded to follow the header. */
  refusal?: string;
}

const IMPLIED: readonly (readonly [of: ParameterName, RegExp, ParameterName, value: string])[] = [
  ["height", /^(?:ellipsoid|ellipsoidal|ellip|ell|hae|wgs84)$/, "heightReference", "ellipsoid"],
  ["height", /^(?:a?msl|asl|(?:mean)?sealevel|orthometric|ortho)$/, "heightReference", "msl"],
  ["elevation", /^(?:apparent|refracted)$/, "elevationType", "apparent"],
  ["elevation", /^(?:geometric|unrefracted)$/, "elevationType", "geometric"],
];

/** Words that change nothing. */
const NEUTRAL: Partial<Record<ParameterName, RegExp>> = {
  elevation: /^(?:angle|sat|satellite|horizon)$/,
  groundHeight: /^(?:a?msl|asl|(?:mean)?sealevel)$/,
  latitude: /^(?:n|north|decimal|dd|geodetic|wgs84)$/,
  longitude: /^(?:e|east|decimal|dd|geodetic|wgs84)$/,
  x: /^(?:ecef|wgs84)$/,
  y: /^(?:ecef|wgs84)$/,
  z: /^(?:ecef|wgs84)$/,
  date: /^(?:utc|gmt|z|iso|8601|iso8601|unix|time|(?:yy|mm|dd|hh|ss|t)+z?)$/,

  refractivity: /^surface$/,
  pressure: /^(?:air|station|surface|barometric|atmospheric)$/,
  temperature: /^(?:air|surface|°|deg|degrees?)$/,
  humidity: /^(?:relative|rel)$/,
  dewPoint: /^(?:temperature|temp|°|deg|degrees?)$/,
  vapourPressure: /^water$/,
};

/** Words that make a column something else than the parameter, and what the parameter is. */
const CONTRARY: Partial<Record<ParameterName, readonly [RegExp, string]>> = {
  elevation: [/^zenith$/, "is measured up from the horizon"],
  height: [/^(?:agl|aboveground)$/, "is measured from sea level or the ellipsoid"],
  groundHeight: [/^(?:ellipsoid|ellipsoidal|hae|wgs84)$/, "is measured from sea level"],
  latitude: [/^(?:s|south)$/, "counts north as positive"],
  longitude: [/^(?:w|west)$/, "counts east as positive"],
  pressure: [/^(?:msl|mslp|slp|qnh|qff|sealevel)$/, "is the station's, not reduced to sea level"],
  humidity: [/^(?:specific|absolute)$/, "is relative humidity"],
};

/** Units that we do not convert. They must be known all the same, or `height_cm` would be read as metres. */
const OTHER_UNITS =
  /^(?:[cmd]m|(?:centi|milli|deci)met(?:er|re)s?|mi|miles?|nmi?|yds?|yards?|inch(?:es)?|kft|fl|mrad|mdeg|mils?|gons?|grads?|gradians?|arc(?:min|sec)\w*|semicircles?|(?:milli|micro)(?:deg|rad)\w*|ddmm\w*|(?:1?e\d|x10+)|psi|atm|bar|per|minutes?|hours?|days?|weeks?|m?jd|doy)$/;

function timeUnitOf(word: string): TimeUnit | undefined {
  return TIME_UNITS.find((unit) => unit.spellings.includes(word));
}

function isAnyUnit(word: string): boolean {
  const quantities = Object.keys(UNITS) as Quantity[];
  return OTHER_UNITS.test(word) || !!timeUnitOf(word) || quantities.some((quantity) => findUnit(quantity, word));
}

function refuseUnit(meaning: Meaning, word: string): void {
  const { parameter } = meaning;
  let allowed = "must be in UTC, as text or as Unix time";
  if (parameter.kind === "number") {
    const symbols = UNITS[parameter.quantity].map((unit) => unit.symbol);
    allowed = `must be in ${listed(symbols, "or")}`;
  }
  meaning.refusal ??= `says ${show(word)}, but ${parameter.name} ${allowed}`;
}

/** Notes what a word or a phrase says. Returns false if it says nothing known. */
function take(meaning: Meaning, phrase: string, mayBeUnit: boolean): boolean {
  const { parameter } = meaning;
  const unit = mayBeUnit && parameter.kind === "number" ? findUnit(parameter.quantity, phrase) : undefined;
  const timeUnit = mayBeUnit && parameter.kind === "date" ? timeUnitOf(phrase) : undefined;
  const implied = IMPLIED.find(([of, pattern]) => of === parameter.name && pattern.test(phrase));
  const contrary = CONTRARY[parameter.name];
  if (unit) {
    if (meaning.unit && meaning.unit !== unit)
      meaning.refusal ??= `says both ${meaning.unit.symbol} and ${unit.symbol}`;
    meaning.unit = unit;
  } else if (timeUnit) meaning.timeUnit = timeUnit;
  else if (implied) {
    const [, , name, value] = implied;
    if (meaning.implies && meaning.implies[1] !== value)
      meaning.refusal ??= `says both ${meaning.implies[1]} and ${value}`;
    meaning.implies = [name, value];
  } else if (contrary?.[0].test(phrase))
    meaning.refusal ??= `says ${show(phrase)}, but ${parameter.name} ${contrary[1]}`;
  else return phrase === "in" || phrase === "above" || (NEUTRAL[parameter.name]?.test(phrase) ?? false);
  return true;
}

/** Reads words, longest phrase first. Returns those that it does not know. */
function readWords(meaning: Meaning, words: readonly string[], lettersAreUnits: boolean): string[] {
  const unknown: string[] = [];
  // "Height in feet", but "height_in" is in inches.
  if (words.at(-1) === "in") refuseUnit(meaning, "in");
  for (let at = 0; at < words.length; ) {
    // In someone's own name for a column, a lone letter is a unit only at the end: "T_K", but not "K" or "F_temp".
    const mayBeUnit = lettersAreUnits || words[at].length > 1 || (at > 0 && at === words.length - 1);
    let length = Math.min(MAX_PHRASE_WORDS, words.length - at);
    while (length > 0 && !take(meaning, words.slice(at, at + length).join(""), mayBeUnit || length > 1)) length--;
    if (length === 0 && mayBeUnit && isAnyUnit(words[at])) refuseUnit(meaning, words[at]);
    else if (length === 0) unknown.push(words[at]);
    at += length || 1;
  }
  return unknown;
}

/** Whatever stands in brackets may be a unit, so it is refused unless it is understood. */
function readBrackets(meaning: Meaning, { bracketed }: HeaderWords): Meaning {
  const [unknown] = readWords(meaning, bracketed, true);
  if (unknown !== undefined) refuseUnit(meaning, unknown);
  return meaning;
}

/** A header that is a parameter's name, alone or with words that are all understood. */
export function ownMeaning(header: string): Meaning | undefined {
  const exact = findParameter(header);
  if (exact) return { parameter: exact };
  const named = namedIn(header);
  if (!named) return undefined;
  const meaning: Meaning = { parameter: named.parameter };
  // A word or a month has no unit to obey, so "Season (local)" needs no closer reading.
  if (named.parameter.kind === "choice" || named.parameter.kind === "month") {
    return named.rest.name.length === 0 ? meaning : undefined;
  }
  if (readWords(meaning, named.rest.name, true).length > 0) return undefined;
  // "TimeNanos" is a receiver's own clock, and "time_hours" a duration.
  if (named.parameter.kind === "date" && (meaning.refusal || (meaning.timeUnit?.milliseconds ?? 1) < 1))
    return undefined;
  return readBrackets(meaning, named.rest);
}

const STEM =
  /^(?:.*?(?:alt(?:itude)?|height|hgt|ht|elev(?:ation)?|lat(?:itude)?|lon(?:gitude)?|temp(?:erature)?|press?(?:ure)?|angle)|el|[hxyz])/;

/** Parts a unit from a name in one letter case: "ALTFT" is in feet, though "aircraft" is not. */
function unglued(word: string): string[] {
  const stem = isAnyUnit(word) ? undefined : STEM.exec(word)?.[0];
  const rest = word.slice(stem?.length);
  return stem && rest !== "s" && isAnyUnit(rest) ? [stem, rest] : [word];
}

/** A header of any name that the user says holds the parameter. Its unit still counts. */
export function mappedMeaning(header: string, parameter: Parameter): Meaning {
  const meaning: Meaning = { parameter };
  if (findParameter(header) || parameter.kind === "choice" || parameter.kind === "month") return meaning;
  const words = headerWords(header);
  const unknown = readWords(meaning, words.name.flatMap(unglued), false);
  readBrackets(meaning, words);
  if (meaning.timeUnit && unknown.includes("gps"))
    meaning.refusal ??= "counts GPS time, but date counts from 1970 in UTC";
  return meaning;
}

/** Whether a cell in a row under the header states a unit for its column. */
export function statesUnit(cell: string): boolean {
  const { name, bracketed } = headerWords(cell);
  const words = [...name, ...bracketed];
  // "n/a" and "NaN" are missing values, whatever "n" may stand for.
  return !/\d|^#?n\W?a/i.test(cell) && (isAnyUnit(words.join("")) || words.some(isAnyUnit));
}
