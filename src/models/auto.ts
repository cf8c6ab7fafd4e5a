import { crpl } from "./1974/crpl.ts";
import { climate } from "./climate/climate.ts";
import { forecast } from "./forecast/forecast.ts";
import type { ModelChoice } from "./model.ts";
import { unb3m } from "./published/unb3m.ts";

const CANDIDATES = [forecast, climate, unb3m, crpl] as const;

/** The last candidate needs nothing and has the widest ranges, so they are the limits of the whole. */
export const auto: ModelChoice<"auto", (typeof CANDIDATES)[number]["name"]> = {
  name: "auto",
  title: "The best model that the inputs and the available data allow",
  source: `The first of ${CANDIDATES.map(({ name }) => name).join(", ")} that can serve the site`,
  elevationType: "geometric",
  elevation: crpl.elevation,
  height: crpl.height,
  needs: [],
  optional: [...new Set(CANDIDATES.flatMap(({ needs, optional }) => [...needs, ...optional]))],
  weather: climate.weather,
  data: "forecast",
  candidates: CANDIDATES,
};
