/** The errors of the published models that have no sigma of their own. */
import type { Metres } from "../../src/atmosphere/units.ts";
import type { Place } from "../../src/models/inputs.ts";
import { type ErrorByHeight, mappingLeverage } from "../../src/models/measured-error.ts";
import type { Components, Model, ModelSite } from "../../src/models/model.ts";
import { saastamoinen } from "../../src/models/published/saastamoinen.ts";
import { unb3m } from "../../src/models/published/unb3m.ts";
import { ASCENT_LEVELS, type AscentDelay, type SplitDelay } from "../validate/measurements.ts";
import { DataError } from "../validate/table.ts";
import { areaWeight } from "./mesh-fit.ts";
import { rms, significant } from "./statistics.ts";

/** Higher up, the mapping's error is lost in the rounding of the ascents' delays. */
const LOW_ELEVATION = 5;

function rmsByLevel(rows: readonly AscentDelay[], error: (row: AscentDelay) => number): number[] {
  return ASCENT_LEVELS.map((level) => {
    const here = rows.filter((row) => row.level === level);
    if (here.length === 0) throw new DataError(`The ascents need delays at 90° and at 5° or less for level ${level}.`);
    return significant(rms(here, error), 3);
  });
}

/** What the mapping factors miss of the slant delays when they are given the true zenith delays. */
export function measureMapping(ascents: readonly AscentDelay[], site: (row: AscentDelay) => ModelSite): Metres[] {
  const low = ascents.filter((row) => row.elevation <= LOW_ELEVATION);
  return rmsByLevel(low, (row) => {
    const factors = site(row).details(row.elevation).mapping as Components;
    return (row.hydrostatic * factors.hydrostatic + row.wet * factors.wet - row.delay) / mappingLeverage(factors.wet);
  });
}

function measure(ascents: readonly AscentDelay[], site: (row: AscentDelay) => ModelSite): ErrorByHeight {
  const zenith = ascents.filter((row) => row.elevation === 90);
  return {
    zenith: rmsByLevel(zenith, (row) => site(row).rangeError(90) - row.delay),
    mapping: measureMapping(ascents, site),
  };
}

export function measureErrors(
  ascents: readonly AscentDelay[],
  world: readonly SplitDelay[],
): Record<string, ErrorByHeight> {
  // The ascents are few and regional; at the ground the weather model covers the world, though with no weather to give.
  const worldwide = (model: Model, change: Partial<Place> = {}): ErrorByHeight => {
    const site = (row: SplitDelay): ModelSite => model.prepare({ ...row.position, ...change });
    const { zenith, mapping } = measure(ascents, site);
    const atGround = rms(
      world,
      (row) => site(row).rangeError(90) - row.delay,
      (row) => areaWeight(row.position),
    );
    return { zenith: zenith.with(0, significant(atGround, 3)), mapping };
  };
  return {
    saastamoinen: worldwide(saastamoinen),
    saastamoinenWithWeather: measure(ascents, (row) => saastamoinen.prepare({ ...row.position, ...row.weather })),
    unb3m: worldwide(unb3m),
    unb3mUndated: worldwide(unb3m, { date: undefined }),
  };
}
