import type { Degrees, Metres } from "../../atmosphere/units.ts";
import { atLevel, type ByLevel, type Covariance, type PressureSpread, pressureSpread } from "../measured-error.ts";
import type { Components } from "../model.ts";

/** How far real air strays from the mean of its latitude and day. */
export interface ZonalSpread {
  readonly hydrostatic: PressureSpread;
  /** Times the wet delay in metres to the `WET_POWER`. */
  readonly wet: ByLevel;
  readonly correlation: ByLevel;
  /** The errors of Saastamoinen's two formulas from exact weather, the first relative and the second as `wet` is. */
  readonly barometer: ByLevel;
  readonly hygrometer: ByLevel;
}

/** Dry air varies less than moist air, but not in proportion. */
const WET_POWER = 0.6;

/** `**` would bring a third routine into the processor's cache, where a site has just used these two. */
function wetScale(wet: Metres): number {
  return Math.exp(WET_POWER * Math.log(wet));
}

export function spreadAbout(
  spread: ZonalSpread,
  usual: Components,
  height: Metres,
  latitude: Degrees,
  day: number,
): Covariance {
  const dry = usual.hydrostatic * pressureSpread(spread.hydrostatic, height, latitude, day);
  const moist = wetScale(usual.wet) * atLevel(spread.wet, height);
  return { hydrostatic: dry * dry, wet: moist * moist, cross: atLevel(spread.correlation, height) * dry * moist };
}

/** The air overhead is judged half by the hygrometer and half by the usual, since a dry antenna can lie under cloud. */
export function spreadWithWeather(
  spread: ZonalSpread,
  zenith: Components,
  usual: Components,
  height: Metres,
): Covariance {
  const dry = atLevel(spread.barometer, height) * zenith.hydrostatic;
  const moist = wetScale((zenith.wet + usual.wet) / 2) * atLevel(spread.hygrometer, height);
  return { hydrostatic: dry * dry, wet: moist * moist, cross: 0 };
}
