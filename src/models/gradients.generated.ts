// Written by `npm run fit`. Do not edit.
// First values.
import type { GradientSpread } from "./gradient-error.ts";

export const GRADIENTS: GradientSpread = {usual:[0.00055,0.0003,0.00018,0.0001,0.00005,0.00002,0.00001,0],unexplained:0.64};
