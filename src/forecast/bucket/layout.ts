import { FORECAST_SOURCES, ForecastError, type ForecastRun } from "../../models/forecast/tiles.ts";
import { show } from "../../support/wording.ts";
import { isInstant, isTimeAxis } from "../file/checks.ts";

// What a bucket holds: one immutable forecast file for each run, and a pointer that names the one to serve.

export const POINTER_KEY = "current.json";
export const RUNS_PREFIX = "runs/";
/** The binding cannot list unfinished uploads, so each leaves a note here, by which a later publisher can drop it. */
export const UPLOADS_PREFIX = "runs/uploading/";
const POINTER_VERSION = 1;

/** Whether text from a URL or a pointer has the form of a forecast file's `id`. */
export function isRunId(id: unknown): id is string {
  return typeof id === "string" && /^[0-9a-f]{16,64}$/.test(id);
}

/** `id` comes from the file's content, so a key never holds other bytes, and a tile's URL needs no look-up. */
export function runKey(id: string): string {
  return `${RUNS_PREFIX}${id}.msgpack`;
}

/** What a forecast file's header says of it. */
export interface StoredRun extends ForecastRun {
  readonly id: string;
  readonly formatVersion: number;
  readonly byteLength: number;
}

export interface SupersededRun {
  readonly id: string;
  /** When the pointer stopped naming it, in Unix milliseconds. */
  readonly at: number;
}

export interface Pointer extends StoredRun {
  /** Unix milliseconds. */
  readonly published: number;
  /** Runs that a cached listing may still name. They are noted here so that one write switches and records. */
  readonly superseded: readonly SupersededRun[];
}

/** A pointer that is not damaged, but is beyond this release. */
export class NewerPointerError extends ForecastError {}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) > 0;

const CHECKS: Record<keyof Pointer, (value: unknown) => boolean> = {
  id: isRunId,
  source: (value) => FORECAST_SOURCES.some((source) => source === value),
  run: isInstant,
  times: isTimeAxis,
  formatVersion: isCount,
  byteLength: isCount,
  published: isInstant,
  superseded: (value) => Array.isArray(value) && value.every((entry) => isRunId(entry?.id) && isInstant(entry.at)),
};

/** Leaves out whatever else the object has, such as a header's index of tiles. */
function ownFields({ id, source, run, times, formatVersion, byteLength, published, superseded }: Pointer): Pointer {
  return { id, source, run, times, formatVersion, byteLength, published, superseded };
}

export function writePointer(pointer: Pointer): string {
  return JSON.stringify({ pointerVersion: POINTER_VERSION, ...ownFields(pointer) });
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
  if (value.pointerVersion > POINTER_VERSION) {
    throw new NewerPointerError(
      `The bucket's ${POINTER_KEY} has version ${value.pointerVersion}, but this release reads ${POINTER_VERSION}. Update tropo-delay.`,
    );
  }
  for (const [name, isValid] of Object.entries(CHECKS)) {
    if (!isValid(value[name])) throw damaged(`its ${name} is ${show(value[name])}`);
  }
  return ownFields(value as unknown as Pointer);
}
