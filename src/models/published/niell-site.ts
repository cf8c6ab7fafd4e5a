import type { ContinuedFraction } from "../../atmosphere/continued-fraction.ts";
import type { TablePosition } from "../../atmosphere/latitude-table.ts";
import { niellHeightTerm, niellHydrostatic, niellWet } from "../../atmosphere/niell.ts";
import type { Profile } from "../../atmosphere/profiles.ts";
import { sinDegrees } from "../../atmosphere/sine.ts";
import type { Degrees, Metres } from "../../atmosphere/units.ts";
import type { Place } from "../inputs.ts";
import { type Covariance, mappingError, SiteError } from "../measured-error.ts";
import { type Components, type Details, NO_WARNINGS, type Warning } from "../model.ts";
import type { TwoPartSite } from "../two-part-site.ts";
import { profileAbove } from "../zenith-air.ts";
import { type PublishedAir, publishedCovariance } from "./error.ts";
import { MAPPING_ERRORS } from "./measured-errors.generated.ts";

/** Zenith delays, from whichever model, carried to the satellite by Niell's mapping functions. */
export class NiellSite implements TwoPartSite {
  private readonly air: PublishedAir;
  private readonly place: Place;
  private readonly hydrostatic: ContinuedFraction;
  private readonly wet: ContinuedFraction;
  /** Worked out on first use: a receiver that wants only delays never pays for it. */
  private error: SiteError | undefined = undefined;

  constructor(air: PublishedAir, table: TablePosition, place: Place) {
    this.air = air;
    this.place = place;
    this.hydrostatic = niellHydrostatic(table);
    this.wet = niellWet(table);
  }

  get warnings(): readonly Warning[] {
    return NO_WARNINGS;
  }

  get zenith(): Components {
    return { hydrostatic: this.air.hydrostatic, wet: this.air.wet };
  }

  private hydrostaticFactor(sin: number): number {
    return this.hydrostatic.at(sin) + 1e-3 * this.air.height * niellHeightTerm(sin);
  }

  rangeError(elevation: Degrees): Metres {
    const sin = sinDegrees(elevation);
    return this.air.hydrostatic * this.hydrostaticFactor(sin) + this.air.wet * this.wet.at(sin);
  }

  fill(elevations: ArrayLike<Degrees>, out: Float64Array): void {
    for (let i = 0; i < elevations.length; i++) out[i] = this.rangeError(elevations[i]);
  }

  mapping(elevation: Degrees): Components {
    const sin = sinDegrees(elevation);
    return { hydrostatic: this.hydrostaticFactor(sin), wet: this.wet.at(sin) };
  }

  zenithCovariance(): Covariance {
    return publishedCovariance(this.air, this.place);
  }

  mappingError(): Metres {
    const { date, month, season, height } = this.place;
    const undated = (date ?? month ?? season) === undefined;
    return mappingError(undated ? MAPPING_ERRORS.niellUndated : MAPPING_ERRORS.niell, height);
  }

  sigma(elevation: Degrees): Metres {
    this.error ??= new SiteError(this.zenithCovariance(), this.mappingError());
    const factor = this.wet.at(sinDegrees(elevation));
    return this.error.sigma(factor, factor);
  }

  details(elevation: Degrees): Details {
    return { zenith: this.zenith, mapping: this.mapping(elevation) };
  }

  profile(): Profile {
    return profileAbove(this.air);
  }
}
