import { ERROR_SCALES } from "../base.generated.ts";
import { correctedByBase } from "../base.ts";
import { type Place, TIME_OF_YEAR } from "../inputs.ts";
import type { Model } from "../model.ts";
import { withZenithDelay } from "../zenith-delay.ts";
import { Climatology } from "./climatology.ts";
import { FIELDS } from "./fields.generated.ts";
import { MAPPING } from "./mapping.generated.ts";
import { ClimateSite, type Fitted } from "./site.ts";
import { SPREAD } from "./spread.generated.ts";
import { Spread } from "./spread.ts";
import type { Located } from "./weather.ts";

/** Decoded on first use, so that importing costs nothing. */
let fitted: Fitted | undefined;

export function climateAt(place: Place): ClimateSite {
  fitted ??= { climatology: new Climatology(FIELDS), mapping: MAPPING, spread: new Spread(SPREAD) };
  return new ClimateSite(fitted, place as Located);
}

export const climate: Model<"climate"> = {
  name: "climate",
  title: "A global climate from the ground to 30 km, sharpened by any measured weather",
  source: "This project's own, fitted to TU Wien's GPT3 climatology (Landskron and Böhm 2018)",
  elevationType: "geometric",
  elevation: [3, 90],
  height: [-500, 30_000],
  needs: ["latitude", "longitude"],
  optional: ["height", ...TIME_OF_YEAR, "zenithDelay", "baseDelay"],
  weather: [["pressure"], ["pressure", "temperature"], ["pressure", "temperature", "moisture"]],
  prepare: (place) =>
    place.base
      ? correctedByBase(climateAt, place, undefined, place.base, ERROR_SCALES.climate)
      : withZenithDelay(climateAt(place), place),
};
