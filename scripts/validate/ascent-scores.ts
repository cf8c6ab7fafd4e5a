/** Scores every model, with each thing that it can be told, against radiosonde ascents. */

import { gradientMapping } from "../../src/atmosphere/gradient.ts";
import { COARSE, RayTracer } from "../../src/atmosphere/ray-tracer.ts";
import { airRefractivity } from "../../src/atmosphere/refractivity.ts";
import type { Degrees, Hectopascals } from "../../src/atmosphere/units.ts";
import { usualGradient } from "../../src/models/gradient-error.ts";
import type { Place } from "../../src/models/inputs.ts";
import type { Model } from "../../src/models/model.ts";
import { STANDALONE_MODELS } from "../../src/models/registry.ts";
import { rms } from "../fit/statistics.ts";
import type { Gpt3Node } from "./gpt3.ts";
import { ASCENT_LEVELS, type AscentDelay } from "./measurements.ts";
import { type Given, GPT3, gpt3Miss, type Miss, modelMiss, type Score, scoreIfWhole } from "./misses.ts";

const SLANT_ELEVATIONS: readonly Degrees[] = [10, 5, 3];
const GIVEN: readonly Given[] = ["nothing", "pressure", "weather", "zenithDelay", "zenithDelay, pressure"];

/** The 1974 models take the weather of the ground, and so that of the launch. */
function withWeather(model: Model, { position, weather, launch }: AscentDelay): Place | undefined {
  if (!model.weather.some((parts) => parts.includes("moisture"))) return undefined;
  if (!model.optional.includes("groundHeight")) return { ...position, ...weather };
  if (!launch) return undefined;
  const { pressure, temperature, vapourPressure } = launch.weather;
  return {
    ...position,
    groundHeight: launch.height,
    refractivity: airRefractivity(pressure, temperature, vapourPressure),
  };
}

/** Only a slant tests it: at the zenith the answer is what was given. */
function withZenithDelay(model: Model, row: AscentDelay, pressure: Hectopascals | undefined): Place | undefined {
  if (row.elevation === 90 || !model.optional.includes("zenithDelay")) return undefined;
  return { ...row.position, zenithDelay: row.hydrostatic + row.wet, pressure };
}

/** Undefined if the model cannot use what is given, or does not reach the row. */
export function ascentPlace(model: Model, given: Given, row: AscentDelay): Place | undefined {
  const { position, weather } = row;
  if (position.height > model.height[1] || row.elevation < model.elevation[0]) return undefined;
  if (given === "nothing") return position;
  if (given === "weather") return withWeather(model, row);
  if (given !== "pressure") return withZenithDelay(model, row, given === "zenithDelay" ? undefined : weather.pressure);
  const takesPressure = model.weather.some((parts) => parts.join() === "pressure");
  return takesPressure ? { ...position, pressure: weather.pressure } : undefined;
}

/** The rays pass through spherical layers, so the gradient that a sigma allows for is taken out of it again. */
function layeredMiss(model: Model, place: Place, row: AscentDelay): Miss {
  const { error, sigma = 0 } = modelMiss(model, place, row);
  const gradient = place.zenithDelay === undefined ? 0 : usualGradient(place.height) * gradientMapping(row.elevation);
  return { error, sigma: Math.sqrt(sigma * sigma - gradient * gradient) };
}

function scoreLevel(rows: readonly AscentDelay[], nodes: readonly Gpt3Node[] | undefined): Score[] {
  const [{ source: set, level, elevation }] = rows;
  const subject = { kind: "ascents", set, level, elevation } as const;
  return GIVEN.flatMap((given) => [
    ...STANDALONE_MODELS.flatMap((model) => {
      const misses = rows.map((row) => {
        const place = ascentPlace(model, given, row);
        return place && layeredMiss(model, place, row);
      });
      return scoreIfWhole({ ...subject, model: model.name, given }, misses);
    }),
    // GPT3's own mapping function needs tables that its grid does not hold.
    ...scoreIfWhole(
      { ...subject, model: GPT3, given },
      nodes && given === "nothing" && elevation === 90 ? rows.map((row) => gpt3Miss(nodes, row)) : [],
    ),
  ]);
}

export function scoreAscents(ascents: readonly AscentDelay[], nodes?: readonly Gpt3Node[]): Score[] {
  return [...new Set(ascents.map((row) => row.source))].flatMap((source) =>
    ASCENT_LEVELS.flatMap((level) =>
      [90, ...SLANT_ELEVATIONS].flatMap((elevation) => {
        const rows = ascents.filter(
          (row) => row.source === source && row.level === level && row.elevation === elevation,
        );
        return rows.length === 0 ? [] : scoreLevel(rows, nodes);
      }),
    ),
  );
}

export interface RefractionScore {
  readonly model: string;
  readonly given: Given;
  readonly elevation: Degrees;
  readonly rms: Degrees;
}

/** How well each model's profile turns a geometric elevation into the apparent one, over all levels. */
export function scoreRefraction(rays: readonly AscentDelay[]): RefractionScore[] {
  return (["nothing", "weather"] as const).flatMap((given) =>
    STANDALONE_MODELS.filter((model) => model.elevationType === "geometric").flatMap((model) =>
      SLANT_ELEVATIONS.flatMap((elevation) => {
        const errors = rays.flatMap((row) => {
          const place = row.elevation === elevation ? ascentPlace(model, given, row) : undefined;
          if (place === undefined) return [];
          const tracer = new RayTracer(model.prepare(place).profile(), place.height, COARSE);
          return [tracer.apparentElevation(elevation) - row.apparentElevation];
        });
        return errors.length === 0 ? [] : [{ model: model.name, given, elevation, rms: rms(errors, (error) => error) }];
      }),
    ),
  );
}
