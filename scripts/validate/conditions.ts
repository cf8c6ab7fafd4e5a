/** What the models promise. CI fails if a promise is broken, or if the data cannot show it. */
import { crpl } from "../../src/models/1974/crpl.ts";
import { climate } from "../../src/models/climate/climate.ts";
import { LEVELS } from "../../src/models/measured-error.ts";
import type { Model } from "../../src/models/model.ts";
import { saastamoinen } from "../../src/models/published/saastamoinen.ts";
import { unb3m } from "../../src/models/published/unb3m.ts";
import { rms } from "../fit/statistics.ts";
import { ASCENT_LEVELS, GLOBAL_ASCENTS, GLOBAL_SOURCE, SUMMER_SOURCE, TRACED, TRACED_LEVELS } from "./measurements.ts";
import { type Given, GPT3, type Score, type Subject } from "./misses.ts";
import { BASE_BANDS, type BaseScore, type GradientScore } from "./network-scores.ts";
import { levelName, rowName } from "./report.ts";
import { GFS_AT_ASCENTS } from "./scores.ts";
import { SLANT_ELEVATION } from "./vectors.ts";

const RIVALS = [GPT3, "unb3m", "mops"];
const MAX_OVER_BEST_RIVAL = 1.05;
const MAX_WITH_WEATHER_CM = [
  ["surface", 3.5],
  ["6000", 0.5],
  ["10000", 0.5],
] as const;
/** At 5° from the surface. */
const MAX_WITH_ZENITH_DELAY_CM = 3;
const WITHIN_SIGMA_PERCENT = [60, 80] as const;
const SUMMER_WITHIN_SIGMA_PERCENT = [60, 100] as const;
const MEASURED_SIGMAS: readonly (readonly [Model, ...Given[]])[] = [
  [climate, "nothing", "pressure", "weather"],
  [unb3m, "nothing"],
  [saastamoinen, "nothing", "weather"],
  [crpl, "nothing", "weather"],
];
const OVER_SIGMA = [0.7, 1.3] as const;
const FORECAST_MAX_CM = 1.3;
const FORECAST_WITHIN_SIGMA_PERCENT = [60, 85] as const;
const SLANT_MAX_MM = 30;
/** At the surface and at 3 km, and then above. */
const COLUMN_MAX_MM = [5, 3] as const;
const MAPPING_MAX_MM = 6;
/** With a base. The sigma is GFS's, and may be cautious for the better VMF. */
const BASE_OVER_SIGMA = [0.6, 1.3] as const;
const GFS_MAX_CM = 1.7;
const LEAST_GRADIENT_PERCENT = 30;
const NEAR_BASE_MAX_MM = 7;

export interface Verdict {
  readonly holds: boolean;
  readonly text: string;
}

/** A figure that is missing is NaN, which fails. */
function verdict(subject: string, value: number, digits: number, least: number, most: number): Verdict {
  const figure = Number.isNaN(value) ? "no data" : value.toFixed(digits);
  return {
    holds: value >= least && value <= most,
    text: `${subject}: ${figure} (${least > 0 ? `${least} to` : "at most"} ${most})`,
  };
}

type Figures = Record<"rms" | "within" | "overSigma", number>;

/** By default, at the zenith from the surface and with nothing given. */
function figuresOf(scores: readonly Score[], which: Pick<Subject, "set" | "model"> & Partial<Subject>): Figures {
  const wanted = Object.entries({ level: "surface", elevation: 90, given: "nothing", ...which });
  const found = scores.find((score) => wanted.every(([key, value]) => score[key as keyof Subject] === value));
  const { rms = Number.NaN, within = Number.NaN, overSigma = Number.NaN } = found ?? {};
  return { rms, within, overSigma };
}

export function checkClimate(scores: readonly Score[]): Verdict[] {
  const model = climate.name;
  const sources = new Set(scores.filter((score) => score.kind === "stations").map((score) => score.set));
  const against = [
    ...[...sources].map((set) => ({ set, level: "surface" as const })),
    ...TRACED_LEVELS.map((level) => ({ set: TRACED, level })),
    ...ASCENT_LEVELS.slice(0, 5).map((level) => ({ set: GLOBAL_ASCENTS, level })),
  ];
  const mapped = figuresOf(scores, { set: TRACED, model, elevation: 5, given: "zenithDelay" });
  const within = (set: string, least: number, most: number): Verdict =>
    verdict(`${set}, percent within sigma`, 100 * figuresOf(scores, { set, model }).within, 1, least, most);
  return [
    ...against.map((where) => {
      const best = Math.min(...RIVALS.map((rival) => figuresOf(scores, { ...where, model: rival }).rms));
      const subject = `${where.set}, ${levelName(where.level)}, zenith RMS over the best of ${RIVALS.join(", ")}`;
      return verdict(subject, figuresOf(scores, { ...where, model }).rms / best, 3, 0, MAX_OVER_BEST_RIVAL);
    }),
    ...MAX_WITH_WEATHER_CM.map(([level, most]) => {
      const { rms } = figuresOf(scores, { set: TRACED, level, model, given: "weather" });
      return verdict(`${TRACED}, ${levelName(level)}, zenith RMS in cm with weather`, 100 * rms, 2, 0, most);
    }),
    verdict(`${TRACED}, surface, RMS in cm at 5° with zenithDelay`, 100 * mapped.rms, 2, 0, MAX_WITH_ZENITH_DELAY_CM),
    within(GLOBAL_SOURCE, ...WITHIN_SIGMA_PERCENT),
    within(SUMMER_SOURCE, ...SUMMER_WITHIN_SIGMA_PERCENT),
  ];
}

