// A look-up's JSON, member by member in the order that the service makes them. The bytes are those of `encodeAnswer`,
// and a test holds the two in step.
import type { ForecastOrigin, Warning } from "../models/model.ts";
import type { Echo } from "../query/echo.ts";
import type { Fields } from "../query/fields.ts";
import { PARAMETERS } from "../query/parameters.ts";
import type { Answer } from "../service/results.ts";
import { JsonBytes, type Literal, literal } from "./json-bytes.ts";
import { type Position, roundFactor, roundLength, roundPosition, roundRefractivity, roundSigma } from "./wire.ts";

const RANGE_ERROR = literal('{"rangeError":');
const SIGMA = literal(',"sigma":');
const DELAY_NS = literal(',"delayNs":');
const UNITS = literal(',"units":');
const MODEL = literal(',"model":');
const METHOD = literal(',"method":');
const LEVEL = literal(',"level":');
const REFRACTIVITY = literal(',"refractivity":');
const ZENITH = literal(',"zenith":{"hydrostatic":');
const MAPPING = literal(',"mapping":{"hydrostatic":');
const WET = literal(',"wet":');
const FORECAST = literal(',"forecast":{"source":');
const RUN = literal(',"run":');
const POSITION = literal(',"position":{"latitude":');
const LONGITUDE = literal(',"longitude":');
const HEIGHT = literal(',"height":');
const FIRST_CODE = literal(',"warnings":[{"code":');
const NEXT_CODE = literal('},{"code":');
const DETAIL = literal(',"detail":');
const END_OF_WARNINGS = literal("}]");
const NO_WARNINGS = literal(',"warnings":[]');
const CLOSE = literal("}");
/** An answer's input always begins with its elevation. */
const INPUT_KEYS = new Map<string, Literal>(
  PARAMETERS.map(({ name }) => [name, literal(name === "elevation" ? ',"input":{"elevation":' : `,"${name}":`)]),
);

const [ELEVATION, ELEVATION_TYPE, LATITUDE, DATE] = ["elevation", "elevationType", "latitude", "date"].map(
  (name) => INPUT_KEYS.get(name) as Literal,
);

const out = new JsonBytes();

function writeComponents(opening: Literal, hydrostatic: number, wet: number): void {
  out.literal(opening);
  out.number(hydrostatic);
  out.literal(WET);
  out.number(wet);
  out.literal(CLOSE);
}

function writeOrigin({ source, run }: ForecastOrigin): void {
  out.literal(FORECAST);
  out.string(source);
  out.literal(RUN);
  out.string(run);
  out.literal(CLOSE);
}

function writePosition({ latitude, longitude, height }: Position): void {
  out.literal(POSITION);
  out.number(latitude);
  out.literal(LONGITUDE);
  out.number(longitude);
  out.literal(HEIGHT);
  out.number(height);
  out.literal(CLOSE);
}

function writeInput(input: Echo): void {
  for (const name in input) {
    out.literal(INPUT_KEYS.get(name) as Literal);
    const value = input[name as keyof Echo];
    if (typeof value === "number") out.number(value);
    else out.string(value as string);
  }
  out.literal(CLOSE);
}

function writeUsualInput({ elevation, elevationType, height, latitude, longitude, date }: Echo): void {
  out.literal(ELEVATION);
  out.number(elevation as number);
  out.literal(ELEVATION_TYPE);
  out.string(elevationType as string);
  out.literal(HEIGHT);
  out.number(height as number);
  if (latitude !== undefined) {
    out.literal(LATITUDE);
    out.number(latitude);
  }
  if (longitude !== undefined) {
    out.literal(LONGITUDE);
    out.number(longitude);
  }
  if (date !== undefined) {
    out.literal(DATE);
    out.string(date);
  }
  out.literal(CLOSE);
}

function writeWarnings(warnings: readonly Warning[]): void {
  for (let i = 0; i < warnings.length; i++) {
    out.literal(i === 0 ? FIRST_CODE : NEXT_CODE);
    out.string(warnings[i].code);
    out.literal(DETAIL);
    out.string(warnings[i].detail);
  }
  out.literal(warnings.length === 0 ? NO_WARNINGS : END_OF_WARNINGS);
}

/** @param query The answer's. */
export function answerJson(answer: Answer, query: Fields): Uint8Array<ArrayBuffer> {
  const { level, refractivity, zenith, mapping, forecast, position } = answer;
  out.begin();
  out.literal(RANGE_ERROR);
  out.number(roundLength(answer.rangeError));
  out.literal(SIGMA);
  out.number(roundSigma(answer.sigma));
  out.literal(DELAY_NS);
  out.number(roundLength(answer.delayNs));
  out.literal(UNITS);
  out.string(answer.units);
  out.literal(MODEL);
  out.string(answer.model);
  out.literal(METHOD);
  out.string(answer.method);
  if (level) {
    out.literal(LEVEL);
    out.string(level);
  }
  if (refractivity) {
    out.literal(REFRACTIVITY);
    out.number(roundRefractivity(refractivity));
  }
  if (zenith) writeComponents(ZENITH, roundLength(zenith.hydrostatic), roundLength(zenith.wet));
  if (mapping) writeComponents(MAPPING, roundFactor(mapping.hydrostatic), roundFactor(mapping.wet));
  if (forecast) writeOrigin(forecast);
  if (position) writePosition(roundPosition(position));
  if (query.isUsual) writeUsualInput(answer.input);
  else writeInput(answer.input);
  writeWarnings(answer.warnings);
  out.literal(CLOSE);
  return out.take();
}
