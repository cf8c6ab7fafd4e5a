import type { ContinuedFraction } from "../../atmosphere/continued-fraction.ts";
import type { TablePosition } from "../../atmosphere/latitude-table.ts";
import { niellHeightTerm, niellHydrostatic, niellWet } from "../../atmosphere/niell.ts";
import type { Profile } from "../../atmosphere/profiles.ts";
import { sinDegrees } from "../../atmosphere/sine.ts";
import type { Degrees, Metres } from "../../atmosphere/units.ts";
import { type ErrorByHeight, measuredError } from "../measured-error.ts";
import { type Details, type ModelSite, NO_WARNINGS, type Warning } from "../model.ts";
import { profileAbove, type ZenithAir } from "../zenith-air.ts";

/** Zenith delays, from whichever model, carried to the satellite by Niell's mapping functions. */
export class NiellSite implements ModelSite {
  private readonly air: ZenithAir;
  private readonly errors: ErrorByHeight;
  private readonly hydrostatic: ContinuedFraction;
  private readonly wet: ContinuedFraction;

  constructor(air: ZenithAir, table: TablePosition, errors: ErrorByHeight) {
    this.air = air;
    this.errors = errors;
    this.hydrostatic = niellHydrostatic(table);
    this.wet = niellWet(table);
  }

  get warnings(): readonly Warning[] {
    return NO_WARNINGS;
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

  sigma(elevation: Degrees): Metres {
    return measuredError(this.errors, this.air.height, this.wet.at(sinDegrees(elevation)));
  }

  details(elevation: Degrees): Details {
    const sin = sinDegrees(elevation);
    return {
      zenith: { hydrostatic: this.air.hydrostatic, wet: this.air.wet },
      mapping: { hydrostatic: this.hydrostaticFactor(sin), wet: this.wet.at(sin) },
    };
  }

  profile(): Profile {
    return profileAbove(this.air);
  }
}
