import type { Metres } from "../../atmosphere/units.ts";
import type { ClimateSite } from "../climate/site.ts";
import { usualGradient } from "../gradient-error.ts";
import { GRADIENTS } from "../gradients.generated.ts";
import type { Covariance } from "../measured-error.ts";
import type { Dated } from "./runs.ts";
import { traitsOf } from "./sources.ts";
import type { ForecastRun, ForecastTile } from "./tiles.ts";

// The error of a fresh forecast, plus the share of the day's weather that lead time, coarse steps and distance from
// the model's ground have lost again. docs/forecast.md says which numbers are measured and which are judged.

const HOUR = 3_600_000;

/** Points of a line that is level beyond its last. */
interface Line {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
}

/** GFS's RMS wet error against the wet delay, in metres: 526 ascents of 1 November 2020, at the ground and at 3 km. */
const WET_AT_GROUND: Line = { xs: [0, 0.03, 0.07, 0.12, 0.2, 0.32], ys: [0, 0.0049, 0.0104, 0.0169, 0.0191, 0.0209] };
const WET_ALOFT: Line = { xs: [0, 0.009, 0.026, 0.088, 0.32], ys: [0, 0.0022, 0.006, 0.012, 0.0209] };
/** The error of delays carried up from the ground, over that of `climate`, against the distance: 612 GFS columns. */
const CARRIED: Line = { xs: [0, 1000, 2000, 3000, 6000, 10_000, 15_000], ys: [0, 0.2, 0.45, 0.6, 0.74, 0.86, 1] };
const ALOFT: Metres = 3000;
/** Metres. Times the hydrostatic delay, it gives the same ascents' variances: (2.6 mm)² at the ground, (1.4 mm)² at 10 km. */
const HYDROSTATIC_VARIANCE = 3e-6;
/** Likewise, a bound on what the file's few fields and heights lose beside all of GFS's levels: (1.2 mm)² at 10 km. */
const FILE_VARIANCE = 2.5e-6;
/** Against the height above sea level: what the ascents show beyond those two. It is a shortfall near the tropopause. */
const NEAR_TROPOPAUSE: Line = { xs: [-500, 6000, 10_000, 15_000, 20_000], ys: [0, 0, 0.0018, 0.001, 0] };

/** The mapping of a fresh forecast is judged to keep as much of `climate`'s error as its zenith delay does. */
const FRESH_MAPPING = 0.33;

/**
 * Beyond its 6-hour forecast, GFS's error grows as the root of the time: by 0.17, 0.29, 0.37 and 0.53 of the climate's
 * spread at 12, 24, 36 and 72 hours (1,950 runs against later analyses, from github.com/wumpus/eht-met-data).
 */
const FRESH_LEAD = 6 * HOUR;
const LOSS_PER_HOUR = 0.068 ** 2;
/** Thinning a 1° grid to 2° and to 5° added 0.14 and 0.40 of `climate`'s error. */
const LOSS_PER_DEGREE = 0.11;
/** Steps up to this far apart are taken to lose nothing between them. */
const USUAL_STEP = 6 * HOUR;
/** Day-old delays are nearly as far off as `climate`. The loss between steps is judged to grow as a random walk to that. */
const MEMORY = 24 * HOUR;
/** Two unrelated days differ by twice the climate's variance. */
const MAX_LOSS = 2;
/** Above the ground. Delays carried up from it beat `climate` by a seventh at the first, and no longer at the second. */
const HANDOVER_FROM: Metres = 10_000;
const HANDOVER_TO: Metres = 15_000;

function along({ xs, ys }: Line, x: number): number {
  let next = 1;
  while (next < xs.length && xs[next] <= x) next++;
  if (next === xs.length) return ys[next - 1];
  return ys[next - 1] + ((ys[next] - ys[next - 1]) * (x - xs[next - 1])) / (xs[next] - xs[next - 1]);
}

function lossBetweenSteps({ times }: ForecastRun, date: number): number {
  const next = times.findIndex((time) => time > date);
  if (next < 0) return 0;
  const step = times[next] - times[next - 1];
  const walk = ((date - times[next - 1]) * (times[next] - date)) / (step * MEMORY);
  return walk * Math.max(1 - USUAL_STEP / step, 0);
}

/** The share of the climate's variance that comes on top of a fresh forecast's. */
function lossOfSkill(tile: ForecastTile, date: number, aboveGround: Metres): number {
  const { upperAir, looksAhead } = traitsOf(tile);
  const lead = looksAhead ? (LOSS_PER_HOUR * Math.max(date - tile.run - FRESH_LEAD, 0)) / HOUR : 0;
  const spacing = LOSS_PER_DEGREE * Math.max(tile.spacing - 1, 0);
  // Under its ground no source has air of its own.
  const carried = along(CARRIED, upperAir ? Math.max(-aboveGround, 0) : Math.abs(aboveGround));
  return Math.min(lead + spacing * spacing + carried * carried + lossBetweenSteps(tile, date), MAX_LOSS);
}

/**
 * How far `climate` has taken over from a source that has no upper air: from 0 to 1, with no step in the delay or in
 * its slope.
 */
export function climateShare(run: ForecastRun, aboveGround: Metres): number {
  if (aboveGround <= HANDOVER_FROM || traitsOf(run).upperAir) return 0;
  const t = Math.min((aboveGround - HANDOVER_FROM) / (HANDOVER_TO - HANDOVER_FROM), 1);
  return t * t * (3 - 2 * t);
}

export interface ForecastErrors extends Covariance {
  /** For each unit of `mappingLeverage`. */
  readonly mapping: Metres;
  /** Of each component of the forecast's gradient. */
  readonly gradient: Metres;
}

/** Of one run at `date`. `climate` is that model at the same site, which knows what a measured pressure leaves. */
export function forecastErrors(
  { latitude, longitude, height, pressure }: Dated,
  tile: ForecastTile,
  date: number,
  climate: ClimateSite,
): ForecastErrors {
  const delays = tile.zenithAt(latitude, longitude, height, date);
  const aboveGround = height - delays.ground;
  const loss = lossOfSkill(tile, date, aboveGround);
  const handover = climateShare(tile, aboveGround);
  const combined = (fresh: number, usual: number): number => (1 - handover) * (fresh + loss * usual) + handover * usual;

  const usual = climate.zenithCovariance();
  const atGround = along(WET_AT_GROUND, delays.wet);
  const aloft = Math.min(Math.max(aboveGround / ALOFT, 0), 1);
  const wetError = atGround + aloft * (along(WET_ALOFT, delays.wet) - atGround);
  const hydrostaticVariance =
    (HYDROSTATIC_VARIANCE + FILE_VARIANCE) * delays.hydrostatic + along(NEAR_TROPOPAUSE, height) ** 2;
  const mappingShare = traitsOf(tile).upperAir ? FRESH_MAPPING ** 2 + loss : 1;
  const gradientShare = GRADIENTS.unexplained + (1 - GRADIENTS.unexplained) * loss;
  return {
    hydrostatic: pressure === undefined ? combined(hydrostaticVariance, usual.hydrostatic) : usual.hydrostatic,
    wet: combined(wetError * wetError, usual.wet),
    cross: combined(0, usual.cross),
    mapping: Math.sqrt(mappingShare) * climate.mappingError(),
    gradient: Math.sqrt(gradientShare) * usualGradient(height),
  };
}
