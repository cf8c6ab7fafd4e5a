import type { Command } from "commander";
import { GFS_FIELDS } from "../../../forecast/gfs/fields.ts";
import type { FetchOptions, FetchProgress } from "../../../forecast/noaa/fetch-run.ts";
import type { Span } from "../../../forecast/noaa/fetch-span.ts";
import { DEFAULT_SOURCE, DEFAULT_SOURCE_START, RUN_INTERVAL_MS, readSource } from "../../../forecast/noaa/source.ts";
import { DEFAULT_STEPS, readSteps } from "../../../forecast/noaa/steps.ts";
import { readDateText } from "../../../query/text/date.ts";
import { show, toMinute } from "../../../support/wording.ts";
import { CommandError, tell } from "../../failure.ts";
import type { Flags } from "../../flags.ts";
import { CLEAR_LINE, isTerminal } from "../../progress.ts";
import { readImportOptions, withForceHint } from "./common.ts";

// The flags and the progress of a download from NOAA, for `tropo forecast fetch` and `npm run forecast`.

export const FETCH_FLAGS = ["run", "steps", "from", "to", "source", "pattern", "force"] as const;
export const FORCE_HELP = "Take a run even if its weather is not plausible.";

export function addFetchFlags(command: Command, flags: Flags): void {
  const add = (flag: string, help: string): void => flags.add(command, flag, help);
  add("--run <date>", "When the run began, such as 2026-12-20T06:00Z. Default: the newest complete one.");
  add("--steps <axis>", `Hours into the run, as start:stop:step or a list. Default ${DEFAULT_STEPS}.`);
  add("--from <date>", "In place of one run, cover the past from this date, with the first steps of each run.");
  add("--to <date>", "The end of that period. A date with no time of day means the end of the day.");
  add("--source <url>", `The folder above gfs.YYYYMMDD. Default ${DEFAULT_SOURCE}.`);
  add("--pattern <path>", "A file's path below the source, with {date}, {hour} and {step}. Default: NOAA's paths.");
  add("--force", FORCE_HELP);
}

function readInstant(flag: string, text: string): number {
  const instant = readDateText(text.trim());
  if (typeof instant === "string") throw new CommandError(`${flag} is ${show(text)}, ${instant}.`);
  return instant;
}

function readRun(text: string): number {
  const run = readInstant("--run", text);
  if (run % RUN_INTERVAL_MS === 0) return run;
  throw new CommandError(`--run is ${show(text)}, but runs begin at 00:00, 06:00, 12:00 and 18:00 UTC.`);
}

function readSpan(flags: Flags): Span | undefined {
  const [[fromText], [toText]] = [flags.all("from"), flags.all("to")];
  if (fromText === undefined && toText === undefined) return undefined;
  if (fromText === undefined || toText === undefined) throw new CommandError("Give --from and --to together.");
  const stray = ["run", "steps"].find((name) => flags.all(name).length > 0);
  if (stray) throw new CommandError(`--${stray} is for a single run, so it cannot go with --from and --to.`);
  const from = readInstant("--from", fromText);
  // Only a date that has no time of day can be given one.
  const endOfDay = readDateText(`${toText.trim()}T24:00`);
  const to = typeof endOfDay === "number" ? endOfDay : readInstant("--to", toText);
  if (to < from || (to === from && to === endOfDay)) {
    throw new CommandError(`--to is ${show(toText)}, which is before --from.`);
  }
  if (from < DEFAULT_SOURCE_START && flags.all("source").length === 0) {
    throw new CommandError(
      `--from is ${show(fromText)}, but NOAA's archive starts at ${toMinute(DEFAULT_SOURCE_START)}.`,
    );
  }
  return { from, to };
}

/** With a `span`, the download is of that, and not of one run. */
export function readFetchFlags(flags: Flags): FetchOptions & { readonly span: Span | undefined } {
  const [[run], [steps = DEFAULT_STEPS]] = [flags.all("run"), flags.all("steps")];
  const [[source = DEFAULT_SOURCE], [pattern]] = [flags.all("source"), flags.all("pattern")];
  return {
    span: readSpan(flags),
    run: run === undefined ? undefined : readRun(run),
    steps: readSteps(steps, "--steps"),
    source: readSource(source, pattern),
    ...readImportOptions(flags),
  };
}

type Listeners = Pick<FetchOptions, "onProgress" | "onRetry" | "onNotice">;

function describe({ run, fields, totalFields, bytes }: FetchProgress): string {
  return `GFS run ${toMinute(run)}: ${fields} of ${totalFields} fields, ${(bytes / 1e6).toFixed(1)} MB`;
}

/** A terminal gets one line that changes. A download takes minutes, so a log gets a line too, for each step. */
export async function withProgress<T>(download: (listeners: Listeners) => Promise<T>): Promise<T> {
  const live = isTerminal();
  const rewrite = (line: string): unknown => live && process.stderr.write(CLEAR_LINE + line);
  const onNotice = (text: string): void => {
    rewrite("");
    tell([text]);
  };
  let lastReason = "";
  try {
    return await download({
      onNotice,
      onProgress(progress) {
        rewrite(describe(progress));
        if (!live && progress.fields % GFS_FIELDS.length === 0) tell([describe(progress)]);
      },
      onRetry(reason, waitMs) {
        // Six connections often meet the same fault.
        if (reason !== lastReason) onNotice(`${reason} Trying again in ${Math.ceil(waitMs / 1000)} s.`);
        lastReason = reason;
      },
    });
  } catch (error) {
    throw withForceHint(error);
  } finally {
    rewrite("");
  }
}
