// Installs an earlier release from this repository's history, and uses its client and command with today's service and
// files. Its argument is the commit: by default d8612b2, the first release with a forecast.
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import type { Bucket } from "../src/forecast/bucket/bucket.ts";
import { DEFAULT_KEEP_DAYS, trimPast } from "../src/forecast/bucket/clean-up.ts";
import { publish } from "../src/forecast/bucket/publish.ts";
import { ForecastFile } from "../src/forecast/file/forecast-file.ts";
import { Project } from "./package/project.ts";
import { HOUR } from "./support/invented-forecast.ts";
import { bundleWorker, ROOT, startWorker } from "./support/local-worker.ts";
import { startStandIn } from "./support/noaa-stand-in.ts";

const COMMIT = process.argv[2] ?? "d8612b2";
const CURRENT_RUN = Date.UTC(2026, 11, 10, 12);
const iso = (hours: number): string => new Date(CURRENT_RUN + hours * HOUR).toISOString();
/** At the zenith, because a later release may map a delay to the satellite better. */
const QUERY = { model: "forecast", elevation: "90", latitude: "47.4", longitude: "8.5", height: "410", date: iso(4) };
const FLAGS = Object.entries(QUERY).flatMap(([name, value]) => [`--${name}`, value]);

const CLIENT_PROGRAM = `
import { createClient } from "tropo-delay/client";
const query = ${JSON.stringify(QUERY)};
const client = createClient({ baseUrl: process.argv[2] });
const offline = (await client.updateForecast(query)).rangeError(query);
console.log(JSON.stringify([offline, await client.rangeError(query)]));
`;

const project = new Project(process.execPath);
const noaa = await startStandIn();
const worker = await startWorker(bundleWorker(), { bucket: true });
const bucket = worker.bucket as unknown as Bucket;

/** With today's command. It must not block, since the stand-in is in this process. */
async function fetchTo(name: string, ...flags: string[]): Promise<string> {
  const args = ["forecast", "fetch", "--source", noaa.url, ...flags, "--output", project.path(name)];
  await promisify(execFile)(process.execPath, [join(ROOT, "src/cli/main.ts"), ...args]);
  return name;
}

async function publishFile(name: string): Promise<void> {
  const bytes = readFileSync(project.path(name));
  const [run] = new ForecastFile((at, length) => bytes.subarray(at, at + length), bytes.length).runs;
  await publish(bucket, run.encoded(), { byHand: true });
}

try {
  project.run("npm", ["install", "--no-audit", "--no-fund", `git+${pathToFileURL(ROOT)}#${COMMIT}`]);
  noaa.addRuns(CURRENT_RUN - 12 * HOUR, CURRENT_RUN + 6 * HOUR, { spacing: 30 });
  for (const hours of [-12, -6, 0])
    await publishFile(await fetchTo(`run${hours}`, "--run", iso(hours), "--steps", "0:12:3"));
  // A newer run in format 2, which must not take the place of the one that the old client can open.
  await publishFile(await fetchTo("region", "--run", iso(6), "--steps", "0:6:3", "--area", "-40,140,-30,150"));
  await trimPast(bucket, DEFAULT_KEEP_DAYS);

  const reply = await fetch(`${worker.url}/v1/range-error?${new URLSearchParams(QUERY)}`);
  const { rangeError } = (await reply.json()) as { rangeError: number };
  project.write("client.js", CLIENT_PROGRAM);
  const answers = [
    ...JSON.parse(project.run(project.node, ["client.js", worker.url])),
    JSON.parse(project.tropo(...FLAGS, "--forecast", "run0", "--json")),
  ];
  for (const answer of answers) {
    assert.deepEqual(answer.forecast, { source: "gfs", run: iso(0) });
    assert.ok(Math.abs(answer.rangeError - rangeError) <= 1e-4, `${answer.rangeError} m, not ${rangeError}`);
  }
  assert.match(project.tropo("forecast", "info", "run0"), /all intact/);
  assert.throws(() => project.tropo(...FLAGS, "--forecast", "region"), /version 2.*Update tropo-delay/);
  console.log(`${COMMIT}'s client, offline and online, and its command give ${rangeError} m, as today's service does.`);
} finally {
  await Promise.all([worker.stop(), noaa.stop()]);
  project.remove();
}
