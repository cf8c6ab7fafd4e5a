import type { Degrees } from "../../atmosphere/units.ts";
import { type Area, areaHolds, sameArea } from "../../models/forecast/area.ts";
import { type Coverage, type ForecastRun, iso, type Period, type Position } from "../../models/forecast/tiles.ts";

// Which run answers at a place and date. docs/forecast-format.md states the rule, and every entry point uses this code.

/** Two runs further apart than this are not joined, and the time between them is not covered. */
export const MAX_JOIN_MS = 24 * 3_600_000;
/** Of a run that does not say: that of a global GFS run. */
const USUAL_SPACING: Degrees = 1;

export interface CatalogueRun extends ForecastRun {
  /** Between its nodes. It is read only to choose between runs with the same start. */
  readonly spacing?: Degrees | undefined;
  /** For a run of which only one tile was opened: that tile's edges. */
  readonly box?: Area | undefined;
}

/** The run that had started by a date. Between two runs, also its last step before the next, and that next run. */
export type Choice<Run> =
  | { readonly run: Run; readonly next?: undefined; readonly from?: undefined }
  | { readonly run: Run; readonly next: Run; readonly from: number };

/** How many of some ascending values are at or before `limit`. */
export function countUpTo(values: readonly number[], limit: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

function holds({ area, box }: CatalogueRun, latitude: Degrees, longitude: Degrees): boolean {
  return areaHolds(area, latitude, longitude) && areaHolds(box, latitude, longitude);
}

function sameExtent(a: CatalogueRun, b: CatalogueRun): boolean {
  return sameArea(a.area, b.area) && sameArea(a.box, b.box);
}

/** The last step of a run that answers, given the run that starts next. Instants are whole milliseconds. */
function lastStep({ times }: ForecastRun, next: ForecastRun | undefined): number {
  return times[next ? countUpTo(times, next.times[0] - 1) - 1 : times.length - 1];
}

function joins(from: number, next: ForecastRun | undefined): next is ForecastRun {
  return next !== undefined && next.times[0] - from <= MAX_JOIN_MS;
}

/** Periods that touch or overlap become one. */
function merged(periods: readonly Period[]): Period[] {
  const result: Period[] = [];
  for (const { from, to } of [...periods].sort((a, b) => a.from - b.from)) {
    const last = result[result.length - 1];
    if (last && from <= last.to) result[result.length - 1] = { from: last.from, to: Math.max(last.to, to) };
    else result.push({ from, to });
  }
  return result;
}

/** What runs cover at a place that they all hold. They are in a catalogue's order. */
function periodsOf(runs: readonly ForecastRun[]): Period[] {
  const winners = runs.filter((run, i) => run.times[0] !== runs[i + 1]?.times[0]);
  return merged(
    winners.map((run, i) => {
      const next = winners[i + 1];
      const last = lastStep(run, next);
      return { from: run.times[0], to: joins(last, next) ? next.times[0] : last };
    }),
  );
}

/**
 * Runs, and the rule for which of them answers. It reads nothing.
 *
 * A run starts at its first step and answers until the next one starts, and the newest answers to its last step. From
 * its last step before the next run, delays are interpolated to that run's first step. Among the runs that hold a
 * place, the latest start wins, then the finer grid, then the one that was given later.
 */
export class Catalogue<Run extends CatalogueRun = CatalogueRun> implements Coverage {
  /** In order of their starts. Of those with the same start, the one that wins is the last. */
  readonly runs: readonly Run[];
  private readonly starts: readonly number[];
  private readonly isGlobal: boolean;
  private anywhere: readonly Period[] | undefined = undefined;

  constructor(runs: readonly Run[]) {
    const spacingOf = (run: Run): Degrees => run.spacing ?? USUAL_SPACING;
    // The position is compared too, because not every engine's sort is stable.
    this.runs = runs
      .map((run, position) => ({ run, position }))
      .sort((a, b) => a.run.times[0] - b.run.times[0] || spacingOf(b.run) - spacingOf(a.run) || a.position - b.position)
      .map(({ run }) => run);
    this.starts = this.runs.map(({ times }) => times[0]);
    this.isGlobal = runs.every(({ area, box }) => !area && !box);
  }

  /** For a catalogue that is not empty. */
  get newest(): Run {
    return this.runs[this.runs.length - 1];
  }

  /** Undefined if the place and date are not covered. */
  choose(latitude: Degrees, longitude: Degrees, date: number): Choice<Run> | undefined {
    const { runs } = this;
    const started = countUpTo(this.starts, date);
    let at = started - 1;
    while (at >= 0 && !holds(runs[at], latitude, longitude)) at--;
    if (at < 0) return undefined;
    let next: Run | undefined;
    for (let i = started; i < runs.length && (!next || this.starts[i] === next.times[0]); i++) {
      if (holds(runs[i], latitude, longitude)) next = runs[i];
    }
    const run = runs[at];
    const from = lastStep(run, next);
    if (date <= from) return { run };
    return joins(from, next) ? { run, next, from } : undefined;
  }

  covers(place?: Position): readonly Period[] {
    if (place && !this.isGlobal)
      return periodsOf(this.runs.filter((run) => holds(run, place.latitude, place.longitude)));
    this.anywhere ??= merged(
      this.extents().flatMap((runs) => periodsOf(this.runs.filter((run) => contains(run, runs[0])))),
    );
    return this.anywhere;
  }

  /** Enough of the runs to give the same answers, everywhere, from one instant to another. */
  during(from: number, to: number): Run[] {
    const kept = new Set(
      this.extents().flatMap((runs) => {
        const starts = runs.map(({ times }) => times[0]);
        const first = starts[Math.max(countUpTo(starts, from) - 1, 0)];
        const last = starts[Math.min(countUpTo(starts, to), starts.length - 1)];
        return runs.filter((_, i) => starts[i] >= first && starts[i] <= last);
      }),
    );
    return this.runs.filter((run) => kept.has(run));
  }

  /** The steps of one of the runs that can still answer somewhere. There are none if it is wholly superseded. */
  stepsNeeded(run: Run): number[] {
    const next = this.runs.slice(this.runs.indexOf(run) + 1).find((later) => contains(later, run));
    return run.times.filter((time) => !next || time < next.times[0]);
  }

  /** The runs, grouped by the places that they hold. */
  private extents(): Run[][] {
    const groups: Run[][] = [];
    for (const run of this.runs) {
      const group = groups.find(([first]) => sameExtent(first, run));
      if (group) group.push(run);
      else groups.push([run]);
    }
    return groups;
  }
}

/** Whether one run is sure to hold every place that another does. */
function contains(outer: CatalogueRun, inner: CatalogueRun): boolean {
  return (!outer.area && !outer.box) || sameExtent(outer, inner);
}

/** The periods that are covered anywhere, as users see them. */
export function isoCovers(catalogue: Coverage): Period<string>[] {
  return catalogue.covers().map(({ from, to }) => ({ from: iso(from), to: iso(to) }));
}
