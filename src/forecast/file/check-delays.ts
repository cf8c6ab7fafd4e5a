import { FORECAST_SOURCES, ForecastError } from "../../models/forecast/tiles.ts";
import type { DelayLayout, Delays, StepValues } from "../delays.ts";
import { hasTraits, isArea, isInstant, isSourceName, isTimeAxis, spans } from "./checks.ts";
import { MAX_HEIGHT, MAX_STEPS, MIN_HEIGHT } from "./format.ts";

export function unwritable(why: string): ForecastError {
  return new ForecastError(`The forecast cannot be written: ${why}.`);
}

function checkNodes({ area, latitudes, longitudes }: DelayLayout): void {
  if (area) {
    if (!isArea(area)) throw unwritable("its area is impossible");
    if (spans(latitudes, area.south, area.north) && spans(longitudes, area.west, area.east)) return;
    throw unwritable("its nodes do not ascend over its area");
  }
  if (!spans(latitudes, -90, 90)) throw unwritable("its latitudes do not ascend from pole to pole");
  const isOneTurn = longitudes[0] >= 0 && longitudes[longitudes.length - 1] < 360;
  if (!isOneTurn || !spans([...longitudes, longitudes[0] + 360], 360, 0)) {
    throw unwritable("its longitudes do not ascend from 0 to under 360");
  }
}

/** `depth` values make a node. */
function checkField(
  { latitudes, longitudes }: DelayLayout,
  name: string,
  values: StepValues | Int16Array,
  depth: number,
): void {
  const rowLength = longitudes.length * depth;
  if (values.length !== latitudes.length * rowLength) throw unwritable(`its ${name} values do not fit its nodes`);
  for (const row of [0, latitudes.length - 1].filter((row) => Math.abs(latitudes[row]) === 90)) {
    const pole = values.subarray(row * rowLength, (row + 1) * rowLength);
    for (let i = depth; i < rowLength; i++) {
      if (pole[i] !== pole[i - depth]) throw unwritable(`its ${name} values differ around a pole`);
    }
  }
}

/** @throws ForecastError unless the delays are as their type describes, so that no unreadable file is ever written. */
export function checkDelays(delays: Delays<StepValues>): void {
  const { source, traits, steps } = delays;
  if (!(traits ? isSourceName(source) && hasTraits(traits) : FORECAST_SOURCES.includes(source))) {
    throw unwritable("it does not describe its source");
  }
  if (steps.length > MAX_STEPS) throw unwritable(`it has ${steps.length} steps, and a run holds ${MAX_STEPS} at most`);
  if (!isInstant(delays.run) || !isTimeAxis(steps.map((step) => step.time))) {
    throw unwritable("it needs a run, and one step or more in order of time");
  }
  checkNodes(delays);
  checkField(delays, "ground", delays.ground, 1);
  for (const part of ["hydrostatic", "wet"] as const) {
    const { heights, scale } = delays[part];
    if (!spans(heights, MIN_HEIGHT, MAX_HEIGHT) || !(scale > 0 && scale <= 1)) {
      throw unwritable(`its ${part} heights or scale are impossible`);
    }
    for (const step of steps) checkField(delays, part, step[part], heights.length);
  }
}
