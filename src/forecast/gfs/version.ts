import { ZERO_CELSIUS } from "../../atmosphere/units.ts";
import { toMinute } from "../../support/wording.ts";
import { ImplausibleError } from "../plausibility.ts";
import { COLD_LEVEL } from "./fields.ts";
import { relativeHumidity, type Saturation, saturationPressure } from "./moisture.ts";
import { type StepFields, valuesOf } from "./profile.ts";

// Up to v16, GFS gives the relative humidity of cold air over ice. v17 gives it over water, which at −40 °C is a third
// less for the same air. Nothing in a message says which version made it, so the values themselves must tell.

/** Here air saturated over ice has 75 % over water, so the two cannot be confused. */
const MAX_TEMPERATURE = ZERO_CELSIUS - 30;
/** Per cent. In real files, a quarter of the globe's cold air is this near saturation over ice. */
const CLOUDY = [90, 105];
const MIN_CLOUDY_SHARE = 0.05;
/** Air that seems cloudy by the wrong definition is under half as common as that which is. */
const DECISIVE = 3;
/** A grid with no more leeway than this covers a tenth of the globe, and so has high cloud somewhere. */
const WIDE = Math.sqrt(10);
/** v17 is expected late in 2027. No run that began before this can be of it. */
const FIRST_POSSIBLE_V17 = Date.UTC(2027, 6, 1);

/** The definition by which the specific humidity gives the relative. */
function bySpecificHumidity(specific: Float32Array, relative: Float32Array, temperature: Float32Array): Saturation {
  const misfit = (saturation: Saturation): number =>
    relative.reduce((sum, value, node) => {
      return (
        sum + Math.abs(value - relativeHumidity(specific[node], temperature[node], COLD_LEVEL.pressure, saturation))
      );
    }, 0);
  return misfit("water") < misfit("mixed") ? "water" : "mixed";
}

/** The share of the cold nodes that would be in ice cloud, if the relative humidity were so defined. */
function cloudyShare(relative: Float32Array, temperature: Float32Array, saturation: Saturation): number {
  const cold = [...temperature.keys()].filter((node) => temperature[node] < MAX_TEMPERATURE);
  const cloudy = cold.filter((node) => {
    const vapour = relative[node] * saturationPressure(temperature[node], saturation);
    const overIce = vapour / saturationPressure(temperature[node], "mixed");
    return overIce >= CLOUDY[0] && overIce <= CLOUDY[1];
  });
  return cloudy.length / Math.max(cold.length, 1);
}

/**
 * Finds how a step defines relative humidity, from its fields at the nodes of a sample with that `leeway`.
 * Undefined if they cannot tell, as over a small region with no high cloud.
 */
export function findSaturation(fields: StepFields, run: number, leeway: number): Saturation | undefined {
  const [relative, temperature] = [valuesOf(fields, COLD_LEVEL.humidity), valuesOf(fields, COLD_LEVEL.temperature)];
  const specific = fields.get(COLD_LEVEL.specific);
  if (specific) return bySpecificHumidity(specific, relative, temperature);
  const [mixed, water] = [cloudyShare(relative, temperature, "mixed"), cloudyShare(relative, temperature, "water")];
  const seemsV17 = water >= MIN_CLOUDY_SHARE && water > DECISIVE * mixed;
  if (leeway <= WIDE) return seemsV17 ? "water" : "mixed";
  return run < FIRST_POSSIBLE_V17 || (mixed >= MIN_CLOUDY_SHARE && !seemsV17) ? "mixed" : undefined;
}

export function unknownVersion(run: number): ImplausibleError {
  return new ImplausibleError(
    `The run of ${toMinute(run)} may be of GFS v17, which defines RH differently, and this region is too small to tell. Include SPFH at ${COLD_LEVEL.pressure} mb, which settles it; otherwise it can only be read as v16.`,
  );
}
