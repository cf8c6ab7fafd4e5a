import type { Metres } from "../../atmosphere/units.ts";
import type { ForecastSource } from "./tiles.ts";

interface SourceTraits {
  /** Whether it knows the air above its ground. If not, the file holds the ground's delays carried up. */
  readonly upperAir: boolean;
  /** Whether its steps look ahead from the run's start, or are each an analysis of their own. */
  readonly looksAhead: boolean;
}

export const SOURCE_TRAITS: Readonly<Record<ForecastSource, SourceTraits>> = {
  gfs: { upperAir: true, looksAhead: true },
  vmf3: { upperAir: false, looksAhead: false },
  vmf1: { upperAir: false, looksAhead: false },
};

/** Above the ground. Delays carried up from it beat `climate` by a seventh at the first, and no longer at the second. */
const HANDOVER_FROM: Metres = 10_000;
const HANDOVER_TO: Metres = 15_000;

/** How far `climate` has taken over: from 0 to 1, with no step in the delay or in its slope. */
export function climateShare(source: ForecastSource, aboveGround: Metres): number {
  if (aboveGround <= HANDOVER_FROM || SOURCE_TRAITS[source].upperAir) return 0;
  const t = Math.min((aboveGround - HANDOVER_FROM) / (HANDOVER_TO - HANDOVER_FROM), 1);
  return t * t * (3 - 2 * t);
}
