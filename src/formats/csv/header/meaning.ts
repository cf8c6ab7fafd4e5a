import { findParameter, type Parameter } from "../../../query/parameters.ts";
import { findUnit, type Quantity, UNITS, type Unit } from "../../../query/quantities.ts";
import type { ParameterName } from "../../../query/query.ts";
import { listed, show } from "../../../support/wording.ts";
import { DATE_WORD, TIME_WORD, type TimeMeaning, timeMeaning, timeUnitOf, withoutOffset } from "./time.ts";
import { columnParameter, headerWords, MAX_PHRASE_WORDS, namedIn, wordText } from "./words.ts";

/** What a header says about its cells. */
export interface Meaning extends Partial<TimeMeaning> {
  readonly parameter: Parameter;
  unit?: Unit;
  /** The header names both hemispheres, as "Lat (N/S)" does, so each value must say which it lies in. */
  lettered?: boolean;
  /** The cells are 90° less the elevation. */
  fromZenith?: boolean;
  /** The cells are degrees, minutes and seconds, separated by spaces. */
  sexagesimal?: boolean;
  /** `height_ellipsoid` also gives heightReference. */
  implies?: readonly [ParameterName, string];
  /** Why the column cannot be read as the parameter, worded to follow the header. */
  refusal?: string | undefined;
  /** A refusal that is not about the unit. A mapping that states the unit gets past it, with a doubt. */
  contrary?: string;
  /** Why it is probably something else, worded likewise. Only a mapping gets it read. */
  doubt?: string | undefined;
  /** A word in brackets that is not understood, and so may be a unit. Only a mapping gets past it. */
  unknown?: string | undefined;
}

const IMPLIED: readonly (readonly [of: ParameterName, RegExp, ParameterName, value: string])[] = [
  ["height", /^(?:ellipsoid|ellipsoidal|ellip|ell|hae|wgs|wgs84)$/, "heightReference", "ellipsoid"],
  ["height", /^(?:a?msl|asl|(?:mean)?sealevel|orthometric|ortho)$/, "heightReference", "msl"],
  ["elevation", /^(?:apparent|refracted)$/, "elevationType", "apparent"],
  ["elevation", /^(?:geometric|unrefracted)$/, "elevationType", "geometric"],
];

/** Words that change nothing. */
const NEUTRAL: Partial<Record<ParameterName, RegExp>> = {
  elevation: /^(?:angle|sat|satellite|horizon)$/,
  groundHeight: /^(?:a?msl|asl|(?:mean)?sealevel)$/,
  latitude: /^(?:n|north|decimal|dd|dms|geodetic|wgs84)$/,
  longitude: /^(?:e|east|decimal|dd|dms|geodetic|wgs84)$/,
  x: /^(?:ecef|wgs84)$/,
  y: /^(?:ecef|wgs84)$/,
  z: /^(?:ecef|wgs84)$/,
  refractivity: /^surface$/,
  pressure: /^(?:air|station|surface|barometric|atmospheric)$/,
  temperature: /^(?:air|surface|°|deg|degrees?)$/,
  humidity: /^(?:relative|rel)$/,
  dewPoint: /^(?:temperature|temp|°|deg|degrees?)$/,
  vapourPressure: /^water$/,
  zenithDelay: /^(?:total|ztd)$/,
};

/** Words that make a column something else than the parameter, and what the parameter is. */
const CONTRARY: Partial<Record<ParameterName, readonly [RegExp, string]>> = {
  groundHeight: [/^(?:ellipsoid|ellipsoidal|hae|wgs84)$/, "is measured from sea level"],
  latitude: [/^(?:s|south)$/, "counts north as positive"],
  longitude: [/^(?:w|west)$/, "counts east as positive"],
  pressure: [/^(?:msl|mslp|slp|qnh|qff|sealevel)$/, "is the station's, not reduced to sea level"],
  humidity: [/^(?:specific|absolute)$/, "is relative humidity"],
};

/** A base station's columns are described in the words of the receiver's. */
const LIKE: Partial<Record<ParameterName, ParameterName>> = {
  baseLatitude: "latitude",
  baseLongitude: "longitude",
  baseDelay: "zenithDelay",
};

const BOTH_HEMISPHERES = {
  ns: /(?<![a-z])n(?:orth)?[\W_]{1,3}s(?:outh)?(?![a-z])/i,
  ew: /(?<![a-z])e(?:ast)?[\W_]{1,3}w(?:est)?(?![a-z])/i,
};
const FROM_ZENITH = /zenith|incid|\b(?:inc|zen|za|[sv]za)\b/;

