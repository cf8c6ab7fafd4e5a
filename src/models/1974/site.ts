import { CrplProfile, type Profile } from "../../atmosphere/profiles.ts";
import type { Degrees, Metres } from "../../atmosphere/units.ts";
import type { Place } from "../inputs.ts";
import type { Curve, Details, ModelSite, Warning } from "../model.ts";
import { sigma1974 } from "./sigma.ts";
import { type Surface, surfaceAt } from "./surface.ts";

/** What the report's polynomial and its ray trace have in common: all but the range error itself. */
export abstract class Site1974 implements ModelSite {
  protected readonly surface: Surface;

  constructor(place: Place) {
    this.surface = surfaceAt(place);
  }

  abstract rangeError(elevation: Degrees): Metres;

  get warnings(): readonly Warning[] {
    return this.surface.warnings;
  }

  sigma(elevation: Degrees, curve: Curve): Metres {
    return sigma1974(this.surface.level, elevation, curve);
  }

  details(): Details {
    return { level: this.surface.level, refractivity: this.surface.refractivity };
  }

  profile(): Profile {
    return new CrplProfile(this.surface.refractivity, this.surface.ground);
  }
}
