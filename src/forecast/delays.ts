import type { Degrees, Metres } from "../atmosphere/units.ts";
import type { ForecastSource } from "../models/forecast/tiles.ts";

// The delays of a whole run, as an importer hands them to the file's writer.

/** A delay at each node and height. */
export interface DelayLevels {
  /** Above sea level, ascending, from −500 to 30,000 m. Between two of them a delay is taken to fall exponentially. */
  readonly heights: readonly Metres[];
  /** The delay that a stored 1 stands for. */
  readonly scale: Metres;
}

/** What every step of a run shares. Nodes are numbered from the south, eastwards in each row. */
export interface DelayLayout {
  readonly source: ForecastSource;
  /** Unix milliseconds. */
  readonly run: number;
  /** Ascending, from −90 to 90. The nodes of a pole's row all hold the same values. */
  readonly latitudes: readonly Degrees[];
  /** Ascending, from 0 to under 360. The first follows the last around the globe. */
  readonly longitudes: readonly Degrees[];
  /** The weather model's terrain at each node, in metres above sea level. */
  readonly ground: Int16Array;
  readonly hydrostatic: DelayLevels;
  readonly wet: DelayLevels;
}

/** The zenith delays at one instant, indexed [node][height]. Under the ground they continue the air above it. */
export interface DelayStep {
  /** Unix milliseconds. */
  readonly time: number;
  readonly hydrostatic: Uint16Array;
  readonly wet: Uint16Array;
}

export interface Delays extends DelayLayout {
  /** In order of time. */
  readonly steps: readonly DelayStep[];
}
