import type { Degrees } from "../atmosphere/units.ts";

/** Where a satellite is seen. Without an azimuth it stands for the mean over all directions at that elevation. */
export interface Direction {
  readonly elevation: Degrees;
  /** From north through east. */
  readonly azimuth?: Degrees | undefined;
}
