import type { DelayColumn } from "../../atmosphere/delay-column.ts";
import type { Gradient } from "../../atmosphere/gradient.ts";
import type { Degrees, Metres } from "../../atmosphere/units.ts";

export interface ZenithDelays {
  readonly hydrostatic: Metres;
  readonly wet: Metres;
  /** The weather model's own terrain at the place, above sea level. */
  readonly ground: Metres;
}

/**
 * What the model reads from a tile: for a place in it, a longitude from −180 to 360, a height from −500 to 30,000 m
 * and a date that it covers.
 */
export interface WeatherField {
  zenithAt(latitude: Degrees, longitude: Degrees, height: Metres, date: number): ZenithDelays;
  /** The delays at every height that is stored. */
  columnAt(latitude: Degrees, longitude: Degrees, date: number): DelayColumn;
  /** Of the total delay. */
  gradientAt(latitude: Degrees, longitude: Degrees, height: Metres, date: number): Gradient;
}