/** For each model and what it is told, the level of the worldwide ascents at which its sigma is furthest off. */
export function checkSigmas(scores: readonly Score[]): Verdict[] {
  const distance = (ratio: number): number => (Number.isNaN(ratio) ? Infinity : Math.abs(ratio - 1));
  return MEASURED_SIGMAS.flatMap(([{ name: model, height }, ...givens]) =>
    givens.map((given) => {
      const [worst] = ASCENT_LEVELS.filter((_, i) => LEVELS[i] <= height[1])
        .map((level) => ({ level, ratio: figuresOf(scores, { set: GLOBAL_ASCENTS, level, model, given }).overSigma }))
        .sort((a, b) => distance(b.ratio) - distance(a.ratio));
      const subject = `${rowName({ model, given })}, error over sigma at its worst level, ${levelName(worst.level)}`;
      return verdict(subject, worst.ratio, 2, ...OVER_SIGMA);
    }),
  );
}

export function checkForecastAtStations(scores: readonly Score[]): Verdict[] {
  const { rms, within } = figuresOf(scores, { set: GLOBAL_SOURCE, model: "forecast" });
  return [
    verdict(`${GLOBAL_SOURCE}, zenith RMS in cm from VMF3`, 100 * rms, 2, 0, FORECAST_MAX_CM),
    verdict(`${GLOBAL_SOURCE}, percent within sigma`, 100 * within, 1, ...FORECAST_WITHIN_SIGMA_PERCENT),
  ];
}

export function checkForecastAtVectors(scores: readonly Score[]): Verdict[] {
  const slant = figuresOf(scores, { set: "VMF3", model: "forecast", elevation: SLANT_ELEVATION });
  return [
    verdict(`VMF3's own delays at ${SLANT_ELEVATION}°, RMS in mm`, 1000 * slant.rms, 1, 0, SLANT_MAX_MM),
    ...ASCENT_LEVELS.map((level) => {
      const { rms } = figuresOf(scores, { kind: "column", set: "GFS", model: "forecast", level });
      const most = COLUMN_MAX_MM[Number(level) > 3000 ? 1 : 0];
      return verdict(`GFS's own columns, ${levelName(level)}, zenith RMS in mm`, 1000 * rms, 2, 0, most);
    }),
  ];
}

export function checkMapping(scores: readonly Score[]): Verdict[] {
  return (["surface", "3000"] as const).map((level) => {
    const { rms } = figuresOf(scores, { kind: "mapping", set: "GFS", model: "forecast", level, elevation: 5 });
    return verdict(`The mapping at 5°, ${levelName(level)}, RMS in mm`, 1000 * rms, 2, 0, MAPPING_MAX_MM);
  });
}

/** Up to 15 km. Above it the sigma is a bound for the other seasons. */
export function checkGfsAtAscents(scores: readonly Score[]): Verdict[] {
  const at = (level: Subject["level"]): Figures => figuresOf(scores, { set: GFS_AT_ASCENTS, model: "forecast", level });
  return [
    verdict(`${GFS_AT_ASCENTS}, surface, zenith RMS in cm`, 100 * at("surface").rms, 2, 0, GFS_MAX_CM),
    ...ASCENT_LEVELS.slice(0, 5).map((level) =>
      verdict(`${GFS_AT_ASCENTS}, ${levelName(level)}, error over sigma`, at(level).overSigma, 2, ...OVER_SIGMA),
    ),
  ];
}

export function checkGradients(scores: readonly GradientScore[]): Verdict[] {
  return scores
    .filter(({ period }) => period === "daily means")
    .map(({ set, removed }) =>
      verdict(
        `${set}, percent of the daily gradients' mean square removed`,
        100 * removed,
        1,
        LEAST_GRADIENT_PERCENT,
        100,
      ),
    );
}

export function checkBases(scores: readonly BaseScore[]): Verdict[] {
  const [[nearest]] = BASE_BANDS;
  const ofForecast = scores.filter(({ model }) => model === "forecast");
  const near = ofForecast.find(({ band }) => band === nearest)?.corrected.rms ?? Number.NaN;
  return [
    verdict(`forecast + base, ${nearest}, RMS in mm`, 1000 * near, 2, 0, NEAR_BASE_MAX_MM),
    ...["climate", "forecast"].map((model) => {
      const further = scores.filter((score) => score.model === model && score.band !== nearest);
      const pooled = (which: "alone" | "corrected"): number =>
        rms(
          further,
          (score) => score[which].rms,
          (score) => score[which].count,
        );
      return verdict(
        `${model} + base, further out, RMS over that without`,
        pooled("corrected") / pooled("alone"),
        3,
        0,
        1,
      );
    }),
    ...ofForecast.map(({ band, corrected: { overSigma = Number.NaN } }) =>
      verdict(`forecast + base, ${band}, error over sigma`, overSigma, 2, ...BASE_OVER_SIGMA),
    ),
  ];
}
