import { COARSE, FINE, RayTracer } from "../atmosphere/ray-tracer.ts";
import type { Degrees, Metres } from "../atmosphere/units.ts";
import type { Model, ModelSite } from "../models/model.ts";

export type Conversion = (elevation: Degrees) => Degrees;

/** Turns an elevation of the other type into one of the model's own, by tracing rays through the site's air. */
export function tracedConversion(model: Model, site: ModelSite, height: Metres): Conversion {
  const tracer = new RayTracer(site.profile(), height, model.elevation[0] < 2 ? FINE : COARSE);
  if (model.elevationType === "apparent") return (geometric) => tracer.apparentElevation(geometric);
  return (apparent) => tracer.trace(apparent).geometricElevation;
}
