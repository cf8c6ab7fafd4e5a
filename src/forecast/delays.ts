import type { Degrees, Metres } from "../atmosphere/units.ts";
import type { ForecastRun } from "../models/forecast/tiles.ts";

// The delays of a whole run, as an importer hands them to the file's writer.

/** A delay at each node and height. */
export interface DelayLevels {
  /** Above sea level, ascending, from −500 to 30,000 m. Between two of them a delay is taken to fall exponentially. */
  readonly heights: readonly Metres[];
  /** The delay that a stored 1 stands for. */
  readonly scale: Metres;
}

/** What every step of a run shares. Nodes are numbered from the south, eastwards in each row. */
export interface DelayLayout extends Omit<ForecastRun, "times"> {
  /** Ascending, over the area or from −90 to 90. The nodes of a pole's row all hold the same values. */
  readonly latitudes: readonly Degrees[];
  /** Ascending, over the area from its `west`. Without an area: from 0 to under 360, and the first follows the last. */
  readonly longitudes: readonly Degrees[];
  /** The weather model's terrain at each node, in metres above sea level. */
  readonly ground: Int16Array;
  readonly hydrostatic: DelayLevels;
  readonly wet: DelayLevels;
}

/** What the writer asks of a step's values. A Uint16Array has it, and so do values that are kept on disk. */
export interface StepValues {
  readonly length: number;
  /** The result need stay valid only until the next call. */
  subarray(begin: number, end: number): Uint16Array;
}

/** The zenith delays at one instant, indexed [node][height]. Under the ground they continue the air above it. */
export interface DelayStep<Values extends StepValues = Uint16Array> {
  /** Unix milliseconds. */
  readonly time: number;
  readonly hydrostatic: Values;
  readonly wet: Values;
}

export interface Delays<Values extends StepValues = Uint16Array> extends DelayLayout {
  /** In order of time. */
  readonly steps: readonly DelayStep<Values>[];
}
