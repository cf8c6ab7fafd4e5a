import type { Command } from "commander";
import type { FetchOptions } from "../../../forecast/noaa/fetch-run.ts";
import { DEFAULT_SOURCE, RUN_INTERVAL_MS, readSource } from "../../../forecast/noaa/source.ts";
import { DEFAULT_STEPS, readSteps } from "../../../forecast/noaa/steps.ts";
import { readDateText } from "../../../query/text/date.ts";
import { show } from "../../../support/wording.ts";
import { CommandError } from "../../failure.ts";
import type { Flags } from "../../flags.ts";

// Shared by `tropo forecast fetch` and `npm run forecast`.

export const FETCH_FLAGS = ["run", "steps", "source", "pattern"] as const;

export function addFetchFlags(command: Command, flags: Flags): void {
  flags.add(
    command,
    "--run <date>",
    "When the run began, such as 2026-12-20T06:00Z. Default: the newest complete one.",
  );
  flags.add(command, "--steps <axis>", `Hours into the run, as start:stop:step or a list. Default ${DEFAULT_STEPS}.`);
  flags.add(command, "--source <url>", `The folder above gfs.YYYYMMDD. Default ${DEFAULT_SOURCE}.`);
  flags.add(
    command,
    "--pattern <path>",
    "A file's path below the source, with {date}, {hour} and {step}. Default: those of GFS v16 and v17.",
  );
}

function readRun(text: string): number {
  const run = readDateText(text.trim());
  if (typeof run === "number" && run % RUN_INTERVAL_MS === 0) return run;
  const why = typeof run === "string" ? run : "but runs begin at 00:00, 06:00, 12:00 and 18:00 UTC";
  throw new CommandError(`--run is ${show(text)}, ${why}.`);
}

export function readFetchFlags(flags: Flags): FetchOptions {
  const [run, steps = DEFAULT_STEPS, source = DEFAULT_SOURCE, pattern] = FETCH_FLAGS.map((name) =>
    flags.all(name).at(0),
  );
  return {
    run: run === undefined ? undefined : readRun(run),
    steps: readSteps(steps, "--steps"),
    source: readSource(source, pattern),
  };
}
