// Written by `npm run fit`. Do not edit.
// Fitted to rays traced through the columns of one file of NOAA's GFS.
import type { MappingSlopes } from "../climate/mapping.ts";

export const FORECAST_MAPPING: MappingSlopes = {"hydrostatic":[-0.0000953449,1.60365,-0.44666,1.08958,0.00201293,2.80169,-2.90168,0.986859,0.0668519,0,0,0],"wet":[-0.000107999,1.00911,0.34164,0.941735,0,1.91015,0,2.68482,0.044,0,0,0]};
