import type { Gradient } from "../atmosphere/gradient.ts";
import type { Profile } from "../atmosphere/profiles.ts";
import type { Degrees, ElevationType, Metres, NUnits } from "../atmosphere/units.ts";
import type { ForecastError, ForecastSource, ForecastTiles } from "./forecast/tiles.ts";
import type { Base, InputName, Measurements, Place, WeatherPart } from "./inputs.ts";

export type { Gradient };

export interface Warning {
  /** Stable, for programs. */
  readonly code: string;
  /** For people; its wording may change. */
  readonly detail: string;
  /** The input to look at, where the warning is about one. */
  readonly parameter?: string;
}

/** How much is known about the air, after the 1974 report: A is the most, D nothing. */
export type Level = "A" | "B" | "C" | "D";

export interface Components {
  readonly hydrostatic: number;
  readonly wet: number;
}

/** How a base station was used. */
export interface BaseUse {
  /** Along the ground. */
  readonly distance: Metres;
  /** The share of the model's error at the base that was taken to hold here: 0 to 1. */
  readonly weight: number;
}

/** The run of a weather model that an answer comes from. */
export interface ForecastOrigin {
  readonly source: ForecastSource;
  /** When the run began: ISO 8601, in UTC. */
  readonly run: string;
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
  readonly forecast?: ForecastOrigin | undefined;
  readonly base?: BaseUse | undefined;
  /** Absent or undefined if the model has none. `rangeError` is the mean over all azimuths, and leaves it out. */
  gradient?(): Gradient | undefined;
  /** The standard error. `withGradient` says that the gradient's term is added to the range error. */
  sigma(elevation: Degrees, withGradient?: boolean): Metres;
  details(elevation: Degrees): Details;
  /** For a model whose rays can be trapped: why none has this elevation, as a sentence, or undefined if one has. */
  unreachable?(elevation: Degrees): string | undefined;
  /** The air above the site, for converting between the two types of elevation. */
  profile(): Profile;
}

export type Range = readonly [min: number, max: number];

/** The queries that a model's grid answers. Any other input that the model uses makes it compute instead. */
export interface GridCoverage {
  /** A grid has axes for latitude, height and the time of year, and always needs the first and the last. */
  readonly inputs: readonly InputName[];
  /** A grid holds one hemisphere. A model whose south does not mirror its north covers only [0, 90]. */
  readonly latitude: Range;
}

/** What arrives at run time for a model that declares it. */
export interface ModelData {
  /** Absent if none is set up, and an error if one is but cannot be read. */
  readonly forecast?: ForecastTiles | ForecastError | undefined;
  /** A sentence on how the user of this entry point gets a newer forecast. */
  readonly updateAdvice?: string | undefined;
  /** While a sounding is loaded, it answers for the model of its name. */
  readonly sounding?: SoundingModel | undefined;
  /** They serve a query that has no base station or zenith delay of its own. */
  readonly stations?: BaseStations | undefined;
}

export interface PlaceAndDate {
  readonly latitude: Degrees;
  readonly longitude: Degrees;
  /** Unix milliseconds. */
  readonly date: number;
}

/** Stations with measured zenith delays, of which each site gets one as its base. */
export interface BaseStations {
  /** Where `bestFor` may need the forecast. */
  placesNear(site: PlaceAndDate): PlaceAndDate[];
  /** Undefined if none helps. */
  bestFor(model: Model, place: Place, siteData: SiteData | undefined, data: ModelData): Base | undefined;
}

/** What a model's `dataAt` finds for a place. Only that model looks inside it. */
export type SiteData = object;

/** Why a model's data does not serve a place. */
export class DataGap {
  readonly parameter: InputName | "model";
  readonly detail: string;

  constructor(parameter: InputName | "model", detail: string) {
    this.parameter = parameter;
    this.detail = detail;
  }
}

/** What a model takes. The query layer checks, warns and documents by this alone. */
export interface ModelListing<Name extends string = string> {
  readonly name: Name;
  readonly title: string;
  readonly source: string;
  readonly elevationType: ElevationType;
  readonly elevation: Range;
  readonly height: Range;
  /** Inputs that it must have. */
  readonly needs: readonly InputName[];
  /**
   * Inputs that it uses if they are given, besides weather. With `groundHeight` among them, weather is that of the
   * ground; with `refractivity`, a full set of weather arrives as that. `baseDelay` stands for all of `BASE_INPUTS`.
   */
  readonly optional: readonly InputName[];
  /** The sets of measured weather that it can use, smallest first. */
  readonly weather: readonly (readonly WeatherPart[])[];
  /** An input that, once it is known, leaves others unused. */
  readonly shortcut?: { readonly input: keyof Measurements; readonly skips: readonly InputName[] };
  readonly grid?: GridCoverage;
  /** What an entry point must load for a query's place. Answers then change as that data does. */
  readonly data?: "forecast";
}

export interface Model<Name extends string = string> extends ModelListing<Name> {
  /** Whether an exact answer traces a ray. Such answers count as costly in the service's rate limit. */
  readonly traced?: true;
  /**
   * For a model with `data`: the part of it that serves a place, which `prepare` is then given.
   * @throws ForecastError if there should be one, but it is damaged or out of reach.
   */
  dataAt?(place: Place, data: ModelData): SiteData | DataGap;
  /** Set if its sites take elevations of whichever type `prepare` is told, so that none is converted for it. */
  readonly bothElevationTypes?: true;
  prepare(place: Place, data?: SiteData, elevationType?: ElevationType): ModelSite;
}

/** The model `profile`, through a sounding of the user's. */
export interface SoundingModel extends Model<"profile"> {
  /** The observer's height, if the query gives none. */
  launchHeight(place: Pick<Place, "date" | "groundHeight" | "latitude">): Metres | DataGap;
}

/** A name that stands for the first of several models that can serve a site. */
export interface ModelChoice<Name extends string = string, Chosen extends string = string> extends ModelListing<Name> {
  /** Best first. */
  readonly candidates: readonly Model<Chosen>[];
}

export const NO_WARNINGS: readonly Warning[] = [];
