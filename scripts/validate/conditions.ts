/** What `climate` and `forecast` promise. CI fails if a promise is broken, or if the data cannot show it. */
import { ASCENT_LEVELS, GLOBAL_SOURCE } from "./measurements.ts";
import { levelName, setName } from "./report.ts";
import { type Given, GPT3, type Score } from "./scores.ts";
import { COLUMN_LEVELS, SLANT_ELEVATION } from "./vectors.ts";

const RIVALS = [GPT3, "unb3m", "mops"];
const MAX_OVER_BEST_RIVAL = 1.05;
const MAX_WITH_WEATHER_CM = [
  ["surface", 3.5],
  ["6000", 0.5],
  ["10000", 0.5],
] as const;
const WITHIN_SIGMA_PERCENT = [60, 80] as const;
const FORECAST_MAX_CM = 1.3;
const FORECAST_WITHIN_SIGMA_PERCENT = [60, 85] as const;
const SLANT_MAX_MM = 30;
/** At the surface and at 3 km, and then above. */
const COLUMN_MAX_MM = [5, 3] as const;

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

export function checkConditions(scores: readonly Score[]): Verdict[] {
  const find = (set: string, model: string, given: Given): Score | undefined =>
    scores.find(
      (score) => score.set === set && score.model === model && score.given === given && score.elevation === 90,
    );
  const rms = (set: string, model: string, given: Given = "nothing"): number =>
    find(set, model, given)?.rms ?? Number.NaN;
  const sources = new Set(scores.filter((score) => score.kind === "source").map((score) => score.set));
  const within = find(GLOBAL_SOURCE, "climate", "nothing")?.within ?? Number.NaN;
  return [
    ...[...sources, ...ASCENT_LEVELS].map((set) => {
      const best = Math.min(...RIVALS.map((rival) => rms(set, rival)));
      return verdict(
        `${setName(set)}, zenith RMS over the best of ${RIVALS.join(", ")}`,
        rms(set, "climate") / best,
        3,
        0,
        MAX_OVER_BEST_RIVAL,
      );
    }),
    ...MAX_WITH_WEATHER_CM.map(([set, most]) =>
      verdict(`${setName(set)}, zenith RMS in cm with weather`, 100 * rms(set, "climate", "weather"), 2, 0, most),
    ),
    verdict(`${GLOBAL_SOURCE}, percent within sigma`, 100 * within, 1, ...WITHIN_SIGMA_PERCENT),
  ];
}

function forecastScore(scores: readonly Score[], kind: Score["kind"], set: string): { rms: number; within: number } {
  const found = scores.find((score) => score.model === "forecast" && score.kind === kind && score.set === set);
  return { rms: found?.rms ?? Number.NaN, within: found?.within ?? Number.NaN };
}

export function checkForecastAtStations(scores: readonly Score[]): Verdict[] {
  const { rms, within } = forecastScore(scores, "source", GLOBAL_SOURCE);
  return [
    verdict(`${GLOBAL_SOURCE}, zenith RMS in cm from VMF3`, 100 * rms, 2, 0, FORECAST_MAX_CM),
    verdict(`${GLOBAL_SOURCE}, percent within sigma`, 100 * within, 1, ...FORECAST_WITHIN_SIGMA_PERCENT),
  ];
}

export function checkForecastAtVectors(scores: readonly Score[]): Verdict[] {
  const slant = forecastScore(scores, "slant", "surface");
  return [
    verdict(`VMF3's own delays at ${SLANT_ELEVATION}°, RMS in mm`, 1000 * slant.rms, 1, 0, SLANT_MAX_MM),
    ...COLUMN_LEVELS.map((level) => {
      const { rms } = forecastScore(scores, "column", level);
      const most = COLUMN_MAX_MM[Number(level) > 3000 ? 1 : 0];
      return verdict(`GFS's own columns, ${levelName(level)}, zenith RMS in mm`, 1000 * rms, 2, 0, most);
    }),
  ];
}
