import { ForecastError } from "../../models/forecast/tiles.ts";
import { show } from "../../support/wording.ts";

/** A run appears some hours late and is replaced six hours on, so this always covers a day ahead. */
export const DEFAULT_STEPS = "0:36:3";
/** GFS runs for 16 days. */
const MAX_STEP = 384;

/**
 * Reads hours after the start of a run, written as a table's axis is, and gives them in ascending order.
 * @param name What its user calls the setting.
 */
export function readSteps(text: string, name: string): number[] {
  const refusal = (why: string): Error => new ForecastError(`${name} is ${show(text)}, ${why}.`);
  const stepped = text.includes(":");
  const items = text.split(stepped ? ":" : ",");
  if (!items.every((item) => /^\s*[+-]?\d+\s*$/.test(item)) || (stepped && items.length !== 3)) {
    throw refusal(`but must be whole hours, as start:stop:step or a comma list, like ${DEFAULT_STEPS} or 0,6,12`);
  }
  let hours = items.map((item) => Number(item) + 0);
  if (hours.slice(0, stepped ? 2 : undefined).some((hour) => hour < 0 || hour > MAX_STEP)) {
    throw refusal(`but GFS has steps from 0 to ${MAX_STEP} hours`);
  }
  if (stepped) {
    const [start, stop, step] = hours;
    const strides = (stop - start) / step;
    if (step === 0 || strides < 0) throw refusal(`but a step of ${step} never gets from ${start} to ${stop}`);
    if (strides > 0 && strides < 1) throw refusal("whose step is longer than its span. The order is start:stop:step");
    hours = Array.from({ length: Math.floor(strides) + 1 }, (_, i) => start + i * step);
  }
  return [...new Set(hours)].sort((a, b) => a - b);
}
