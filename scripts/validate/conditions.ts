/** What `climate` promises. CI fails if a promise is broken, or if the data cannot show it. */
import { ASCENT_LEVELS } from "./measurements.ts";
import { setName } from "./report.ts";
import { type Given, GPT3, type Score } from "./scores.ts";

const RIVALS = [GPT3, "unb3m", "mops"];
const MAX_OVER_BEST_RIVAL = 1.05;
const MAX_WITH_WEATHER_CM = [
  ["surface", 3.5],
  ["6000", 0.5],
  ["10000", 0.5],
] as const;
const GLOBAL_SOURCE = "code-final";
const WITHIN_SIGMA_PERCENT = [60, 80] as const;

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
