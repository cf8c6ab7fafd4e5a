// Written by `npm run fit`. Do not edit.
// Fitted to rays traced through the climate's own atmospheres.
import type { MappingSlopes } from "./mapping.ts";

export const MAPPING: MappingSlopes = {
  hydrostatic: [0.0000610392,1.06233,-0.109679,0.379346,0.00375835,6.29571,-6.79642,3.61818,0.152122,86.7938,-161.645,106.343],
  wet: [-0.0000279228,1.22143,0.798171,0.29354,0,3.90788,0.198568,0,0.044,0,0,0],
};
