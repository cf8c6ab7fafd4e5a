/**
 * `npm run igra -- FILE... --output ROWS.csv` turns soundings from NOAA's Integrated Global Radiosonde Archive into
 * rows for `npm run validate -- --ascents ROWS.csv`. It exits 2, and writes nothing, if a file is damaged or no ascent
 * can be used.
 */
import { appendFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import type { Metres } from "../src/atmosphere/units.ts";
import { isOnCalendar } from "../src/soundings/igra.ts";
import { ascentOf, COLUMNS } from "./igra/rows.ts";
import type { Reason } from "./igra/screening.ts";
import { readSoundings } from "./igra/soundings.ts";
import { DataError, parseNumber, reportFault } from "./validate/table.ts";

const USAGE = `Usage: npm run igra -- FILE... --output ROWS.csv [--from DAY] [--to DAY] [--station-height METRES]
  FILE              IGRA 2 sounding data: a station's *-data.txt, or its .zip or .gz
  --from, --to      The first and the last day, as 2015-01-23
  --station-height  For one FILE: the height of a surface that reports none, which is otherwise found from above`;

interface Job {
  readonly files: readonly string[];
  readonly output: string;
  /** The first and the last day, as 2015-01-23, which sort as text. */
  readonly from: string;
  readonly to: string;
  readonly stationHeight: Metres | undefined;
}

function readArguments(): Job {
  const text = { type: "string" } as const;
  const options = { output: text, from: text, to: text, "station-height": text, help: { type: "boolean" } } as const;
  const { positionals: files, values } = parseArgs({ allowPositionals: true, options });
  const { output, from = "0000-01-01", to = "9999-12-31", "station-height": height } = values;
  if (values.help || files.length === 0) throw new DataError(USAGE);
  if (output === undefined) throw new DataError(`--output is missing.\n${USAGE}`);
  // Then a slip of the shell cannot replace a file of soundings.
  if (!/\.csv$/i.test(output)) throw new DataError(`--output is ${output}, but its name must end in .csv.`);
  for (const [flag, day] of Object.entries({ from, to })) {
    if (!isOnCalendar(day)) throw new DataError(`--${flag} is "${day}", not a day such as 2015-01-23.`);
  }
  if (from > to) throw new DataError(`--from ${from} comes after --to ${to}.`);
  if (height !== undefined && files.length > 1) throw new DataError("--station-height is for one file at a time.");
  const stationHeight = height === undefined ? undefined : parseNumber(height, "--station-height");
  return { files, output, from, to, stationHeight };
}

/** Adds a file's ascents to `draft` and their names to `sites`, and tells what was left out. */
async function convert(path: string, job: Job, draft: string, sites: Set<string>): Promise<void> {
  const before = sites.size;
  const leftOut = new Map<Reason, number>();
  const leaveOut = (reason: Reason): void => void leftOut.set(reason, (leftOut.get(reason) ?? 0) + 1);
  let count = 0;
  await readSoundings(path, (sounding) => {
    count++;
    if (sounding.day < job.from || sounding.day > job.to) return leaveOut("outside the dates asked for");
    const ascent = ascentOf(sounding, job.stationHeight);
    if (typeof ascent === "string") return leaveOut(ascent);
    // NOAA's files of the year to date repeat the end of the whole record.
    if (sites.has(ascent.site)) return leaveOut("the station and time of an earlier ascent");
    sites.add(ascent.site);
    appendFileSync(draft, `${ascent.rows.join("\n")}\n`);
  });
  console.error(`${path}: ${sites.size - before} of ${count} ascents used.`);
  for (const [reason, times] of leftOut) console.error(`  ${times} left out: ${reason}`);
}

async function run(job: Job): Promise<void> {
  const draft = `${job.output}.part`;
  const sites = new Set<string>();
  try {
    writeFileSync(draft, `${COLUMNS}\n`);
    for (const path of job.files) await convert(path, job, draft, sites);
    if (sites.size === 0) throw new DataError(`No ascent can be used, so ${job.output} was not written.`);
    renameSync(draft, job.output);
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    throw syscall === undefined ? error : new DataError(`Cannot write ${job.output} (${code}).`);
  } finally {
    rmSync(draft, { force: true });
  }
  console.error(`Score them with: npm run validate -- --ascents ${job.output}`);
}

try {
  await run(readArguments());
} catch (error) {
  reportFault(error);
}
