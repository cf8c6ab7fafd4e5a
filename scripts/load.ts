// A bounded load test of the deployable bundle, on loopback: npm run load -- [--seconds 60]
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { ForecastJobs } from "./load/forecast-jobs.ts";
import { jobAt } from "./load/jobs.ts";
import { Connection } from "./support/connection.ts";
import { bundleWorker, startWorker } from "./support/local-worker.ts";
import { megabytes, withChildId } from "./support/process-usage.ts";
import { publishDelays } from "./support/publish-invented.ts";

const CONNECTIONS = 64;
/** One reply in this many is compared with the library. It is prime, so that every kind and model is met. */
const SAMPLE = 7;
const MEMORY_READINGS = 12;
/** The most by which the last third's peak memory may exceed the middle third's. The first third warms up. */
const MAX_GROWTH = 1.15;

const seconds = Number(parseArgs({ options: { seconds: { type: "string", default: "60" } } }).values.seconds);
if (!(seconds >= 1 && seconds <= 600)) throw new Error("--seconds must be 1 to 600.");

const bundle = bundleWorker();
const worker = await withChildId(() => startWorker(bundle, { bucket: true }));
const forecastJobs = new ForecastJobs();
await publishDelays(worker.bucket, forecastJobs.runs[0]);
const latencies = new Map<string, number[]>();
const memory: number[] = [];
const meter = setInterval(
  () => memory.push(megabytes(worker.pid, "VmRSS")),
  (1000 * seconds) / (MEMORY_READINGS + 0.5),
);
const deadline = performance.now() + 1000 * seconds;
let sent = 0;
let checked = 0;

async function lane(): Promise<void> {
  const connection = new Connection(worker.url);
  while (performance.now() < deadline) {
    const i = sent++;
    const job = i % 4 === 3 ? forecastJobs.at(i >> 2) : jobAt(i - (i >> 2));
    const start = performance.now();
    const { status, body } = await connection.send(job);
    const times = latencies.get(job.kind) ?? [];
    latencies.set(job.kind, times);
    times.push(performance.now() - start);
    assert.equal(status, job.status, job.path);
    if (i % SAMPLE > 0 && !job.checkAll) continue;
    job.check(body.toString());
    checked++;
  }
  connection.close();
}

/** Early enough that the upload and the worker's few seconds of delay end near the middle. */
async function publishMidway(): Promise<void> {
  await sleep((1000 * seconds) / 3);
  await publishDelays(worker.bucket, forecastJobs.runs[1]);
}

try {
  await Promise.all([publishMidway(), ...Array.from({ length: CONNECTIONS }, lane)]);
} finally {
  clearInterval(meter);
  await worker.stop();
}

console.log(
  `${sent} requests in ${seconds} s on ${CONNECTIONS} connections, each with its expected status; ${checked} replies checked`,
);
for (const [kind, times] of [...latencies, ["all", [...latencies.values()].flat()] as const]) {
  const sorted = Float64Array.from(times).sort();
  const [p50, p99] = [0.5, 0.99].map((share) => sorted[Math.floor(share * sorted.length)].toFixed(1));
  console.log(`  ${kind.padEnd(15)} ${String(times.length).padStart(7)}   p50 ${p50} ms   p99 ${p99} ms`);
}
for (const [run, count] of forecastJobs.served) console.log(`${count} replies were wholly from the run of ${run}`);
assert.equal(forecastJobs.served.size, 2, "The new run was not served in time. Give more --seconds.");
console.log(`workerd's resident memory, MB: ${memory.map((value) => value.toFixed(0)).join(" ")}`);
const third = Math.floor(memory.length / 3);
assert.ok(
  Math.max(...memory.slice(2 * third)) <= MAX_GROWTH * Math.max(...memory.slice(third, 2 * third)),
  "Memory kept growing.",
);
