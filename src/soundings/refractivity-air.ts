// A table of refractivity against height. docs/profile.md has the rules, and says which errors are measured.
import { geometricHeight, relativeGravity } from "../atmosphere/air-column.ts";
import { LevelProfile, type RefractivityLevel, TOP_OF_AIR } from "../atmosphere/level-profile.ts";
import { PIVOT_HEIGHT, UPPER_DECAY } from "../atmosphere/profiles.ts";
import type { Metres, NUnits } from "../atmosphere/units.ts";
import { cosTwiceLatitude } from "../atmosphere/zenith.ts";
import type { Covariance } from "../models/measured-error.ts";
import { counted, show } from "../support/wording.ts";
import { type AscentAir, GROUND, showHeight, UNDER_LAUNCH } from "./ascent-air.ts";
import { fromTheGroundUp } from "./order.ts";
import { type Ascent, soundingError } from "./sounding.ts";

interface Entry extends RefractivityLevel {
  readonly line: number;
}

const MIN_LEVELS = 3;
const LOWEST_TOP: Metres = 5000;
const MIN_DEPTH: Metres = 2000;
/** Levels may share a height once it is rounded, but their refractivities are then closer than this. */
const REPEAT_SLACK: NUnits = 10;
/** Above this, a table is in the stratosphere at every latitude, and its own decay says how it goes on. */
const STRATOSPHERE: Metres = 20_000;
/** The depth over which that decay is taken, and the scale heights that it is kept between. */
const DECAY_DEPTH: Metres = 5000;
const SCALE_HEIGHTS: readonly [Metres, Metres] = [5000, 9000];
/** Of the refractivity in the troposphere. */
const LOWER_SCALE_HEIGHT: Metres = 8300;

/** Shares of the delay: what a sonde's errors come to in all, and the error of what is assumed above the top. */
const MEASUREMENT_ERROR = 0.003;
const CONTINUATION_ERROR = 0.08;
/** A table that ends lower gets a warning. */
const USUAL_TOP: Metres = 25_000;

function entryName({ line, height }: Entry): string {
  return `line ${line} (${showHeight(height)})`;
}

/** Within a factor of three of ITU-R P.453's reference profile, as far up as that is a guide. */
function isPossible({ height, hydrostatic: refractivity }: Entry): boolean {
  const usual = 315 * Math.exp(-Math.min(height, STRATOSPHERE) / 7350);
  return refractivity <= Math.min(3 * usual, 550) && refractivity >= (height < STRATOSPHERE ? usual / 3 : 0);
}

function merge(first: Entry, repeat: Entry): Entry {
  if (Math.abs(first.hydrostatic - repeat.hydrostatic) <= REPEAT_SLACK) return first;
  const both = `a refractivity of ${show(repeat.hydrostatic)} in place of ${show(first.hydrostatic)}`;
  throw soundingError(`The level on ${entryName(repeat)} repeats line ${first.line}, but with ${both}.`);
}

