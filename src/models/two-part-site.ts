import type { Degrees, Metres } from "../atmosphere/units.ts";
import type { Covariance } from "./measured-error.ts";
import type { Components, ModelSite } from "./model.ts";

/** A site whose delay is a hydrostatic and a wet part, each with a mapping function. */
export interface TwoPartSite extends ModelSite {
  readonly zenith: Components;
  mapping(elevation: Degrees): Components;
  zenithCovariance(): Covariance;
  /** From `mappingError`. */
  mappingError(): Metres;
  /** For a site with a gradient: the RMS error of each component. Without this, `usualGradient` is the error. */
  gradientError?(): Metres;
}
