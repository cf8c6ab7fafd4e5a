// What `npm run forecast` can do to a bucket. Each job checks its input first, so that bad input opens no bucket.
import { describeSize, describeSpan } from "../../src/cli/commands/forecast/common.ts";
import { readFetchFlags, withProgress } from "../../src/cli/commands/forecast/download.ts";
import { CommandError, tell } from "../../src/cli/failure.ts";
import type { Flags } from "../../src/cli/flags.ts";
import { cutShortNotices } from "../../src/cli/forecast-input.ts";
import { about, RangeReader } from "../../src/cli/io/range-reader.ts";
import {
  type Archived,
  archive,
  archiveFromNoaa,
  dayOf,
  describeDay,
  removeDay,
} from "../../src/forecast/bucket/archive.ts";
import type { Bucket } from "../../src/forecast/bucket/bucket.ts";
import { readRuns } from "../../src/forecast/bucket/pointer.ts";
import { publish } from "../../src/forecast/bucket/publish.ts";
import { publishFromNoaa, type Update, whyHeld } from "../../src/forecast/bucket/publish-from-noaa.ts";
import { repairPast } from "../../src/forecast/bucket/repair.ts";
import type { EncodedRun } from "../../src/forecast/bucket/upload.ts";
import { Catalogue } from "../../src/forecast/catalogue/catalogue.ts";
import { ForecastFile } from "../../src/forecast/file/forecast-file.ts";
import { encodeForecast } from "../../src/forecast/file/write.ts";
import { type FetchOptions, fetchRun } from "../../src/forecast/noaa/fetch-run.ts";
import { sameArea } from "../../src/models/forecast/area.ts";
import { readDateText } from "../../src/query/text/date.ts";
import { counted, show, toMinute } from "../../src/support/wording.ts";

/** `where` names the bucket in messages. */
export type Job = (bucket: Bucket, where: string) => Promise<void>;

function tellPublished({ published, serving, repaired, held }: Update, where: string): void {
  const what = `${serving.source} run ${toMinute(serving.run)}, covering ${describeSpan(serving)}`;
  if (repaired) tell([`Repaired the ${where}, whose run was damaged. ${repaired}`]);
  if (published) tell([`Published to the ${where}: ${what}.`]);
  else tell([`Nothing ${held ? "was published" : "newer to publish"}. The ${where} has ${what}.`]);
  if (held) tell([held]);
}

function tellArchived({ added, leftOut }: Archived, where: string): void {
  const why = "within the current run, which answers from its own start on";
  if (added.length > 0) tell([`Added ${counted(added.length, "run")} to the ${where}: ${describeSpan(...added)}.`]);
  else if (leftOut === 0) tell([`Nothing to add. The ${where} has those days.`]);
  if (leftOut > 0) tell([`Left out ${counted(leftOut, "run")} that would start ${why}.`]);
}

/** Publishing by hand can withdraw later runs, or end the current one early. Neither must pass in silence. */
async function tellingLosses(bucket: Bucket, publishing: () => Promise<void>): Promise<void> {
  const before = await readRuns(bucket);
  await publishing();
  const after = await readRuns(bucket);
  const withdrawn = before.filter((old) => !after.some((run) => run.run === old.run && sameArea(run.area, old.area)));
  if (withdrawn.length > 0) {
    const advice =
      "To add past days and keep the later ones, give --archive. --from and --to fetch withdrawn days again.";
    tell([
      `Withdrew ${counted(withdrawn.length, "later run")}, covering ${describeSpan(...new Catalogue(withdrawn).runs)}. ${advice}`,
    ]);
  }
  tell(cutShortNotices(new Catalogue(after)));
}

async function repair(bucket: Bucket, options: FetchOptions): Promise<void> {
  for (const { run, damage, withdrawn } of await repairPast(bucket, options)) {
    const outcome = withdrawn ? `It is withdrawn. ${withdrawn}` : "It is repaired.";
    tell([`The run of ${toMinute(run.run)} was damaged. ${damage} ${outcome}`]);
  }
}

/** Each tile is checked here, and again as it is sent, in case the file changes. It stays open until the script ends. */
function checkedRuns(path: string): EncodedRun[] {
  const { read, size } = new RangeReader(path);
  return about(path, () => {
    const file = new ForecastFile(read, size);
    file.verify();
    tell([`${path} is intact. Storing its ${describeSize(file.summary)}.`]);
    return new Catalogue(file.runs).runs.map((run) => run.encoded());
  });
}

export function fileJob(path: string, toArchive: boolean): Job {
  const runs = checkedRuns(path);
  if (toArchive) return async (bucket, where) => tellArchived(await archive(bucket, runs), where);
  return (bucket, where) =>
    tellingLosses(bucket, async () => {
      const { published, serving } = await publish(bucket, runs, { byHand: true });
      const { id, source, run } = runs[runs.length - 1].header;
      if (serving.id === id) return tellPublished({ published, serving, held: whyHeld(serving) }, where);
      tell([`Published to the ${where}: regional ${source} run ${toMinute(run)}. It answers inside its area.`]);
    });
}

export function fetchJob(flags: Flags, toArchive: boolean): Job {
  const { span, ...options } = readFetchFlags(flags);
  if (toArchive && !span && options.run === undefined) {
    throw new CommandError("--archive needs a file, a --run, or --from and --to.");
  }
  return (bucket, where) =>
    withProgress(async (listeners) => {
      const fetching = { ...options, ...listeners };
      if (span) {
        await repair(bucket, fetching);
        tellArchived(await archiveFromNoaa(bucket, { ...fetching, ...span }), where);
      } else if (toArchive) tellArchived(await archive(bucket, [encodeForecast(await fetchRun(fetching))]), where);
      else {
        await tellingLosses(bucket, async () => tellPublished(await publishFromNoaa(bucket, fetching), where));
        await repair(bucket, fetching);
      }
    });
}

export function removeJob(text: string): Job {
  const day = readDateText(text.trim());
  if (typeof day === "string") throw new CommandError(`--remove is ${show(text)}, ${day}.`);
  if (day !== dayOf(day)) throw new CommandError(`--remove is ${show(text)}, but must be a UTC day, like 2026-12-20.`);
  return async (bucket, where) => {
    tell([`Removed ${describeDay(day)} from the ${where}: ${counted(await removeDay(bucket, day), "run")}.`]);
  };
}
