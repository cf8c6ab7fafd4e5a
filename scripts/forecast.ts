// Publishes a forecast file, or NOAA's newest run, to the local or the deployed bucket.
import { resolve } from "node:path";
import { Command, CommanderError } from "commander";
import { describeSize, describeSpan } from "../src/cli/commands/forecast/describe.ts";
import { addFetchFlags, FETCH_FLAGS, readFetchFlags } from "../src/cli/commands/forecast/fetch-flags.ts";
import { withProgress } from "../src/cli/commands/forecast/fetch-progress.ts";
import { reading } from "../src/cli/commands/forecast/files.ts";
import { readOptions } from "../src/cli/commands/forecast/options.ts";
import { CommandError, EXIT, messagesOf, tell } from "../src/cli/failure.ts";
import { Flags } from "../src/cli/flags.ts";
import { counted } from "../src/cli/layout.ts";
import type { Bucket } from "../src/forecast/bucket/bucket.ts";
import { removeOldRuns } from "../src/forecast/bucket/clean-up.ts";
import { type Publication, publish } from "../src/forecast/bucket/publish.ts";
import { publishFromNoaa } from "../src/forecast/bucket/publish-from-noaa.ts";
import { ForecastFile } from "../src/forecast/file/forecast-file.ts";
import { ForecastError } from "../src/models/forecast/tiles.ts";
import { toMinute } from "../src/support/wording.ts";
import { DEFAULT_STATE, openBucket, type Place } from "./forecast/bucket.ts";

type Job = (bucket: Bucket) => Promise<Publication>;

/** npm runs a script in the project's folder, and says where it was typed. */
const asTyped = (path: string): string => resolve(process.env.INIT_CWD ?? "", path);

function fileJob(path: string, flags: Flags): Job {
  const stray = FETCH_FLAGS.find((name) => flags.all(name).length > 0);
  if (stray) throw new CommandError(`--${stray} is for fetching, so it cannot go with a file.`);
  const { header, bytes } = reading(asTyped(path), ({ read, size }) => {
    // The header is checked before memory is taken. One copy is then verified and sent, in case the file changes.
    const bytes = new Uint8Array(read(0, new ForecastFile(read, size).header.byteLength));
    const file = new ForecastFile((offset, length) => bytes.subarray(offset, offset + length), bytes.length);
    file.verify();
    return { header: file.header, bytes };
  });
  tell([`${path} is intact. Storing its ${describeSize(header)}.`]);
  return (bucket) => publish(bucket, { header, parts: [bytes] }, { byHand: true });
}

function fetchJob(flags: Flags): Job {
  const options = readFetchFlags(flags);
  return (bucket) => withProgress((listeners) => publishFromNoaa(bucket, { ...options, ...listeners }));
}

/** npm keeps a flag that comes before `--`. Going on without it would publish the wrong run, or to the wrong place. */
function refuseFlagsTakenByNpm(): void {
  const names = [...FETCH_FLAGS, "remote", "persist-to"];
  const taken = names.find((name) => process.env[`npm_config_${name.replace("-", "_")}`]);
  if (taken) throw new CommandError(`npm took --${taken} for its own. Write it as npm run forecast -- --${taken}.`);
}

function placeOf(remote: boolean, persistTo: string | undefined): Place {
  if (!remote) return { remote, persistTo: persistTo === undefined ? DEFAULT_STATE : asTyped(persistTo) };
  if (persistTo !== undefined) throw new CommandError("--persist-to is for the local bucket, not with --remote.");
  return { remote };
}

async function runIn(place: Place, job: Job): Promise<void> {
  const { bucket, name, close } = await openBucket(place);
  try {
    const { published, serving } = await job(bucket);
    const where = `${place.remote ? "deployed" : "local"} bucket ${name}`;
    const what = `${serving.source} run ${toMinute(serving.run)}, covering ${describeSpan(serving)}`;
    tell([published ? `Published to the ${where}: ${what}.` : `Nothing newer to publish. The ${where} has ${what}.`]);
    const removed = await removeOldRuns(bucket);
    if (removed.length > 0) tell([`Removed ${counted(removed.length, "old run")}.`]);
  } finally {
    await close();
  }
}

async function main(): Promise<void> {
  refuseFlagsTakenByNpm();
  const flags = new Flags();
  const program = new Command("npm run forecast --")
    .description("Publishes a forecast file, or else NOAA's newest complete run, and removes old runs.")
    .argument(
      "[file]",
      "From tropo forecast import or fetch. It replaces whatever is served, as does a run from --run.",
    )
    .option("--remote", "Publish to the deployed bucket, not to the local one that npm start serves.")
    .option("--persist-to <folder>", "The local bucket's folder, if npm start is given one.")
    .configureOutput({ outputError: (text) => tell([text.replace(/^error: /, "").trimEnd()]) })
    .exitOverride();
  addFetchFlags(program, flags);
  const { remote = false, persistTo } = program.parse().opts<{ remote?: boolean; persistTo?: string }>();
  readOptions(flags, FETCH_FLAGS);
  const place = placeOf(remote, persistTo);
  const job = program.args.length > 0 ? fileJob(program.args[0], flags) : fetchJob(flags);
  await runIn(place, job).catch((error: unknown) => {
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
