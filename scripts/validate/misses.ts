/** One model against one measurement, and the statistics of many. */
import { dayOfYear } from "../../src/atmosphere/calendar.ts";
import type { Degrees, Metres } from "../../src/atmosphere/units.ts";
import type { Place } from "../../src/models/inputs.ts";
import type { Model, SiteData } from "../../src/models/model.ts";
import { mean, rms } from "../fit/statistics.ts";
import { type Gpt3Node, gpt3Zenith } from "./gpt3.ts";
import type { AscentLevel, Measurement } from "./measurements.ts";

export const GPT3 = "GPT3";

/** What the model was told, beside the place and the time. */
export type Given = "nothing" | "pressure" | "weather" | "zenithDelay" | "zenithDelay, pressure";

export interface Subject {
  readonly kind: "stations" | "band" | "ascents" | "column" | "slant" | "mapping" | "measured";
  /** A source of measurements, or a band of station heights. */
  readonly set: string;
  readonly level: AscentLevel;
  readonly elevation: Degrees;
  readonly model: string;
  readonly given: Given;
}

export interface Statistics {
  readonly count: number;
  /** Model less measurement. */
  readonly bias: Metres;
  readonly rms: Metres;
  /** The share of errors within sigma, and the RMS error over the RMS sigma. GPT3 has no sigma. */
  readonly within: number | undefined;
  readonly overSigma: number | undefined;
}

export type Score = Subject & Statistics;

export interface Miss {
  readonly error: Metres;
  readonly sigma?: Metres;
}

export function modelMiss(model: Model, place: Place, truth: Measurement, data?: SiteData): Miss {
  const site = model.prepare(place, data);
  const elevation = model.elevationType === "apparent" ? truth.apparentElevation : truth.elevation;
  return { error: site.rangeError(elevation) - truth.delay, sigma: site.sigma(elevation) };
}

export function gpt3Miss(nodes: readonly Gpt3Node[], { position, delay }: Measurement): Miss {
  const { latitude, longitude, ellipsoidalHeight } = position;
  const zenith = gpt3Zenith(nodes, latitude, longitude, ellipsoidalHeight, dayOfYear(position, latitude) as number);
  return { error: zenith.hydrostatic + zenith.wet - delay };
}

export function statisticsOf(misses: readonly Miss[]): Statistics {
  const size = rms(misses, ({ error }) => error);
  const hasSigma = misses[0].sigma !== undefined;
  return {
    count: misses.length,
    bias: mean(misses, ({ error }) => error),
    rms: size,
    within: hasSigma ? mean(misses, ({ error, sigma = 0 }) => Number(Math.abs(error) <= sigma)) : undefined,
    overSigma: hasSigma ? size / rms(misses, ({ sigma = 0 }) => sigma) : undefined,
  };
}

/** A model is scored on the whole of a set or not at all, so that a column's figures can be compared. */
export function scoreIfWhole(subject: Subject, misses: readonly (Miss | undefined)[]): Score[] {
  if (misses.length === 0 || !misses.every((miss) => miss !== undefined)) return [];
  return [{ ...subject, ...statisticsOf(misses) }];
}
