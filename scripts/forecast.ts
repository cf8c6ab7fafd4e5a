// Publishes forecasts to the local or the deployed bucket, and adds or removes past days.
import { resolve } from "node:path";
import { Command, CommanderError } from "commander";
import { describeSize, describeSpan, readOptions } from "../src/cli/commands/forecast/common.ts";
import { addFetchFlags, FETCH_FLAGS } from "../src/cli/commands/forecast/download.ts";
import { CommandError, EXIT, messagesOf, tell } from "../src/cli/failure.ts";
import { Flags } from "../src/cli/flags.ts";
import { readKeepDays, removeOldRuns, trimPast } from "../src/forecast/bucket/clean-up.ts";
import { readRuns } from "../src/forecast/bucket/pointer.ts";
import { restorePointer } from "../src/forecast/bucket/repair.ts";
import { ForecastError } from "../src/models/forecast/tiles.ts";
import { counted } from "../src/support/wording.ts";
import { configuredKeepDays, DEFAULT_STATE, openBucket, type Place } from "./forecast/bucket.ts";
import { fetchJob, fileJob, type Job, removeJob } from "./forecast/jobs.ts";

interface Options {
  readonly archive?: boolean;
  readonly remote?: boolean;
  readonly persistTo?: string;
}

/** npm runs a script in the project's folder, and says where it was typed. */
const asTyped = (path: string): string => resolve(process.env.INIT_CWD ?? "", path);

function chooseJob(path: string | undefined, flags: Flags, archive: boolean): Job {
  const [remove] = flags.all("remove");
  const fetchFlag = FETCH_FLAGS.find((name) => flags.all(name).length > 0);
  if (remove !== undefined) {
    if (path !== undefined || archive || fetchFlag)
      throw new CommandError("--remove takes only its day and the bucket.");
    return removeJob(remove);
  }
  if (path === undefined) return fetchJob(flags, archive);
  if (fetchFlag) throw new CommandError(`--${fetchFlag} is for fetching, so it cannot go with a file.`);
  return fileJob(asTyped(path), archive);
}

/** npm keeps a flag that comes before `--`. Going on without it would publish the wrong run, or to the wrong place. */
function refuseFlagsTakenByNpm(): void {
  const names = [...FETCH_FLAGS, "archive", "remove", "remote", "persist-to"];
  const taken = names.find((name) => process.env[`npm_config_${name.replace("-", "_")}`]);
  if (taken) throw new CommandError(`npm took --${taken} for its own. Write it as npm run forecast -- --${taken}.`);
}

function placeOf(remote: boolean, persistTo: string | undefined): Place {
  if (!remote) return { remote, persistTo: persistTo === undefined ? DEFAULT_STATE : asTyped(persistTo) };
  if (persistTo !== undefined) throw new CommandError("--persist-to is for the local bucket, not with --remote.");
  return { remote };
}

async function runIn(place: Place, job: Job, keepDays: number): Promise<void> {
  const { bucket, name, close } = await openBucket(place);
  try {
    if (await restorePointer(bucket)) tell(["Repaired the bucket's pointer, from its copy."]);
    await job(bucket, `${place.remote ? "deployed" : "local"} bucket ${name}`);
    const { expired } = await trimPast(bucket, keepDays);
    if (expired.length > 0) {
      tell([`No longer serving ${counted(expired.length, "run")}, superseded or older than KEEP_DAYS (${keepDays}).`]);
    }
    const removed = await removeOldRuns(bucket);
    if (removed.length > 0) tell([`Removed ${counted(removed.length, "old run")}.`]);
    const runs = await readRuns(bucket);
    const byteLength = runs.reduce((sum, run) => sum + run.byteLength, 0);
    if (runs.length > 1)
      tell([`Its ${runs.length} runs cover ${describeSpan(...runs)}, in ${describeSize({ byteLength })}.`]);
  } finally {
    await close();
  }
}

async function main(): Promise<void> {
  refuseFlagsTakenByNpm();
  const flags = new Flags();
  const program = new Command("npm run forecast --")
    .description(
      "Publishes a forecast file, or else NOAA's newest complete run. With --from and --to it adds past days.",
    )
    .argument("[file]", "From tropo forecast import or fetch. Like a run from --run, it withdraws any later runs.")
    .option("--archive", "Add the file or the --run to the past, until it is removed. The current run stays.")
    .option("--remote", "Publish to the deployed bucket, not to the local one that npm start serves.")
    .option("--persist-to <folder>", "The local bucket's folder, if npm start is given one.")
    .configureOutput({ outputError: (text) => tell([text.replace(/^error: /, "").trimEnd()]) })
    .exitOverride();
  addFetchFlags(program, flags);
  flags.add(program, "--remove <date>", "Remove what --archive or --from added for that day.");
  const { archive = false, remote = false, persistTo } = program.parse().opts<Options>();
  readOptions(flags, [...FETCH_FLAGS, "remove"]);
  const place = placeOf(remote, persistTo);
  const keepDays = readKeepDays(process.env.KEEP_DAYS || configuredKeepDays());
  await runIn(place, chooseJob(program.args[0], flags, archive), keepDays).catch((error: unknown) => {
    if (error instanceof ForecastError || error instanceof CommandError) throw error;
    throw new CommandError(`The bucket failed: ${error instanceof Error ? error.message : error}`);
  });
}

try {
  await main();
} catch (error) {
  if (!(error instanceof CommanderError)) tell(messagesOf(error));
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.ok : EXIT.misuse;
}
