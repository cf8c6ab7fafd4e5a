import type { Metres } from "../atmosphere/units.ts";
import { GRADIENTS } from "./gradients.generated.ts";
import { atLevel, type ByLevel } from "./measured-error.ts";
import type { TwoPartSite } from "./two-part-site.ts";

export interface GradientSpread {
  /** The RMS of the north or the east component of a real gradient, in metres. */
  readonly usual: ByLevel;
  /** The share of its mean square that is left once a fresh forecast's gradient is taken off. */
  readonly unexplained: number;
}

export function usualGradient(height: Metres): Metres {
  return atLevel(GRADIENTS.usual, height);
}

/** The RMS of each component of the gradient that an answer lacks. */
export function missingGradient(site: TwoPartSite, height: Metres, withGradient: boolean): Metres {
  return withGradient && site.gradientError ? site.gradientError() : usualGradient(height);
}
