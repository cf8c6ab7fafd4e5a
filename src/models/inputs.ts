import type { TimeOfYear } from "../atmosphere/calendar.ts";
import type { Degrees, Metres } from "../atmosphere/units.ts";

/** Values that reach a model as the query gave them. A new parameter's type goes here. */
export interface Measurements {
  /** Surface refractivity, 150 to 500 N units. */
  refractivity?: number | undefined;
  /** Station pressure in hPa, not reduced to sea level. */
  pressure?: number | undefined;
  /** °C. */
  temperature?: number | undefined;
  /** Percent; up to 105 is read as 100. With `dewPoint` or `vapourPressure`, they must agree. */
  humidity?: number | undefined;
  /** °C. */
  dewPoint?: number | undefined;
  /** hPa. */
  vapourPressure?: number | undefined;
  /** The total zenith delay above the antenna, hydrostatic and wet, in the query's `units`. A model gets it in metres. */
  zenithDelay?: number | undefined;
}

/**
 * Everything about a query but the satellite, already checked against the model's needs and ranges. A full set of
 * weather also gives `vapourPressure` and, for a model that uses it, `refractivity`.
 */
export interface Place extends TimeOfYear, Readonly<Measurements> {
  /** Above sea level. */
  readonly height: Metres;
  /** Set if `height` is 0 or was left out, on whichever reference. */
  readonly heightIsZero?: boolean;
  readonly groundHeight?: Metres | undefined;
  readonly latitude?: Degrees | undefined;
  /** From −180 to 360. */
  readonly longitude?: Degrees | undefined;
  readonly base?: Base | undefined;
}

/** A total zenith delay that was measured at a station nearby. */
export interface Base {
  readonly delay: Metres;
  /** The station's position and the time of the measurement. It has no weather. */
  readonly place: Place;
  /** What the model's `dataAt` found for that place, if it has one. */
  readonly data?: object | undefined;
}

/** The parameters that together make a `Base`. */
export const BASE_INPUTS = ["baseDelay", "baseLatitude", "baseLongitude", "baseHeight", "baseDate"] as const;

/** The parameters that a model may need or use. */
export type InputName = Exclude<keyof Place, "heightIsZero" | "base"> | (typeof BASE_INPUTS)[number] | "azimuth";

export const TIME_OF_YEAR = ["season", "month", "date"] as const satisfies readonly InputName[];

/** `moisture` is any one of humidity, dew point and vapour pressure; `humidity` is that one alone. */
export type WeatherPart = "pressure" | "temperature" | "moisture" | "humidity";
