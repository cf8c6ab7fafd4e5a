import type { Profile } from "../../atmosphere/profiles.ts";
import { RayTracer } from "../../atmosphere/ray-tracer.ts";
import type { Degrees, Metres } from "../../atmosphere/units.ts";
import type { SiteError } from "../measured-error.ts";
import type { Model } from "../model.ts";
import { zonalErrors } from "../zonal/zonal.ts";
import { CRPL_ERRORS } from "./crpl-error.generated.ts";
import { crplError, slantFactor } from "./crpl-error.ts";
import { INPUTS_1974 } from "./inputs.ts";
import { Site1974 } from "./site.ts";

class CrplSite extends Site1974 {
  /** Each is built on first use: a site that a grid serves never needs the tracer. */
  private air: Profile | undefined = undefined;
  private tracer: RayTracer | undefined = undefined;
  private error: SiteError | undefined = undefined;

  override profile(): Profile {
    this.air ??= super.profile();
    return this.air;
  }

  rangeError(elevation: Degrees): Metres {
    this.tracer ??= new RayTracer(this.profile(), this.place.height);
    return this.tracer.trace(elevation).rangeError;
  }

  sigma(elevation: Degrees): Metres {
    this.error ??= crplError(CRPL_ERRORS, zonalErrors(), this.profile(), this.place);
    const factor = slantFactor(elevation);
    return this.error.sigma(factor, factor);
  }
}

export const crpl: Model<"crpl"> = {
  name: "crpl",
  title: "A ray traced through the CRPL Reference Atmosphere 1958",
  source: "Altshuler and Kalaghan (1974), AFCRL-TR-74-0198, section 2, after Bean and Dutton (1966)",
  elevationType: "apparent",
  elevation: [0, 90],
  height: [-500, 50_000],
  ...INPUTS_1974,
  traced: true,
  prepare: (place) => new CrplSite(place),
};
