import type { TimeOfYear } from "../atmosphere/calendar.ts";
import type { Profile } from "../atmosphere/profiles.ts";
import type { Celsius, Degrees, Hectopascals, Metres, NUnits } from "../atmosphere/units.ts";

/** `apparent` is the direction the signal arrives from; `geometric` is the straight line to the satellite. */
export type ElevationType = "apparent" | "geometric";

export interface Warning {
  /** Stable, for programs. */
  readonly code: string;
  /** For people; its wording may change. */
  readonly detail: string;
}

/** Everything about a query but the satellite, already checked against the model's needs and ranges. */
export interface Place extends TimeOfYear {
  /** Above sea level. */
  readonly height: Metres;
  /** Set if `height` is 0 or was left out, on whichever reference. */
  readonly heightIsZero?: boolean;
  readonly groundHeight?: Metres | undefined;
  readonly latitude?: Degrees | undefined;
  /** From −180 to 360. */
  readonly longitude?: Degrees | undefined;
  readonly refractivity?: NUnits | undefined;
  readonly pressure?: Hectopascals | undefined;
  readonly temperature?: Celsius | undefined;
  /** Set whenever pressure, temperature and any measure of moisture were given. */
  readonly vapourPressure?: Hectopascals | undefined;
  /** Percent, as given. */
  readonly humidity?: number | undefined;
}

/** How much is known about the air, after the 1974 report: A is the most, D nothing. */
export type Level = "A" | "B" | "C" | "D";

export interface Components {
  readonly hydrostatic: number;
  readonly wet: number;
}

/** What a model reports beside the range error. */
export interface Details {
  /** The 1974 models. */
  readonly level?: Level;
  /** The 1974 models: surface refractivity in N units. */
  readonly refractivity?: NUnits;
  /** The other models: delays towards the zenith. */
  readonly zenith?: Components;
  /** The other models: slant delay over zenith delay. */
  readonly mapping?: Components;
}

/** Range error against elevation at one site. */
export interface Curve {
  rangeError(elevation: Degrees): Metres;
  /**
   * `rangeError` for each elevation. A cheap curve has its own copy of this loop, because an engine inlines
   * the call only in a loop that sees one kind of curve.
   */
  fill?(elevations: ArrayLike<Degrees>, out: Float64Array): void;
}

/** A model with its work for one site done. Elevations are of the model's own type, and in its range. */
export interface ModelSite extends Curve {
  readonly warnings: readonly Warning[];
  /** The standard error. `curve` gives this site's range errors, from a grid if one is in use. */
  sigma(elevation: Degrees, curve: Curve): Metres;
  details(elevation: Degrees): Details;
  /** The air above the site, for converting between the two types of elevation. */
  profile(): Profile;
}

export type Range = readonly [min: number, max: number];

/** `moisture` is any one of humidity, dew point and vapour pressure; `humidity` is that one alone. */
export type WeatherPart = "pressure" | "temperature" | "moisture" | "humidity";

export interface Model<Name extends string = string> {
  readonly name: Name;
  readonly title: string;
  readonly source: string;
  readonly elevationType: ElevationType;
  readonly elevation: Range;
  readonly height: Range;
  readonly needs: readonly ("latitude" | "longitude")[];
  /** Whether it rests on the air at the ground, and so takes `groundHeight`, `refractivity` and the ground's weather. */
  readonly surfaceBased: boolean;
  /** The sets of measured weather that it can use, smallest first. */
  readonly weather: readonly (readonly WeatherPart[])[];
  /** Whether an exact answer traces a ray, and so is worth keeping in a cache. */
  readonly traced?: true;
  prepare(place: Place): ModelSite;
}

export const NO_WARNINGS: readonly Warning[] = [];
