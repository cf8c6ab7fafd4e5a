// A bounded load test of the deployable bundle, on loopback: npm run load -- [--requests 120000] [--seconds 0] [--plant-leak] [--faults-only]
import assert from "node:assert/strict";
import { parseArgs } from "node:util";
import { gunzipSync } from "node:zlib";
import { timeColdLookUp } from "./load/cold-look-up.ts";
import { tryFaults } from "./load/faults.ts";
import { ForecastJobs } from "./load/forecast-jobs.ts";
import { jobAt } from "./load/jobs.ts";
import { checkMemory, growthOf, type MemoryReading, WARM_UP_REQUESTS } from "./load/memory.ts";
import { withPlantedLeak } from "./load/planted-leak.ts";
import { Connection } from "./support/connection.ts";
import { liveBytes } from "./support/heap-watch.ts";
import { bundleWorker, startWorker } from "./support/local-worker.ts";
import { megabytes, withChildId } from "./support/process-usage.ts";
import { publishDelays } from "./support/publish-invented.ts";

const CONNECTIONS = 64;
/** One reply in this many is compared with the library. It is prime, so that every kind and model is met. */
const SAMPLE = 7;
/** Requests between two readings of memory. */
const STAGE = 10_000;
/** Twice as long as the worker believes the bucket's pointer. */
const NEW_RUN_MS = 10_000;

const { values } = parseArgs({
  options: {
    requests: { type: "string", default: "120000" },
    seconds: { type: "string", default: "0" },
    "plant-leak": { type: "boolean" },
    "faults-only": { type: "boolean" },
  },
});
// Each is a least amount: the test goes on until both are reached.
const [requests, seconds] = [Number(values.requests), Number(values.seconds)];
if (!(requests >= 100_000 && requests <= 2_000_000)) throw new Error("--requests must be 100000 to 2000000.");
if (!(seconds >= 0 && seconds <= 600)) throw new Error("--seconds must be 0 to 600.");

const bundle = values["plant-leak"] ? withPlantedLeak(bundleWorker()) : bundleWorker();
const forecastJobs = new ForecastJobs();
if (!values["plant-leak"]) {
  await tryFaults(bundle, forecastJobs.runs[0]);
  console.log(await timeColdLookUp(bundle, forecastJobs.runs[0]));
}
if (values["faults-only"]) process.exit();

const worker = await withChildId(() => startWorker(bundle, { bucket: true, inspector: true }));
const latencies = new Map<string, number[]>();
const memory: MemoryReading[] = [];
let sent = 0;
let checked = 0;

async function lane(until: number): Promise<void> {
  const connection = new Connection(worker.url);
  while (sent < until) {
    const i = sent++;
    const job = i % 4 === 3 ? forecastJobs.at(i >> 2) : jobAt(i - (i >> 2));
    const start = performance.now();
    const { status, headers, body } = await connection.send(job);
    const times = latencies.get(job.kind) ?? [];
    latencies.set(job.kind, times);
    times.push(performance.now() - start);
    assert.equal(status, job.status, job.path);
    if (i % SAMPLE > 0 && !job.checkAll) continue;
    job.check((headers["content-encoding"] ? gunzipSync(body) : body).toString());
    checked++;
  }
  connection.close();
}

/** Memory is read with no request in flight, so it holds only what requests have left behind. */
async function stage(): Promise<void> {
  const until = sent + STAGE;
  await Promise.all(Array.from({ length: CONNECTIONS }, () => lane(until)));
  const bytes = await liveBytes(await worker.inspectorUrl(), async () =>
    (await fetch(`${worker.url}/v1/grids`)).text(),
  );
  memory.push({ requests: sent, bytes });
  const [live, resident] = [(bytes / 2 ** 20).toFixed(1), megabytes(worker.pid, "VmRSS").toFixed(0)];
  console.log(
    `${String(sent).padStart(8)} requests: ${live} MB live in the isolate, ${resident} MB resident in workerd`,
  );
}

/** The second run is published under load, as the warm-up ends. */
async function load(): Promise<number> {
  await publishDelays(worker.bucket, forecastJobs.runs[0]);
  const start = performance.now();
  while (sent + STAGE < WARM_UP_REQUESTS) await stage();
  await Promise.all([stage(), publishDelays(worker.bucket, forecastJobs.runs[1])]);
  const notBefore = Math.max(start + 1000 * seconds, performance.now() + NEW_RUN_MS);
  while (sent < requests || performance.now() < notBefore) await stage();
  return (performance.now() - start) / 1000;
}

const took = await load().finally(() => worker.stop());

console.log(
  `${sent} requests in ${took.toFixed(0)} s on ${CONNECTIONS} connections, each with its expected status; ${checked} replies checked`,
);
for (const [kind, times] of [...latencies, ["all", [...latencies.values()].flat()] as const]) {
  const sorted = Float64Array.from(times).sort();
  const [p50, p99] = [0.5, 0.99].map((share) => sorted[Math.floor(share * sorted.length)].toFixed(1));
  console.log(`  ${kind.padEnd(15)} ${String(times.length).padStart(7)}   p50 ${p50} ms   p99 ${p99} ms`);
}
for (const [run, count] of forecastJobs.served) console.log(`${count} replies were wholly from the run of ${run}`);
assert.equal(forecastJobs.served.size, 2, "The new run was never served.");
console.log(`After the warm-up, live memory grew by ${growthOf(memory).toFixed(1)} bytes a request`);
checkMemory(memory);
