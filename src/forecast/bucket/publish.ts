import { sameArea } from "../../models/forecast/area.ts";
import type { ForecastRun } from "../../models/forecast/tiles.ts";
import type { Bucket } from "./bucket.ts";
import { endOf, isArchived, type Pointer, type StoredRun, startOf } from "./layout.ts";
import { changeRuns, readState } from "./pointer.ts";
import { type EncodedRun, storeRun } from "./upload.ts";

type Timing = Pick<ForecastRun, "run" | "times">;

export interface PublishOptions {
  /** An operator chose these runs, so they replace even newer ones. */
  readonly byHand?: boolean;
  /** The id of the current run, if it was found to be damaged. Any run may replace it. */
  readonly damaged?: string | undefined;
  readonly now?: () => number;
}

export interface Publication {
  /** False if the current run had to stay. */
  readonly published: boolean;
  readonly serving: Pointer;
}

/** Whether a run began later than another and ends no sooner, or is the same run carried further. */
export function improvesOn(run: Timing, served: Timing): boolean {
  return run.run === served.run ? endOf(run) > endOf(served) : run.run > served.run && endOf(run) >= endOf(served);
}

/** Whether the schedule must leave the current run in place. It takes no account of archived and regional runs. */
export function mustStay(current: StoredRun | undefined, run: Timing, damaged: string | undefined): boolean {
  if (!current || current.area || isArchived(current) || current.id === damaged) return false;
  return !improvesOn(run, current);
}

/** A run replaces those of its area that start with it or later. An operator's global run withdraws later regional ones too. */
function withdraws(run: StoredRun, listed: StoredRun, byHand: boolean): boolean {
  if (isArchived(listed)) return false;
  if (sameArea(run.area, listed.area)) return startOf(listed) >= startOf(run);
  return byHand && !run.area && startOf(listed) > startOf(run);
}

/**
 * Stores runs and then lists them, beside the earlier ones. Until the pointer's one write, readers see the last list, so
 * a failure at any moment leaves that serving. Of publishers that overlap, the one with the newest run wins.
 * @param runs At least one, oldest first.
 */
export async function publish(
  bucket: Bucket,
  runs: EncodedRun | readonly EncodedRun[],
  { byHand = false, damaged, now }: PublishOptions = {},
): Promise<Publication> {
  const files = [runs].flat();
  const newest = files[files.length - 1].header;
  const isRefused = (current: StoredRun | undefined): boolean => !byHand && mustStay(current, newest, damaged);

  const before = (await readState(bucket)).pointer;
  if (before && isRefused(before)) return { published: false, serving: before };
  const stored: StoredRun[] = [];
  // Even if a file is there: that repairs a damaged one, and renews its date, so that no clean-up takes it.
  for (const file of files) stored.push(await storeRun(bucket, file));

  const { changed, pointer } = await changeRuns(
    bucket,
    (listed) => {
      if (isRefused(listed.at(-1))) return undefined;
      return [...listed.filter((old) => !stored.some((run) => withdraws(run, old, byHand))), ...stored];
    },
    now,
  );
  return { published: changed, serving: pointer as Pointer };
}
