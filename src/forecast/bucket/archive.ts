// Past days that stay in the bucket until they are removed, whatever KEEP_DAYS says.
import { sameArea } from "../../models/forecast/area.ts";
import { ForecastError, type ForecastRun, iso } from "../../models/forecast/tiles.ts";
import { encodeForecast } from "../file/write.ts";
import { fetchSpan, type SpanOptions } from "../noaa/fetch-span.ts";
import { RUN_INTERVAL_MS } from "../noaa/source.ts";
import type { Bucket } from "./bucket.ts";
import { DAY_MS, endOf, isArchived, type StoredRun, startOf } from "./layout.ts";
import { changeRuns, readRuns } from "./pointer.ts";
import { type EncodedRun, storeRun, storeSteps } from "./upload.ts";

export interface Archived {
  readonly added: readonly StoredRun[];
  /** How many runs were left out, because they start within the current run and would cut its forecast short. */
  readonly leftOut: number;
}

export const dayOf = (time: number): number => Math.floor(time / DAY_MS) * DAY_MS;
export const describeDay = (day: number): string => iso(day).slice(0, "2026-12-20".length);

/** An edge is the step or two that a day needs from the day before or after it. */
const isEdge = (run: StoredRun): boolean => isArchived(run) && run.archivedFor !== dayOf(startOf(run));

const spans = (outer: ForecastRun, inner: ForecastRun): boolean =>
  startOf(outer) <= startOf(inner) && endOf(outer) >= endOf(inner);

function isInCurrent(time: number, listed: readonly StoredRun[]): boolean {
  const current = listed.at(-1);
  return !!current && !isArchived(current) && time >= startOf(current) && time <= endOf(current);
}

/** A run takes the place of an archived one with the same start and area. An edge gives way to any run that spans it. */
function withArchived(listed: readonly StoredRun[], run: StoredRun): StoredRun[] {
  const isRival = (other: StoredRun): boolean => isArchived(other) && sameArea(other.area, run.area);
  if (isEdge(run) && listed.some((other) => isRival(other) && !isEdge(other) && spans(other, run))) return [...listed];
  const isReplaced = (other: StoredRun): boolean =>
    isRival(other) && (startOf(other) === startOf(run) || (isEdge(other) && spans(run, other)));
  return [...listed.filter((other) => !isReplaced(other)), run];
}

/** The day for which one of a file's runs is added: that of its start, unless it is an edge of the file. */
function dayInFile(runs: readonly ForecastRun[], at: number): number {
  const run = runs[at];
  const inner = at === 0 ? runs[1] : at === runs.length - 1 ? runs[at - 1] : undefined;
  const isShort = endOf(run) - startOf(run) < RUN_INTERVAL_MS;
  const isAtEdge = runs.length > 2 && inner && isShort && Math.abs(startOf(inner) - startOf(run)) <= RUN_INTERVAL_MS;
  return dayOf(startOf(isAtEdge ? inner : run));
}

/** Adds a file's runs, which are in order of time, in one write of the pointer. */
export async function archive(bucket: Bucket, files: readonly EncodedRun[]): Promise<Archived> {
  const listed = await readRuns(bucket);
  const headers = files.map(({ header }) => header);
  const added: StoredRun[] = [];
  for (const [at, file] of files.entries()) {
    if (isInCurrent(startOf(file.header), listed)) continue;
    added.push({ ...(await storeRun(bucket, file)), archivedFor: dayInFile(headers, at) });
  }
  if (added.length > 0) await changeRuns(bucket, (runs) => added.reduce(withArchived, runs));
  return { added, leftOut: files.length - added.length };
}

/** Adds NOAA's runs for a span. Each is listed as it arrives, and those that the archive has are not downloaded. */
export async function archiveFromNoaa(bucket: Bucket, options: SpanOptions): Promise<Archived> {
  const listed = await readRuns(bucket);
  const [firstDay, lastDay] = [dayOf(options.from), dayOf(Math.max(options.from, options.to - 1))];
  const dayFor = (start: number): number => Math.min(Math.max(dayOf(start), firstDay), lastDay);
  const leftOut = new Set<number>();
  const has = (run: number, times: readonly number[]): boolean => {
    if (isInCurrent(times[0], listed)) leftOut.add(run);
    // An edge of another day would go with that day, so it does not do for its own.
    const edgeWillDo = dayFor(times[0]) !== dayOf(times[0]);
    const holds = (stored: StoredRun): boolean =>
      stored.source === "gfs" &&
      stored.run === run &&
      !stored.area &&
      times.every((time) => stored.times.includes(time));
    return leftOut.has(run) || listed.some((old) => isArchived(old) && holds(old) && (edgeWillDo || !isEdge(old)));
  };
  const added = new Map<number, StoredRun>();
  for await (const delays of fetchSpan({ ...options, has })) {
    const stored = await storeRun(bucket, encodeForecast(delays));
    const run = { ...stored, archivedFor: dayFor(startOf(stored)) };
    await changeRuns(bucket, (runs) => withArchived(runs, run));
    added.set(run.run, run);
  }
  return { added: [...added.values()], leftOut: leftOut.size };
}

function nothingAdded(day: number, archived: readonly StoredRun[]): ForecastError {
  const over = archived.find((run) => !isEdge(run) && startOf(run) < day && endOf(run) > day);
  const advice =
    over?.archivedFor === undefined
      ? "Only what --archive or --from added can be removed. Other runs go after KEEP_DAYS."
      : `The run that covers it was added for ${describeDay(over.archivedFor)}.`;
  return new ForecastError(`Nothing was added for ${describeDay(day)}. ${advice}`);
}

/**
 * The one step of a day that the archived day next to it needs. Between two archived days there is none, since steps at
 * both ends would be joined, and the day would still be answered.
 */
async function edgeLeftBy(bucket: Bucket, day: number, archived: readonly StoredRun[]): Promise<StoredRun[]> {
  const neighbours = [day - DAY_MS, day + DAY_MS].filter((other) => archived.some((run) => run.archivedFor === other));
  if (neighbours.length !== 1) return [];
  const [archivedFor] = neighbours;
  const isWanted = (time: number): boolean =>
    archivedFor < day ? time === day : time >= archivedFor - RUN_INTERVAL_MS && time < archivedFor;
  const run = archived.filter((run) => dayOf(startOf(run)) === day && run.times.some(isWanted)).at(-1);
  try {
    return run ? [{ ...(await storeSteps(bucket, run, run.times.filter(isWanted).slice(-1))), archivedFor }] : [];
  } catch (error) {
    // A damaged day must be removable too.
    if (error instanceof ForecastError) return [];
    throw error;
  }
}

/**
 * Removes what was added for a UTC day, and gives how many runs that was.
 * @throws ForecastError if nothing was.
 */
export async function removeDay(bucket: Bucket, day: number): Promise<number> {
  const archived = (await readRuns(bucket)).filter(isArchived);
  if (!archived.some((run) => run.archivedFor === day)) throw nothingAdded(day, archived);
  const goes = (run: StoredRun): boolean => run.archivedFor === day || (isArchived(run) && dayOf(startOf(run)) === day);
  const edges = await edgeLeftBy(bucket, day, archived);
  await changeRuns(bucket, (runs) => [...runs.filter((run) => !goes(run)), ...edges]);
  return archived.filter(goes).length;
}
