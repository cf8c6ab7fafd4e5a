// Written by `npm run fit`. Do not edit.
// Measured at GNSS stations in Europe, and aloft in NOAA's GFS.
import type { GradientSpread } from "./measured-error.ts";

export const GRADIENTS: GradientSpread = {
  usual: [0.00059,0.00034,0.00022,0.00011,0.000038,0.000015,0.0000055,0],
  unexplained: 0.53,
};
