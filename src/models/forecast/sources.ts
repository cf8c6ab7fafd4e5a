import type { ForecastRun, ForecastSource, SourceTraits } from "./tiles.ts";

const NOAA =
  "Derived by tropo-delay from NOAA's Global Forecast System. Not NOAA's own data, and not endorsed by NOAA.";
const TU_WIEN = "Derived by tropo-delay from the grids of TU Wien's VMF Data Server (doi:10.17616/R3RD2H), CC BY 4.0.";

const SOURCE_TRAITS: Readonly<Record<ForecastSource, SourceTraits>> = {
  gfs: { upperAir: true, looksAhead: true, credit: NOAA },
  vmf3: { upperAir: false, looksAhead: false, credit: TU_WIEN },
  vmf1: { upperAir: false, looksAhead: false, credit: TU_WIEN },
};

export function traitsOf({ source, traits }: Pick<ForecastRun, "source" | "traits">): SourceTraits {
  return traits ?? SOURCE_TRAITS[source];
}
