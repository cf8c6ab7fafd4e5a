import { ForecastError } from "../../models/forecast/tiles.ts";
import type { Delays } from "../delays.ts";
import { isInstant, isTimeAxis, spans } from "./checks.ts";
import { MAX_HEIGHT, MAX_STEPS, MIN_HEIGHT } from "./format.ts";

export function unwritable(why: string): ForecastError {
  return new ForecastError(`The forecast cannot be written: ${why}.`);
}

/** `rowLength` values make a row, and `depth` of them a node. */
function hasSinglePoles(values: Int16Array | Uint16Array, rowLength: number, depth: number): boolean {
  const north = values.length - rowLength;
  for (let i = depth; i < rowLength; i++) {
    if (values[i] !== values[i - depth] || values[north + i] !== values[north + i - depth]) return false;
  }
  return true;
}

/** @throws ForecastError unless the delays are as their type describes, so that no unreadable file is ever written. */
export function checkDelays(delays: Delays): void {
  const { latitudes, longitudes, steps } = delays;
  if (steps.length > MAX_STEPS) throw unwritable(`it has ${steps.length} steps, and a file holds ${MAX_STEPS} at most`);
  if (!isInstant(delays.run) || !isTimeAxis(steps.map((step) => step.time))) {
    throw unwritable("it needs a run, and one step or more in order of time");
  }
  if (!spans(latitudes, -90, 90)) throw unwritable("its latitudes do not ascend from pole to pole");
  if (
    !(
      longitudes[0] >= 0 &&
      longitudes[longitudes.length - 1] < 360 &&
      spans([...longitudes, longitudes[0] + 360], 360, 0)
    )
  ) {
    throw unwritable("its longitudes do not ascend from 0 to under 360");
  }
  const checkField = (name: string, values: Int16Array | Uint16Array, depth: number) => {
    const rowLength = longitudes.length * depth;
    if (values.length !== latitudes.length * rowLength) throw unwritable(`its ${name} values do not fit its nodes`);
    if (!hasSinglePoles(values, rowLength, depth)) throw unwritable(`its ${name} values differ around a pole`);
  };
  checkField("ground", delays.ground, 1);
  for (const part of ["hydrostatic", "wet"] as const) {
    const { heights, scale } = delays[part];
    if (!spans(heights, MIN_HEIGHT, MAX_HEIGHT) || !(scale > 0 && scale <= 1)) {
      throw unwritable(`its ${part} heights or scale are impossible`);
    }
    for (const step of steps) checkField(part, step[part], heights.length);
  }
}
