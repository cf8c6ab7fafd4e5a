import { type Air, airAt, type Column } from "../../atmosphere/air-column.ts";
import type { ContinuedFraction } from "../../atmosphere/continued-fraction.ts";
import type { Profile } from "../../atmosphere/profiles.ts";
import { sinDegrees } from "../../atmosphere/sine.ts";
import { type Degrees, type Metres, ZERO_CELSIUS } from "../../atmosphere/units.ts";
import { type Covariance, mappingError, SiteError } from "../measured-error.ts";
import { type Components, type Details, NO_WARNINGS, type Warning } from "../model.ts";
import type { TwoPartSite } from "../two-part-site.ts";
import { profileAbove } from "../zenith-air.ts";
import { type Climatology, SEASON_DAYS, seasonalDay } from "./climatology.ts";
import { fractionFor, hydrostaticShape, type MappingSlopes, wetShape } from "./mapping.ts";
import type { Spread } from "./spread.ts";
import { antennaAir, type Located, usualVapourPressure } from "./weather.ts";

/** Everything that `npm run fit` makes, decoded. */
export interface Fitted {
  readonly climatology: Climatology;
  readonly mapping: MappingSlopes;
  readonly spread: Spread;
}

/** Forgetting a height of this much costs 0.3 m at the zenith. */
export const HIGH_GROUND: Metres = 1000;

export function belowTerrain(ground: Metres): Warning {
  const detail = `height is 0, but the land around here averages ${100 * Math.round(ground / 100)} m. Give the antenna's height.`;
  return { code: "below-terrain", detail, parameter: "height" };
}

const TEMPERATURE_UNUSED: readonly Warning[] = [
  {
    code: "unused-input",
    detail: "temperature is not used without humidity, dewPoint or vapourPressure.",
    parameter: "temperature",
  },
];

export class ClimateSite implements TwoPartSite {
  private readonly fitted: Fitted;
  private readonly place: Located;
  private readonly day: number | undefined;
  private readonly column: Column;
  readonly air: Air;
  /** The mapping functions. */
  readonly hydrostatic: ContinuedFraction;
  readonly wet: ContinuedFraction;
  /** Worked out on first use: a receiver that wants only delays never pays for it. */
  private error: SiteError | undefined = undefined;

  constructor(fitted: Fitted, place: Located) {
    this.fitted = fitted;
    this.place = place;
    this.day = seasonalDay(place, place.latitude);
    this.column = fitted.climatology.column(place.latitude, place.longitude, this.day);
    this.air = antennaAir(fitted.climatology, place, this.day, this.column);
    this.hydrostatic = fractionFor(hydrostaticShape(this.air), fitted.mapping.hydrostatic);
    this.wet = fractionFor(wetShape(this.air), fitted.mapping.wet);
  }

  get warnings(): readonly Warning[] {
    const { temperature, vapourPressure, latitude, longitude, heightIsZero } = this.place;
    const warnings = temperature !== undefined && vapourPressure === undefined ? TEMPERATURE_UNUSED : NO_WARNINGS;
    // Only the default height is doubted: a real valley can lie kilometres under the smoothed terrain.
    const ground = heightIsZero ? this.fitted.climatology.ground(latitude, longitude) : 0;
    return ground < HIGH_GROUND ? warnings : [...warnings, belowTerrain(ground)];
  }

  get zenith(): Components {
    return { hydrostatic: this.air.hydrostatic, wet: this.air.wet };
  }

  rangeError(elevation: Degrees): Metres {
    const sin = sinDegrees(elevation);
    return this.air.hydrostatic * this.hydrostatic.at(sin) + this.air.wet * this.wet.at(sin);
  }

  fill(elevations: ArrayLike<Degrees>, out: Float64Array): void {
    for (let i = 0; i < elevations.length; i++) out[i] = this.rangeError(elevations[i]);
  }

  sigma(elevation: Degrees): Metres {
    this.error ??= new SiteError(this.zenithCovariance(), this.mappingError());
    const sin = sinDegrees(elevation);
    return this.error.sigma(this.hydrostatic.at(sin), this.wet.at(sin));
  }

  mapping(elevation: Degrees): Components {
    const sin = sinDegrees(elevation);
    return { hydrostatic: this.hydrostatic.at(sin), wet: this.wet.at(sin) };
  }

  mappingError(): Metres {
    return mappingError(this.fitted.spread.coefficients.mapping, this.place.height);
  }

  zenithCovariance(): Covariance {
    const { place, day, column, air } = this;
    const { climatology, spread } = this.fitted;
    const aboveGround = climatology.aboveGround(place.latitude, place.longitude, place.height);
    // A measured humidity above the usual widens the spread with it; one below says little of the air above.
    const usual = place.vapourPressure === undefined ? air : airAt(column, place.height, place.pressure);
    const ofWeather = spread.covariance(place, day, column, usual.wet < air.wet ? air : usual, aboveGround);
    if (day !== undefined) return ofWeather;
    // The seasons, too, are then part of the error.
    let { hydrostatic, wet, cross } = ofWeather;
    for (const seasonDay of SEASON_DAYS) {
      const season = antennaAir(climatology, place, seasonDay);
      const dry = season.hydrostatic - air.hydrostatic;
      const moist = season.wet - air.wet;
      hydrostatic += (dry * dry) / SEASON_DAYS.length;
      wet += (moist * moist) / SEASON_DAYS.length;
      cross += (dry * moist) / SEASON_DAYS.length;
    }
    // No credit is taken for errors that cancel, so that measuring one of them cannot raise the sigma.
    return { hydrostatic, wet, cross: Math.max(cross, 0) };
  }

  details(elevation: Degrees): Details {
    return { zenith: this.zenith, mapping: this.mapping(elevation) };
  }

  /** With `zenith`, the air is as usual at the antenna but has those delays above it. */
  profile(zenith: Components = this.air): Profile {
    const { place, air } = this;
    const { temperature, vapourPressure } = place;
    const measured = temperature !== undefined && vapourPressure !== undefined;
    return profileAbove({
      height: place.height,
      pressure: air.pressure,
      temperature: measured ? temperature + ZERO_CELSIUS : air.temperature,
      vapourPressure: measured ? vapourPressure : usualVapourPressure(this.fitted.climatology, place, this.day, air),
      hydrostatic: zenith.hydrostatic,
      wet: zenith.wet,
    });
  }
}