function usableEntries(ascent: Ascent, gravity: number, notes: string[]): Entry[] {
  const levels = ascent.levels();
  const all: Entry[] = [];
  for (const { line, height, refractivity } of levels) {
    if (height === undefined || refractivity === undefined) continue;
    const trueHeight = ascent.geopotential ? geometricHeight(height, gravity) : height;
    all.push({ line, height: trueHeight, hydrostatic: refractivity, wet: 0 });
  }
  if (all.length === 0) throw soundingError("No level has both a height and a refractivity.");
  if (all.length < levels.length) {
    notes.push(`Left out ${counted(levels.length - all.length, "level")} with no height or no refractivity.`);
  }

  const ordered = fromTheGroundUp(all, ({ height }) => height, merge, notes);
  const [launch, last] = [ordered[0], ordered[ordered.length - 1]];
  if (!(launch.height >= GROUND[0] && launch.height <= GROUND[1])) {
    throw soundingError(`The lowest level, on ${entryName(launch)}, is at a height that no ground has.`);
  }
  // The length is checked first, since heights in kilometres would make a level seem impossible.
  const tooShort = (top: Entry, count: number): boolean =>
    top.height < Math.max(LOWEST_TOP, launch.height + MIN_DEPTH) || count < MIN_LEVELS;
  const refuseShort = (top: Entry): never => {
    const needs = `It needs ${MIN_LEVELS} levels or more, and must reach ${LOWEST_TOP} m and ${MIN_DEPTH} m above the first`;
    const unit = top.height < 200 ? " If the heights are in kilometres, name the column height_km." : "";
    throw soundingError(`The table is too short: it ends on ${entryName(top)}. ${needs}.${unit}`);
  };
  if (tooShort(last, ordered.length)) refuseShort(last);
  const impossible = ordered.find((entry) => !isPossible(entry));
  if (impossible) {
    const value = `a refractivity of ${show(impossible.hydrostatic)} N units there`;
    throw soundingError(`The level on ${entryName(impossible)} is impossible: no air has ${value}.`);
  }
  // High up, a refractivity may have been rounded to 0.
  const end = ordered.findIndex(({ height, hydrostatic }) => hydrostatic < 1e-9 || height >= TOP_OF_AIR);
  const entries = end < 0 ? ordered : ordered.slice(0, end);
  const top = entries[entries.length - 1];
  return tooShort(top, entries.length) ? refuseShort(top) : entries;
}

function decayed(from: RefractivityLevel, height: Metres, scaleHeight: Metres): RefractivityLevel {
  return { height, hydrostatic: from.hydrostatic * Math.exp((from.height - height) / scaleHeight), wet: 0 };
}

/** Levels above the top: at the table's own rate if it ends in the stratosphere, and else as the CRPL atmosphere falls. */
function continuation(entries: readonly Entry[]): RefractivityLevel[] {
  const last = entries[entries.length - 1];
  if (last.height >= STRATOSPHERE) {
    const under = new LevelProfile(entries).refractivity(last.height - DECAY_DEPTH);
    const decay = Math.log(under / last.hydrostatic) / DECAY_DEPTH;
    return [decayed(last, TOP_OF_AIR, 1 / Math.min(Math.max(decay, 1 / SCALE_HEIGHTS[1]), 1 / SCALE_HEIGHTS[0]))];
  }
  const lower = last.height < PIVOT_HEIGHT ? [decayed(last, PIVOT_HEIGHT, LOWER_SCALE_HEIGHT)] : [];
  return [...lower, decayed(lower[0] ?? last, TOP_OF_AIR, 1 / UPPER_DECAY)];
}

/** @throws QueryError that names the level, if the table is impossible or too short. */
export function refractivityAir(ascent: Ascent): AscentAir {
  const cos2Latitude = cosTwiceLatitude(ascent.latitude ?? 45);
  const remarks: string[] = [];
  const entries = usableEntries(ascent, relativeGravity(cos2Latitude), remarks);
  const launchHeight = entries[0].height;
  const top = entries[entries.length - 1].height;
  const under = decayed(entries[0], launchHeight - UNDER_LAUNCH, LOWER_SCALE_HEIGHT);
  const profile = new LevelProfile([under, ...entries, ...continuation(entries)]);
  const span = `from ${showHeight(launchHeight)} to ${showHeight(top)}`;
  return {
    profile,
    launchHeight,
    hasLaunchHeight: true,
    startsAloft: ascent
      .levels()
      .some(({ height = Number.NaN, refractivity }) => refractivity === undefined && height < launchHeight),
    top,
    notes: [`Used ${counted(entries.length, "level")} of refractivity, ${span}.`, ...remarks],
    lack: top < USUAL_TOP ? `The table ends at ${showHeight(top)}.` : undefined,
    covarianceAt(height: Metres): Covariance {
      const measured = MEASUREMENT_ERROR * profile.at(height).hydrostaticDelay;
      // The error of the assumed scale height grows with each one that lies between the top and the antenna.
      const climb = Math.max(height - top, 0) * UPPER_DECAY;
      const continued = CONTINUATION_ERROR * (1 + climb) * profile.at(Math.max(height, top)).hydrostaticDelay;
      return { hydrostatic: measured ** 2 + continued ** 2, wet: 0, cross: 0 };
    },
  };
}
