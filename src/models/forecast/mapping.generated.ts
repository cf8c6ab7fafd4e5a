// Written by `npm run fit`. Do not edit.
// Fitted to rays traced through one file of NOAA's GFS, and through invented atmospheres.
import type { MappingSlopes } from "../climate/mapping.ts";

export const FORECAST_MAPPING: MappingSlopes = {
  hydrostatic: [-0.000122228,0.829,0.483636,-0.200813,0.976263,-0.701488,0.000460769,20.6464,-20.7605,-2.29481,0.0524975,6.29207,-0.0153896,171.771,0,-186.959,0,0],
  wet: [-0.0000919359,1.08148,0.161437,1.03696,0,2.47506,0,2.21557,0.044,0,0,0],
};
