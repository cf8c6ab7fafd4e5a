import { clockText, dayText, HOUR_MS } from "../text.ts";
import { steps } from "./sample.ts";

const DAY_MS = 24 * HOUR_MS;
/** Each divides a day, so that midnight gets a tick. */
const TICK_STEPS = [1, 2, 3, 6, 12].map((hours) => hours * HOUR_MS);
/** In pixels of the whole chart's width. */
const MIN_TICK_GAP = 72;

/** A forecast may hold a single instant. */
export function timeRange(times: readonly number[]): [number, number] {
  const margin = times.length === 1 ? HOUR_MS : 0;
  return [times[0] - margin, times[times.length - 1] + margin];
}

/** Round times in UTC. uPlot's own time axis would need a time zone's rules, and more room for its labels. */
export function timeTicks(from: number, to: number, width: number): number[] {
  const least = ((to - from) * MIN_TICK_GAP) / width;
  const step = TICK_STEPS.find((size) => size >= least) ?? DAY_MS * Math.ceil(least / DAY_MS);
  return steps(Math.ceil(from / step) * step, to, step);
}

export function timeLabel(time: number): string {
  return time % DAY_MS === 0 ? dayText(time) : clockText(time);
}
