import type { LevelProfile } from "../atmosphere/level-profile.ts";
import type { Metres } from "../atmosphere/units.ts";
import type { Covariance } from "../models/measured-error.ts";
import type { Components } from "../models/model.ts";

/** The heights of a launch: from the shore of the Dead Sea to higher than any station. */
export const GROUND: readonly [Metres, Metres] = [-450, 6000];
/** How far the air is continued under the launch, for an antenna that stands a little lower. */
export const UNDER_LAUNCH: Metres = 100;

/** An ascent that is ready for tracing. Heights are true metres above sea level. */
export interface AscentAir {
  /** From `UNDER_LAUNCH` below the launch to the top of the air. */
  readonly profile: LevelProfile;
  readonly launchHeight: Metres;
  /** Whether the file gives the launch height, so that the query's `groundHeight` is not needed. */
  readonly hasLaunchHeight: boolean;
  /** Whether the level at the ground is missing or lacks a value, so that the launch is taken to be higher up. */
  readonly startsAloft: boolean;
  /** The last level that was measured. */
  readonly top: Metres;
  /** Sentences on how the ascent was read. */
  readonly notes: readonly string[];
  /** What was not measured and adds noticeably to the error, as a sentence. */
  readonly lack: string | undefined;
  /** The two zenith delays. Absent if the ascent has refractivity alone. */
  zenithAt?(height: Metres): Components;
  /** The errors of the zenith delays, at the launch's own place and time. */
  covarianceAt(height: Metres): Covariance;
}

export function showHeight(height: Metres): string {
  return `${Math.round(height)} m`;
}
