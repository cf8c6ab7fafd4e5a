import type { Metres } from "../atmosphere/units.ts";
import { GRADIENTS } from "./gradients.generated.ts";
import { atLevel } from "./measured-error.ts";
import type { TwoPartSite } from "./two-part-site.ts";

export function usualGradient(height: Metres): Metres {
  return atLevel(GRADIENTS.usual, height);
}

/** The RMS of each component of the gradient that an answer lacks. */
export function missingGradient(site: TwoPartSite, height: Metres, withGradient: boolean): Metres {
  return withGradient && site.gradientError ? site.gradientError() : usualGradient(height);
}
