import type { Period } from "../../models/forecast/tiles.ts";
import { steps } from "../charts/sample.ts";
import { HOUR_MS } from "../text.ts";

const CHARTED_MS = 48 * HOUR_MS;

export function nearestInstant({ from, to }: Period, time: number): number {
  return Math.min(Math.max(time, from), to);
}

/** The period that holds a time, or else is closest to it. */
export function nearestPeriod(periods: readonly Period[], time: number): Period | undefined {
  const distance = (period: Period): number => Math.abs(nearestInstant(period, time) - time);
  return periods.toSorted((a, b) => distance(a) - distance(b))[0];
}

/** Every hour of two covered days, as nearly around `time` as can be. A month of runs would be over a hundred tiles. */
export function chartedInstants(periods: readonly Period[], time: number): number[] {
  const period = nearestPeriod(periods, time);
  if (!period) return [];
  const centred = Math.floor((time - CHARTED_MS / 2) / HOUR_MS) * HOUR_MS;
  const from = Math.max(Math.min(centred, period.to - CHARTED_MS), period.from);
  const to = Math.min(from + CHARTED_MS, period.to);
  return [...new Set([...steps(from, to, HOUR_MS), to])];
}
