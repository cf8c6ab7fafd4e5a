import { RayTracer } from "../../atmosphere/ray-tracer.ts";
import type { Degrees, Metres } from "../../atmosphere/units.ts";
import type { Place } from "../inputs.ts";
import type { Model } from "../model.ts";
import { INPUTS_1974 } from "./inputs.ts";
import { Site1974 } from "./site.ts";

class CrplSite extends Site1974 {
  private readonly height: Metres;
  /** Built on first use: a site that a grid serves never needs it. */
  private tracer: RayTracer | undefined = undefined;

  constructor(place: Place) {
    super(place);
    this.height = place.height;
  }

  rangeError(elevation: Degrees): Metres {
    this.tracer ??= new RayTracer(this.profile(), this.height);
    return this.tracer.trace(elevation).rangeError;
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