/** Words that the user may have overlooked in a column that they map. */
const DOUBTS: readonly (readonly [of: ParameterName, RegExp, doubt: string])[] = [
  [
    "elevation",
    /nadir|delay|solar|\b(?:look|local|cos|sun)\b/,
    "may not be the satellite's angle from the site's horizon or zenith, as a radar's look angle is not",
  ],
  [
    "height",
    /\b(?:h?agl|ato|hag|hat|radar|radio|rel|relative|launch|home|sonar|ascent|vps|osd height)\b|relalt|take ?off|(?:above|over|from|to) ?(?:the )?(?:ground|terrain|surface|start)/,
    "seems to count from the ground or a take-off point, but height is measured from sea level or the ellipsoid",
  ],
  [
    "height",
    /\b(?:press(?:ure)?|dens(?:ity)?|cabin) alt/,
    "seems to be worked out from the air's pressure, and may be hundreds of metres from the true height",
  ],
  [
    "pressure",
    /altimeter|\balti\b|\bsea\b|reduced|relative|setting/,
    "seems to be reduced to sea level, but pressure is the station's",
  ],
  ["zenithDelay", /\bz[hw]d\b|wet|dry|hydrostatic/, "seems to be one part of the delay, but the total is needed"],
  ["temperature", /dew|dwp|\btd\b|wet ?bulb/, "seems not to be the temperature of the air"],
];

/** Units that we do not convert. They must be known all the same, or `height_cm` would be read as metres. */
const OTHER_UNITS =
  /^(?:[cmd]m|(?:centi|milli|deci)met(?:er|re)s?|mi|miles?|nmi?|yds?|yards?|inch(?:es)?|furlongs?|fathoms?|kft|fl|mrad|mdeg|mils?|gons?|grads?|gradians?|arc(?:min|sec)\w*|semicircles?|(?:milli|micro)(?:deg|rad)\w*|ddmm\w*|(?:1?e\d|x10+)|psi|atm|bar|per|minutes?|hours?|days?|weeks?|m?jd|doy)$/;

function isAnyUnit(word: string): boolean {
  const quantities = Object.keys(UNITS) as Quantity[];
  return OTHER_UNITS.test(word) || !!timeUnitOf(word) || quantities.some((quantity) => findUnit(quantity, word));
}

function refuseUnit(meaning: Meaning, word: string): void {
  const { parameter } = meaning;
  const symbols = parameter.kind === "number" ? UNITS[parameter.quantity].map((unit) => unit.symbol) : [];
  meaning.refusal ??= `says ${show(word)}, but ${parameter.name} must be in ${listed(symbols, "or")}`;
}

/** Notes what a word or a phrase says. Returns false if it says nothing known. */
function take(meaning: Meaning, phrase: string, mayBeUnit: boolean): boolean {
  const { parameter } = meaning;
  const unit = mayBeUnit && parameter.kind === "number" ? findUnit(parameter.quantity, phrase) : undefined;
  const implied = IMPLIED.find(([of, pattern]) => of === parameter.name && pattern.test(phrase));
  const like = LIKE[parameter.name] ?? parameter.name;
  const contrary = CONTRARY[like];
  if (unit) {
    if (meaning.unit && meaning.unit !== unit)
      meaning.refusal ??= `says both ${meaning.unit.symbol} and ${unit.symbol}`;
    meaning.unit = unit;
  } else if (implied) {
    const [, , name, value] = implied;
    if (meaning.implies && meaning.implies[1] !== value)
      meaning.refusal ??= `says both ${meaning.implies[1]} and ${value}`;
    meaning.implies = [name, value];
  } else if (contrary?.[0].test(phrase)) {
    meaning.contrary ??= `says ${show(phrase)}, but ${parameter.name} ${contrary[1]}`;
    meaning.refusal ??= meaning.contrary;
  } else return phrase === "in" || phrase === "above" || (NEUTRAL[like]?.test(phrase) ?? false);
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
    // A lone "s" ends no phrase: "deg S" is degrees south, and not "degs".
    const lone = words.indexOf("s", at + 1);
    if (lone > 0) length = Math.min(length, lone - at);
    while (length > 0 && !take(meaning, words.slice(at, at + length).join(""), mayBeUnit || length > 1)) length--;
    if (length === 0 && mayBeUnit && isAnyUnit(words[at])) refuseUnit(meaning, words[at]);
    else if (length === 0) unknown.push(words[at]);
    at += length || 1;
  }
  return unknown;
}

/** Reads what stands in brackets, and what any word of the header says of its meaning. */
function readRest(meaning: Meaning, header: string): Meaning {
  const text = wordText(header);
  const { name } = meaning.parameter;
  const doubt = DOUBTS.find(([of, pattern]) => of === (LIKE[name] ?? name) && pattern.test(text))?.[2];
  const [unknown] = readWords(meaning, headerWords(header).bracketed, true);
  return { ...meaning, unknown, sexagesimal: /\bdms\b/.test(text), doubt };
}

function ownDate(header: string, parameter: Parameter): Meaning | undefined {
  const { name, bracketed } = headerWords(withoutOffset(header));
  // "TimeNanos" is a receiver's own clock, and "time_hours" a duration.
  const isPlain = (word: string): boolean => DATE_WORD.test(word) || (timeUnitOf(word)?.milliseconds ?? 0) >= 1;
  if (!name.every(isPlain)) return undefined;
  const unknown = bracketed.find((word) => !isPlain(word) && !timeUnitOf(word) && !TIME_WORD.test(word));
  return { parameter, ...timeMeaning([header]), unknown };
}

