// Written by `npm run fit`. Do not edit.
// Fitted to rays traced through one file of NOAA's GFS, and through invented atmospheres.
import type { MappingSlopes } from "../climate/mapping.ts";

export const FORECAST_MAPPING: MappingSlopes = {
  hydrostatic: [-0.000121599,0.831151,0.479716,-0.19981,0.976203,-0.709766,0.000479221,20.6444,-20.7772,-2.29645,0.0513903,6.30404,-0.0147895,171.42,0,-187.324,0,0],
  wet: [-0.0000946426,1.04476,0.211597,1.0449,0,2.42267,0,2.27759,0.044,0,0,0],
};
