/** The errors of the published models that have no sigma of their own. */
import { type ErrorByHeight, mappingLeverage } from "../../src/models/measured-error.ts";
import type { Components, Model, ModelSite, Place } from "../../src/models/model.ts";
import { saastamoinen } from "../../src/models/saastamoinen.ts";
import { unb3m } from "../../src/models/unb3m.ts";
import { ASCENT_LEVELS, type AscentDelay, type SplitDelay } from "../validate/measurements.ts";
import { areaWeight } from "./mesh-fit.ts";
import { rms, significant } from "./statistics.ts";

/** Above this the mapping error is lost in the rounding of the ascents' delays. */
export const LOW_ELEVATION = 5;

/** What a site's mapping factors miss of a slant delay, given the true zenith delays. */
export function mappingError(factors: Components, truth: SplitDelay): number {
  return truth.hydrostatic * factors.hydrostatic + truth.wet * factors.wet - truth.delay;
}

function measure(
  model: Model,
  ascents: readonly AscentDelay[],
  world: readonly SplitDelay[] | undefined,
  given: (row: SplitDelay | AscentDelay) => Partial<Place>,
): ErrorByHeight {
  const site = (row: SplitDelay): ModelSite => model.prepare({ ...row.position, ...given(row) });
  const zenithError = (row: SplitDelay): number => site(row).rangeError(90) - row.delay;
  const levels = ASCENT_LEVELS.map((level) => ascents.filter((row) => row.level === level));
  const zenith = levels.map((rows) =>
    rms(
      rows.filter((row) => row.elevation === 90),
      zenithError,
    ),
  );
  // The ascents are few and regional; at the ground the weather model covers the world.
  if (world !== undefined) zenith[0] = rms(world, zenithError, (row) => areaWeight(row.position));
  const mapping = levels.map((rows) =>
    rms(
      rows.filter((row) => row.elevation <= LOW_ELEVATION),
      (row) => {
        const factors = site(row).details(row.elevation).mapping as Components;
        return mappingError(factors, row) / mappingLeverage(factors.wet);
      },
    ),
  );
  return {
    zenith: zenith.map((value) => significant(value, 3)),
    mapping: mapping.map((value) => significant(value, 3)),
  };
}

export function measureErrors(
  ascents: readonly AscentDelay[],
  world: readonly SplitDelay[],
): Record<string, ErrorByHeight> {
  return {
    saastamoinen: measure(saastamoinen, ascents, world, () => ({})),
    saastamoinenWithWeather: measure(saastamoinen, ascents, undefined, (row) => ("weather" in row ? row.weather : {})),
    unb3m: measure(unb3m, ascents, world, () => ({})),
    unb3mUndated: measure(unb3m, ascents, world, () => ({ date: undefined })),
  };
}