/** The "N/S" or "E/W" in a header, if it suits the parameter. */
function hemispheresIn(header: string, parameter: Parameter): string | undefined {
  const letters = parameter.kind === "number" ? parameter.hemispheres : undefined;
  return letters && BOTH_HEMISPHERES[letters].exec(header)?.[0];
}

/** A header that is a parameter's name, alone or with words that are all understood. */
export function ownMeaning(header: string): Meaning | undefined {
  const exact = columnParameter(header);
  if (exact) return exact.kind === "date" ? { parameter: exact, time: {} } : { parameter: exact };
  // "hPa" is a unit, and not the height "h" in pascals.
  if (findUnit("pressure", header)) return undefined;
  for (const pattern of Object.values(BOTH_HEMISPHERES)) {
    const bare = pattern.test(header) ? ownMeaning(header.replace(pattern, " ")) : undefined;
    if (bare && hemispheresIn(header, bare.parameter)) return { ...bare, lettered: !header.includes("+") };
  }
  const named = namedIn(header);
  if (!named) return undefined;
  const { parameter, rest } = named;
  const meaning: Meaning = { parameter };
  if (parameter.kind === "date") return ownDate(header, parameter);
  // A word or a month has no unit to obey, so "Season (local)" needs no closer reading.
  if (parameter.kind !== "number") return rest.length === 0 ? meaning : undefined;
  return readWords(meaning, rest, true).length > 0 ? undefined : readRest(meaning, header);
}

const STEM =
  /^(?:.*?(?:alt(?:itude)?|height|hgt|ht|elev(?:ation)?|lat(?:itude)?|lon(?:gitude)?|temp(?:erature)?|tmp|dwp|press?(?:ure)?|angle)|el|[hxyz])/;

/** Splits a unit from a name in one letter case: "ALTFT" is in feet, though "aircraft" is not. */
function unglued(word: string): string[] {
  const stem = isAnyUnit(word) ? undefined : STEM.exec(word)?.[0];
  const rest = word.slice(stem?.length);
  return stem && rest !== "s" && isAnyUnit(rest) ? [stem, rest] : [word];
}

/** A header of any name that the user says holds the parameter. Its unit counts, unless the user has `stated` another. */
export function mappedMeaning(headers: readonly string[], parameter: Parameter, stated = ""): Meaning {
  if (parameter.kind === "date") return { parameter, ...timeMeaning(headers, stated) };
  if (parameter.kind !== "number") return { parameter, refusal: stated ? "takes nothing in brackets" : undefined };
  const both = hemispheresIn(headers[0], parameter);
  const [header, own] = [both ? headers[0].replace(both, " ") : headers[0], wordText(stated)];
  // With a plus, as in "+N/-S", the header explains the sign.
  const named: Meaning = { parameter, lettered: both !== undefined && !stated && !header.includes("+") };
  if (!findParameter(header)) readWords(named, headerWords(header).name.flatMap(unglued), false);
  const meaning = readRest(named, header);
  if (parameter.name === "elevation") {
    const text = /zenith|horizon/.test(own) ? own : wordText(header);
    meaning.fromZenith = FROM_ZENITH.test(text);
    if (meaning.fromZenith && /elev|horizon/.test(text))
      meaning.refusal ??= "names both the zenith and the horizon (a mapping may end in [zenith] or [horizon])";
    if (FROM_ZENITH.test(meaning.unknown ?? "")) meaning.unknown = undefined;
  }
  if (stated === "") return meaning;
  const user: Meaning = { parameter };
  const [unknown] = readWords(user, own.split(" "), true).filter((word) => word !== "zenith" || !meaning.fromZenith);
  if (unknown !== undefined) refuseUnit(user, unknown);
  if (/^\[ ?[−-]|[*/^]/.test(stated)) refuseUnit(user, stated.slice(1, -1));
  if (/zenith/.test(own) && /horizon/.test(own)) user.refusal ??= "names both the zenith and the horizon";
  return {
    ...meaning,
    ...user,
    refusal: user.refusal ?? (user.unit ? undefined : meaning.refusal),
    doubt: user.implies || /zenith|horizon/.test(own) ? undefined : (meaning.doubt ?? meaning.contrary),
    sexagesimal: meaning.sexagesimal || own === "dms",
  };
}

/** Whether a cell in a row under the header states a unit for its column. */
export function statesUnit(cell: string): boolean {
  const { name, bracketed } = headerWords(cell);
  const words = [...name, ...bracketed];
  // "n/a" and "NaN" are missing values, whatever "n" may stand for.
  return !/\d|^#?n\W?a/i.test(cell) && (isAnyUnit(words.join("")) || words.some(isAnyUnit));
}
