import leven from "leven";
import { findParameter, PARAMETERS, type Parameter } from "../../../query/parameters.ts";
import type { ParameterName } from "../../../query/query.ts";

/** No header that names a parameter comes near this. It bounds the work on one. */
const MAX_HEADER_LENGTH = 120;
/** "dew point", "in Hg", "mean sea level". */
export const MAX_PHRASE_WORDS = 3;

/** A header in lower-case words: those of its name, and those in brackets. */
export interface HeaderWords {
  readonly name: readonly string[];
  readonly bracketed: readonly string[];
}

function wordsIn(text: string): string[] {
  const spaced = text.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").replace(/(\p{Lu})(\p{Lu}\p{Ll}{2})/gu, "$1 $2");
  return spaced.toLowerCase().match(/[\p{L}\p{N}\p{M}]+|[°%℃℉′']/gu) ?? [];
}

export function headerWords(header: string): HeaderWords {
  // º is a letter to Unicode, but a degree sign to those who type it.
  const text = header.replaceAll("º", "°").replace(`d'"`, "dms");
  const bracket = text.search(/(?!^)[([{]/);
  if (bracket < 0) return { name: wordsIn(text), bracketed: [] };
  return { name: wordsIn(text.slice(0, bracket)), bracketed: wordsIn(text.slice(bracket)) };
}

/** All of a header's words, with a space between two. */
export function wordText(header: string): string {
  const { name, bracketed } = headerWords(header.slice(0, MAX_HEADER_LENGTH));
  return [...name, ...bracketed].join(" ");
}

/** The parameter that a column of this name gives with no mapping. */
export function columnParameter(name: string): Parameter | undefined {
  const parameter = findParameter(name);
  return parameter?.mappedOnly ? undefined : parameter;
}

/** The parameter whose name is the longest run of a header's words, and the other words outside brackets. */
export function namedIn(header: string): { parameter: Parameter; rest: string[] } | undefined {
  if (header.length > MAX_HEADER_LENGTH) return undefined;
  const { name } = headerWords(header);
  for (let length = MAX_PHRASE_WORDS; length > 0; length--) {
    for (let at = 0; at + length <= name.length; at++) {
      const parameter = columnParameter(name.slice(at, at + length).join(""));
      if (parameter) return { parameter, rest: [...name.slice(0, at), ...name.slice(at + length)] };
    }
  }
  return undefined;
}

/** Real words that are a letter or two from a parameter's name. */
const NOT_MISSPELT = /^(?:attitude|aptitude|altimeter|reflectivity|modem|mouth|united|unity|unite)$/;

function sorted(word: string): string {
  return [...word].sort().join("");
}

function isMisspelling(typed: string, name: string): boolean {
  if (typed.length < 5 || typed === name || typed[0] !== name[0] || NOT_MISSPELT.test(typed)) return false;
  const distance = leven(typed, name, { maxDistance: 3 });
  // Two letters swapped count as two edits.
  return distance === 1 || (distance === 2 && (name.length >= 8 || sorted(typed) === sorted(name)));
}

/** The parameter that a header seems to misspell, with or without a unit after it. */
export function misspelt(header: string): Parameter | undefined {
  const { name } = headerWords(header.slice(0, MAX_HEADER_LENGTH));
  const stems = [name.join(""), name.slice(0, -1).join("")];
  return PARAMETERS.find(
    (parameter) =>
      !parameter.mappedOnly &&
      [parameter.name, ...(parameter.aliases ?? [])].some(
        (known) => known.length >= 5 && stems.some((stem) => isMisspelling(stem, known.toLowerCase())),
      ),
  );
}

const MENTIONS: readonly (readonly [ParameterName, RegExp])[] = [
  ["units", /\b(?:height|alt|altitude) units?\b/],
  ["height", /height|altitud|\b(?:alt(?:m|ft)?|ele|hgt|ht|hae|h (?:ell|ortho|agl)\w*|h(?:ö|oe)he|hauteur|altura)\b/],
  ["height", /\b(?:elevation|elev)\b.* (?:m|met(?:er|re)s?|ft|feet|km|a?msl)$|\b(?:station|site|ground) elev/],
  ["latitude", /latitude|\blat\b/],
];

/** Whether a header's words are about a value, and are not the value. */
export function isAboutValue(text: string): boolean {
  return /\b(?:sigma|std|sd|stdev|rms|err|error|acc|accuracy|uncertainty|rate|flag|quality|source|geoid|sv|sat|nanos)\b/.test(
    text,
  );
}

export function isFromDrone(header: string): boolean {
  return /take.?off|gimbal|flyc|^(?:osd\.|ascent|home.?lat)/i.test(header);
}

/** The parameter, of those that no answer can do without, that a header such as `antenna_height` may hold. */
export function mentioned(header: string): ParameterName | undefined {
  const text = wordText(header);
  return isAboutValue(text) ? undefined : MENTIONS.find(([, pattern]) => pattern.test(text))?.[0];
}
