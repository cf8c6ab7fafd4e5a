import { ForecastError, type ForecastRun } from "../../models/forecast/tiles.ts";
import { isMap } from "../../support/messagepack-map.ts";
import { show } from "../../support/wording.ts";
import { hasTraits, isArea, isInstant, isSourceName, isSpacing, isTimeAxis } from "../file/checks.ts";

// What a bucket holds: one immutable forecast file for each run, and a pointer that lists the runs to serve.

export const POINTER_KEY = "current.json";
/** A copy of a pointer that lists several runs, so that the past outlives damage to the pointer. */
export const POINTER_COPY_KEY = "current.copy.json";
export const RUNS_PREFIX = "runs/";
/** The binding cannot list unfinished uploads, so each leaves a note here, by which a later publisher can drop it. */
export const UPLOADS_PREFIX = "runs/uploading/";
const NEWEST_POINTER_VERSION = 2;

export const HOUR_MS = 3_600_000;
export const DAY_MS = 24 * HOUR_MS;

/** Whether text from a URL or a pointer has the form of a forecast file's `id`. */
export function isRunId(id: unknown): id is string {
  return typeof id === "string" && /^[0-9a-f]{16,64}$/.test(id);
}

/** `id` comes from the file's content, so a key never holds other bytes, and a tile's URL needs no look-up. */
export function runKey(id: string): string {
  return `${RUNS_PREFIX}${id}.msgpack`;
}

/** One file of one run. */
export interface StoredRun extends ForecastRun {
  readonly id: string;
  readonly formatVersion: number;
  readonly byteLength: number;
  /** Degrees between its nodes. */
  readonly spacing?: number | undefined;
  /** R2's, when the file was last known to be intact. Any write to the object changes it. */
  readonly etag?: string | undefined;
  /** For a run that stays until it is removed: the start of the UTC day for which it was added. */
  readonly archivedFor?: number | undefined;
}

export interface SupersededRun {
  readonly id: string;
  /** When the pointer stopped listing it, in Unix milliseconds. */
  readonly at: number;
}

/** Its own members describe the current run. */
export interface Pointer extends StoredRun {
  /** When the current run was published, in Unix milliseconds. */
  readonly published: number;
  /** Runs that a cached listing may still name. They are noted here so that one write switches and records. */
  readonly superseded: readonly SupersededRun[];
  /** The other runs that are served. */
  readonly others?: readonly StoredRun[] | undefined;
}

/** A pointer that is not damaged, but is beyond this release. */
export class NewerPointerError extends ForecastError {}

export const startOf = ({ times }: Pick<ForecastRun, "times">): number => times[0];
export const endOf = ({ times }: Pick<ForecastRun, "times">): number => times[times.length - 1];
export const isArchived = ({ archivedFor }: StoredRun): boolean => archivedFor !== undefined;

type Check = (value: unknown) => boolean;

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) > 0;
const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined || check(value);

/** In the order in which they are written. */
const RUN_CHECKS: Record<keyof StoredRun, Check> = {
  id: isRunId,
  source: isSourceName,
  run: isInstant,
  times: isTimeAxis,
  formatVersion: isCount,
  byteLength: isCount,
  spacing: optional(isSpacing),
  area: optional(isArea),
  traits: optional(hasTraits),
  etag: optional((etag) => typeof etag === "string"),
  archivedFor: optional(isInstant),
};

const isRun: Check = (run) => isMap(run) && Object.entries(RUN_CHECKS).every(([name, check]) => check(run[name]));

const POINTER_CHECKS: Record<keyof Pointer, Check> = {
  ...RUN_CHECKS,
  published: isInstant,
  superseded: (value) => Array.isArray(value) && value.every((entry) => isRunId(entry?.id) && isInstant(entry.at)),
  others: optional((value) => Array.isArray(value) && value.every(isRun)),
};

/** Leaves out whatever else the object has, such as a header's index of tiles. */
function membersOf<T>(value: T, checks: Record<keyof T, Check>): T {
  const names = Object.keys(checks) as (keyof T)[];
  return Object.fromEntries(names.flatMap((name) => (value[name] === undefined ? [] : [[name, value[name]]]))) as T;
}

export function storedRunOf(run: StoredRun): StoredRun {
  return membersOf(run, RUN_CHECKS);
}

/** All that it lists. The current run is last, so it wins a tie. */
export function runsOf(pointer: Pointer | undefined): StoredRun[] {
  return pointer ? [...(pointer.others ?? []), storedRunOf(pointer)] : [];
}

/**
 * A release that knows only version 1 serves the current run of such a pointer, and its publisher deletes the others.
 * Version 2 stops that release where it could not read the current run, or would delete an archive.
 */
function versionOf(pointer: Pointer): number {
  return pointer.formatVersion > 1 || runsOf(pointer).some(isArchived) ? 2 : 1;
}

export function writePointer(pointer: Pointer): string {
  return JSON.stringify({ pointerVersion: versionOf(pointer), ...membersOf(pointer, POINTER_CHECKS) });
}

/** @throws ForecastError if the text is damaged, or was written for a newer release. */
export function readPointer(text: string): Pointer {
  const damaged = (why: string): Error => new ForecastError(`The bucket's ${POINTER_KEY} is damaged: ${why}.`);
  let value: Record<string, unknown> | null;
  try {
    value = JSON.parse(text);
  } catch {
    throw damaged("it is not JSON");
  }
  if (!isCount(value?.pointerVersion)) throw damaged("it has no pointerVersion");
  if (value.pointerVersion > NEWEST_POINTER_VERSION) {
    throw new NewerPointerError(
      `The bucket's ${POINTER_KEY} has version ${value.pointerVersion}, but this release reads up to ${NEWEST_POINTER_VERSION}. Update tropo-delay.`,
    );
  }
  for (const [name, isValid] of Object.entries(POINTER_CHECKS)) {
    if (!isValid(value[name])) throw damaged(`its ${name} is ${show(value[name])}`);
  }
  return membersOf(value as unknown as Pointer, POINTER_CHECKS);
}
