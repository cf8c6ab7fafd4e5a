import { sinDegrees } from "../../atmosphere/sine.ts";
import type { Metres } from "../../atmosphere/units.ts";
import type { Place } from "../inputs.ts";
import type { Warning } from "../model.ts";
import { BIAS } from "./bias.generated.ts";
import { sigma1974 } from "./sigma.ts";
import type { Surface } from "./surface.ts";

/** The mean of cos⁴(latitude) at the stations that launch radiosondes. */
const USUAL_TROPICS = 0.42;

/**
 * How much the polynomial's zenith delay is too short, on average over real ascents. Each term thins with height as the
 * air does. It is worse over high ground, and in the tropics unless a refractivity tells it of their moisture.
 */
export function shortfall(k: readonly number[], { height, latitude }: Place, { ground, level }: Surface): Metres {
  const km = height / 1000;
  const groundKm = ground / 1000;
  const sin = sinDegrees(latitude ?? 0);
  const cosSquared = 1 - sin * sin;
  const tropics = latitude === undefined || level === "A" ? 0 : cosSquared * cosSquared - USUAL_TROPICS;
  return Math.exp(-km / 6.4) * (k[0] + k[1] * km + (k[2] + k[3] * km) * groundKm + (k[4] + k[5] * km) * tropics);
}

/** By centimetres of shortfall. Most sites on land have the warning, and writing it for each would add a tenth to an epoch. */
const WARNINGS = new Array<readonly Warning[] | undefined>(100);

function warningOf(cm: number): Warning {
  const detail = `altshuler is about ${cm} cm too short at the zenith here, more than its sigma. Use model auto, whose elevations are geometric.`;
  return Object.freeze({ code: "model-bias", detail, parameter: "model" });
}

/** The surface's warnings, and one more where the measured bias at the zenith exceeds the report's sigma. */
export function altshulerWarnings(place: Place, surface: Surface): readonly Warning[] {
  const bias = shortfall(BIAS.slopes, place, surface);
  if (bias <= sigma1974(surface.level, 90)) return surface.warnings;
  const cm = (100 * bias + 0.5) | 0;
  WARNINGS[cm] ??= [warningOf(cm)];
  return surface.warnings.length === 0 ? WARNINGS[cm] : [...surface.warnings, ...WARNINGS[cm]];
}
