// The GRIB2 reader beside ecCodes, and the cost of building a default run of GFS from invented fields.
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { encodeForecast } from "../../src/forecast/file/write.ts";
import { GfsImport } from "../../src/forecast/gfs/import.ts";
import { readMessage } from "../../src/forecast/grib/message.ts";
import { eccodesMilliseconds } from "../grib/eccodes.ts";
import { encodeMessage, globalGrid } from "../support/grib-encoder.ts";
import { fieldsOf } from "../support/grib-fields.ts";
import { inventedGfsFile, inventedMessages } from "../support/invented-gfs.ts";
import { atLeast, atMost, heading, median, report } from "./report.ts";

const RUN = Date.UTC(2026, 0, 1);
const SPACING = 0.25;
const STEPS = Array.from({ length: 13 }, (_, i) => 3 * i);
const ROUNDS = 5;
const DECODES = 40;

/** The garbage collector's threads included. */
function cpuMilliseconds(work: () => void): number {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function inventedField(): string {
  const folder = fileURLToPath(new URL("../../.build", import.meta.url));
  const path = join(folder, "invented.grib2");
  const file = { run: RUN, step: 0, spacing: SPACING };
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, encodeMessage({ ...file, grid: globalGrid(SPACING), fields: inventedMessages(file)[0] }));
  return path;
}

function realFields(): string[] {
  const folder = join(process.env.TROPO_DATA ?? "", "gfs");
  if (!process.env.TROPO_DATA || !existsSync(folder)) return [];
  const names = readdirSync(folder).filter((name) => /^gfs\..*0p25.*\.grib2$/.test(name));
  return names.map((name) => join(folder, name));
}

/** Each side starts from the message's bytes and fills a buffer that it reuses, as an import does. */
function decoding(work: string, path: string): void {
  const bytes = readFileSync(path);
  const buffer = readMessage(bytes)[0].decode();
  const decodeMany = (): void => {
    for (let i = 0; i < DECODES; i++) readMessage(bytes)[0].decode(buffer);
  };
  const rounds = Array.from({ length: ROUNDS }, () => {
    const theirs = eccodesMilliseconds(path, DECODES);
    // Starting a process makes each of our pages fault once more. ecCodes, too, is timed after a first decoding.
    readMessage(bytes)[0].decode(buffer);
    return { theirs, ours: cpuMilliseconds(decodeMany) / DECODES };
  });
  const [ours, theirs] = (["ours", "theirs"] as const).map((side) => median(rounds.map((round) => round[side])));
  const figure = `${ours.toFixed(1)} ms against ${theirs.toFixed(1)}, ${(theirs / ours).toFixed(1)} times ecCodes's rate`;
  report(`${work}, ${(bytes.length / 1e6).toFixed(2)} MB`, figure, atLeast(theirs / ours, 1));
}

function building(): void {
  const run = new GfsImport();
  let importing = 0;
  for (const step of STEPS) {
    const { bytes } = inventedGfsFile({ run: RUN, step, spacing: SPACING });
    importing += cpuMilliseconds(() => {
      for (const field of fieldsOf(bytes)) run.add(field);
    });
  }
  const sizes: number[] = [];
  const writing = cpuMilliseconds(() => {
    for (const part of encodeForecast(run.finish()).parts) sizes.push(part.length);
  });

  const seconds = (importing + writing) / 1000;
  const megabytes = sizes.reduce((sum, size) => sum + size) / 1e6;
  const [, ...tiles] = sizes;
  const largest = Math.max(...tiles) / 1024;
  heading(`A default run of GFS: ${STEPS.length} steps at ${SPACING}°`);
  const split = `${(importing / 1000).toFixed(1)} to import, ${(writing / 1000).toFixed(1)} to write`;
  report("CPU time", `${seconds.toFixed(1)} s: ${split}`, atMost(seconds, 60));
  report("the file", `${megabytes.toFixed(1)} MB`, atMost(megabytes, 100));
  report(`the largest of ${tiles.length} tiles`, `${largest.toFixed(1)} KiB`, atMost(largest, 48));
}

heading("Decoding a 0.25° field");
decoding("invented", inventedField());
for (const path of realFields()) decoding(`NOAA's ${path.split(".").at(-2)}`, path);
building();
