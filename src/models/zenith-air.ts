import { exponentialProfile, type Profile } from "../atmosphere/profiles.ts";
import { airRefractivity } from "../atmosphere/refractivity.ts";
import { type Hectopascals, type Metres, ZERO_CELSIUS } from "../atmosphere/units.ts";
import type { Kelvin } from "../atmosphere/zenith.ts";

/** The weather at an antenna, measured or modelled, and the zenith delays above it. */
export interface ZenithAir {
  readonly height: Metres;
  readonly pressure: Hectopascals;
  readonly temperature: Kelvin;
  readonly vapourPressure: Hectopascals;
  readonly hydrostatic: Metres;
  readonly wet: Metres;
}

export function profileAbove(air: ZenithAir): Profile {
  const refractivity = airRefractivity(air.pressure, air.temperature - ZERO_CELSIUS, air.vapourPressure);
  return exponentialProfile(air.height, refractivity, air.hydrostatic + air.wet);
}
