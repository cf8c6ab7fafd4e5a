// A bounded load test of the deployable bundle, on loopback: npm run load -- [--seconds 60]
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { openGrid } from "../src/grid.ts";
import { type Query, rangeError } from "../src/index.ts";
import { STANDALONE_MODELS } from "../src/models/registry.ts";
import { Connection, type Exchange } from "./support/connection.ts";
import { bundleWorker, ROOT, startWorker } from "./support/local-worker.ts";
import { megabytes, withChildId } from "./support/process-usage.ts";
import { sampleQuery, searchOf } from "./support/sample-queries.ts";

const CONNECTIONS = 64;
/** One reply in this many is compared with the library. It is prime, so that every kind and model is met. */
const SAMPLE = 7;
const MEMORY_READINGS = 12;
/** The most by which the last third's peak memory may exceed the middle third's. The first third warms up. */
const MAX_GROWTH = 1.15;

const seconds = Number(parseArgs({ options: { seconds: { type: "string", default: "60" } } }).values.seconds);
if (!(seconds >= 1 && seconds <= 600)) throw new Error("--seconds must be 1 to 600.");

const grids = new Map(
  ["altshuler", "crpl"].map((model) => [model, openGrid(readFileSync(`${ROOT}/grids/${model}.bin`))]),
);

function expected(query: Query): number {
  const answer =
    (query.method === "exact" ? undefined : grids.get(String(query.model)))?.rangeError(query) ?? rangeError(query);
  return Math.round(answer.rangeError * 1e4) / 1e4;
}

interface Job extends Exchange {
  readonly kind: string;
  readonly status: number;
  check(body: string): void;
}

const BAD_REQUESTS: readonly (Exchange & { status: number })[] = [
  { status: 400, path: "/v1/range-error?elevation=1600&pressure=101325" },
  { status: 400, path: "/v1/table?elevations=5:90:0.00001" },
  { status: 400, path: "/v1/batch", body: "[".repeat(200) },
  { status: 404, path: "/v1/nothing" },
  { status: 413, path: "/v1/batch", body: Uint8Array.of(0xdd, 255, 255, 255, 255), type: "application/msgpack" },
];

function jobAt(i: number): Job {
  const turn = Math.floor(i / 50);
  const slot = i % 50;
  const model = STANDALONE_MODELS[turn % STANDALONE_MODELS.length].name;
  if (slot < 5)
    return {
      kind: "bad request",
      ...BAD_REQUESTS[slot],
      check: (body) => assert.ok(JSON.parse(body).errors.length > 0),
    };
  if (slot < 7) {
    // Few enough distinct tables that most come from the cache, as they would in service.
    const { elevation: _, ...site } = sampleQuery(turn % 60, model);
    const check = (body: string): void =>
      assert.equal(JSON.parse(body).rangeError[0][10], expected({ ...site, elevation: 15 }));
    return { kind: "table", status: 200, path: `/v1/table${searchOf(site)}`, check };
  }
  if (slot < 9) {
    const rows = Array.from({ length: 100 }, (_, row) => sampleQuery(i + row, model));
    const answers = (body: string): number[] =>
      slot === 7
        ? JSON.parse(body).results.map((result: { rangeError: number }) => result.rangeError)
        : body
            .trim()
            .split("\n")
            .slice(1)
            .map((line) => Number(line.split(",")[Object.keys(rows[0]).length]));
    const csv = (): string => [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n");
    const request = slot === 7 ? { body: JSON.stringify(rows) } : { body: csv(), type: "text/csv" };
    return {
      kind: "100-row batch",
      status: 200,
      path: "/v1/batch",
      ...request,
      check: (body) => assert.deepEqual(answers(body), rows.map(expected)),
    };
  }
  const query: Query = slot === 9 ? { ...sampleQuery(turn % 60, "crpl"), method: "exact" } : sampleQuery(i, model);
  const check = (body: string): void => assert.equal(JSON.parse(body).rangeError, expected(query));
  return {
    kind: slot === 9 ? "exact trace" : "look-up",
    status: 200,
    path: `/v1/range-error${searchOf(query)}`,
    check,
  };
}

const bundle = bundleWorker();
const worker = await withChildId(() => startWorker(bundle));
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
    const job = jobAt(i);
    const start = performance.now();
    const { status, body } = await connection.send(job);
    const times = latencies.get(job.kind) ?? [];
    latencies.set(job.kind, times);
    times.push(performance.now() - start);
    assert.equal(status, job.status, job.path);
    if (i % SAMPLE > 0) continue;
    job.check(body.toString());
    checked++;
  }
  connection.close();
}

try {
  await Promise.all(Array.from({ length: CONNECTIONS }, lane));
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
  console.log(`  ${kind.padEnd(14)} ${String(times.length).padStart(7)}   p50 ${p50} ms   p99 ${p99} ms`);
}
console.log(`workerd's resident memory, MB: ${memory.map((value) => value.toFixed(0)).join(" ")}`);
const third = Math.floor(memory.length / 3);
assert.ok(
  Math.max(...memory.slice(2 * third)) <= MAX_GROWTH * Math.max(...memory.slice(third, 2 * third)),
  "Memory kept growing.",
);
