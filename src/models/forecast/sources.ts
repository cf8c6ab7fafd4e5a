import type { Metres } from "../../atmosphere/units.ts";
import type { ForecastRun, ForecastSource, SourceTraits } from "./tiles.ts";

const NOAA =
  "Derived by tropo-delay from NOAA's Global Forecast System. Not NOAA's own data, and not endorsed by NOAA.";
const TU_WIEN = "Derived by tropo-delay from the grids of TU Wien's VMF Data Server (doi:10.17616/R3RD2H), CC BY 4.0.";

export const SOURCE_TRAITS: Readonly<Record<ForecastSource, SourceTraits>> = {
  gfs: { upperAir: true, looksAhead: true, credit: NOAA },
  vmf3: { upperAir: false, looksAhead: false, credit: TU_WIEN },
  vmf1: { upperAir: false, looksAhead: false, credit: TU_WIEN },
};

export function traitsOf({ source, traits }: Pick<ForecastRun, "source" | "traits">): SourceTraits {
  return traits ?? SOURCE_TRAITS[source];
}

/** Above the ground. Delays carried up from it beat `climate` by a seventh at the first, and no longer at the second. */
const HANDOVER_FROM: Metres = 10_000;
const HANDOVER_TO: Metres = 15_000;

/** How far `climate` has taken over: from 0 to 1, with no step in the delay or in its slope. */
export function climateShare(source: ForecastSource, aboveGround: Metres): number {
  if (aboveGround <= HANDOVER_FROM || SOURCE_TRAITS[source].upperAir) return 0;
  const t = Math.min((aboveGround - HANDOVER_FROM) / (HANDOVER_TO - HANDOVER_FROM), 1);
  return t * t * (3 - 2 * t);
}
