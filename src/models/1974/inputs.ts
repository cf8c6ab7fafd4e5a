import { TIME_OF_YEAR } from "../inputs.ts";
import type { Model } from "../model.ts";

/** Both models rest on the refractivity at the ground: given, found from the weather there, or else estimated. */
export const INPUTS_1974: Pick<Model, "needs" | "optional" | "weather" | "shortcut" | "grid"> = {
  needs: [],
  optional: ["height", ...TIME_OF_YEAR, "latitude", "groundHeight", "refractivity"],
  weather: [["pressure", "temperature", "moisture"]],
  shortcut: { input: "refractivity", skips: ["latitude", ...TIME_OF_YEAR] },
  // The report's level B. A date counts only by its month, and the south is the north six months on.
  grid: { inputs: ["latitude", "height", ...TIME_OF_YEAR], latitude: [-90, 90] },
};
