import { type Air, airAt, type Column } from "../../atmosphere/air-column.ts";
import { type Degrees, type Hectopascals, type Metres, ZERO_CELSIUS } from "../../atmosphere/units.ts";
import { K2_PRIME, K3, saastamoinenWetDelay } from "../../atmosphere/zenith.ts";
import type { Place } from "../inputs.ts";
import type { Climatology } from "./climatology.ts";

export interface Located extends Place {
  readonly latitude: Degrees;
  readonly longitude: Degrees;
}

export function withoutWeather<Where extends Place>(place: Where): Where {
  return { ...place, pressure: undefined, temperature: undefined, vapourPressure: undefined };
}

const BOUNDARY_LAYER_DEPTH: Metres = 1500;
/** The share of a departure from the usual humidity that the whole column follows; chosen on the ascents. */
const FOLLOWING = 0.8;
/** Bone-dry air at the antenna still leaves a tenth of the usual wet delay above it. */
const MAX_EXPLAINED = 0.9;

/** From 1 at the ground to 0 in free air. */
function nearness(aboveGround: Metres): number {
  return Math.exp(-((aboveGround / BOUNDARY_LAYER_DEPTH) ** 2));
}

/** The wet delay for each hPa of vapour, if the vapour thins with height as it does in free air. */
export function freeAirWetPerHectopascal(air: Air): Metres {
  return (1e-6 * (K2_PRIME + K3 / air.temperature)) / (air.temperature * air.wetDecay);
}

/** The same at a place, where the air at the ground can be far moister than the air above it, or far drier. */
function wetPerHectopascal(climatology: Climatology, place: Located, day: number | undefined, air: Air): Metres {
  const { latitude, longitude, height } = place;
  const share = nearness(climatology.aboveGround(latitude, longitude, height));
  return freeAirWetPerHectopascal(air) * Math.exp(share * climatology.boundaryLayer(latitude, longitude, day));
}

export function usualVapourPressure(
  climatology: Climatology,
  place: Located,
  day: number | undefined,
  air: Air,
): Hectopascals {
  return air.wet / wetPerHectopascal(climatology, place, day, air);
}

/**
 * The climate at an antenna, corrected by what was measured there. A pressure settles the hydrostatic delay.
 * Saastamoinen's wet formula is applied only to the humidity's departure from the usual, which keeps the
 * climate's knowledge of how deep the vapour lies.
 */
export function antennaAir(
  climatology: Climatology,
  place: Located,
  day: number | undefined,
  column: Column = climatology.column(place.latitude, place.longitude, day),
): Air {
  const { temperature, vapourPressure } = place;
  const air = airAt(column, place.height, place.pressure);
  if (vapourPressure === undefined || temperature === undefined) return air;
  const usual = wetPerHectopascal(climatology, place, day, air);
  const slope = Math.min(FOLLOWING * saastamoinenWetDelay(temperature + ZERO_CELSIUS, 1), MAX_EXPLAINED * usual);
  return { ...air, wet: air.wet + slope * (vapourPressure - air.wet / usual) };
}
