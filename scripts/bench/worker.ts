// The deployable bundle in workerd, beside bare handlers. Runs taken in turn vary too much to compare,
// so each pair is loaded at the same time, and what is compared is each process's CPU time for a request.
import { readFileSync, rmSync } from "node:fs";
import { type ModelName, STANDALONE_MODELS } from "../../src/models/registry.ts";
import type { Query } from "../../src/query/query.ts";
import { Connection, type Exchange } from "../support/connection.ts";
import { bundleWorker, type LocalWorker, runWrangler, startWorker } from "../support/local-worker.ts";
import { cpuMilliseconds, megabytes, withChildId } from "../support/process-usage.ts";
import { fullSizeDelays, publishDelays } from "../support/publish-invented.ts";
import { forecastQuery, sampleQuery, searchOf } from "../support/sample-queries.ts";
import { atLeast, atMost, heading, median, report } from "./report.ts";

type Measured = LocalWorker & { pid: number };
const bundle = bundleWorker();
const startOurs = (): Promise<Measured> => withChildId(() => startWorker(bundle));

/** A handler that parses a JSON body if there is one, and serialises a fixed reply. */
function startBare(reply: Buffer): Promise<Measured> {
  const contents = `const reply = JSON.parse(${JSON.stringify(reply.toString())});
    export default { fetch: (request) => request.method === "GET" ? Response.json(reply) : request.json().then(() => Response.json(reply)) };`;
  return withChildId(() => startWorker([{ type: "ESModule", path: "bare.js", contents }]));
}

/** CPU milliseconds a request. */
async function cost(worker: Measured, count: number, exchangeAt: (i: number) => Exchange): Promise<number> {
  const before = cpuMilliseconds(worker.pid);
  let sent = 0;
  const lanes = Array.from({ length: Math.min(count, 4) }, async () => {
    const connection = new Connection(worker.url);
    while (sent < count) {
      const { status, body } = await connection.send(exchangeAt(sent++));
      if (status !== 200) throw new Error(`The worker answered ${status}: ${body}`);
    }
    connection.close();
  });
  await Promise.all(lanes);
  return (cpuMilliseconds(worker.pid) - before) / count;
}

interface Comparison {
  readonly own: number;
  readonly bare: number;
  readonly ratio: number;
}

/** Medians over five rounds, after some to warm up. */
async function compare(
  ours: Measured,
  count: number,
  exchangeAt: (i: number) => Exchange,
  warmRounds = 2,
): Promise<Comparison> {
  const connection = new Connection(ours.url);
  const bare = await startBare((await connection.send(exchangeAt(1))).body);
  connection.close();
  const rounds: number[][] = [];
  for (let round = 0; round < warmRounds + 5; round++) {
    rounds.push(
      await Promise.all([ours, bare].map((worker) => cost(worker, count, (i) => exchangeAt(round * count + i)))),
    );
  }
  await bare.stop();
  const of = (pick: (pair: number[]) => number): number => median(rounds.slice(warmRounds).map(pick));
  return { own: of(([own]) => own), bare: of(([, theirs]) => theirs), ratio: of(([own, theirs]) => own / theirs) };
}

function batchOf(rows: number, model: ModelName, rowsPerSite: number, more?: object): Exchange {
  const queries = Array.from({ length: rows }, (_, i) => {
    const site = sampleQuery(Math.floor(i / rowsPerSite), model);
    return { ...site, model: undefined, elevation: sampleQuery(i, model).elevation, ...more };
  });
  return { path: `/v1/batch?model=${model}`, body: JSON.stringify(queries) };
}

type QueryAt = (i: number, model: ModelName) => Query;

function lookUpOf(query: Query): Exchange {
  return { path: `/v1/range-error${searchOf(query)}` };
}

/** V8 is still compiling the look-up until about the 25,000th, which would be charged to whichever model came first. */
async function warmUp(worker: Measured, names: readonly ModelName[], queryAt: QueryAt): Promise<void> {
  await cost(worker, 30_000, (i) => lookUpOf(queryAt(i, names[i % names.length])));
}

/** Each model once, in new processes. The forecast's queries fall on 72 tiles, which the warm-up brings into the isolate. */
async function lookUpPass(): Promise<[ModelName, Comparison][]> {
  const results: [ModelName, Comparison][] = [];
  const measure = async (worker: Measured, names: readonly ModelName[], queryAt: QueryAt): Promise<void> => {
    await warmUp(worker, names, queryAt);
    for (const name of names) results.push([name, await compare(worker, 3000, (i) => lookUpOf(queryAt(i, name)), 4)]);
    await worker.stop();
  };
  await measure(
    await startOurs(),
    STANDALONE_MODELS.map(({ name }) => name),
    sampleQuery,
  );
  const served = await withChildId(() => startWorker(bundle, { bucket: true }));
  await publishDelays(served.bucket, fullSizeDelays());
  await measure(served, ["forecast", "auto"], (i, name) => forecastQuery(i, name, 6));
  return results;
}

/** Two processes of the same code differ by several percent for as long as they live, so one pair is not enough. */
async function lookUps(pairs: number): Promise<void> {
  if (!(pairs > 0 && pairs % 2 === 1)) throw new Error("The count of pairs must be an odd number, such as 3.");
  heading(`GET /v1/range-error beside a bare handler, per CPU second: the median of ${pairs} pairs of processes`);
  const passes: [ModelName, Comparison][][] = [];
  while (passes.length < pairs) passes.push(await lookUpPass());
  for (const [index, [name]] of passes[0].entries()) {
    const sorted = passes.map((pass) => pass[index][1]).sort((a, b) => a.ratio - b.ratio);
    const [best, { own, bare, ratio }, worst] = [sorted[0], sorted[(pairs - 1) / 2], sorted[pairs - 1]];
    const times = `${(1000 * own).toFixed(0)} µs beside ${(1000 * bare).toFixed(0)} µs`;
    const range = `${(1 / worst.ratio).toFixed(2)} to ${(1 / best.ratio).toFixed(2)}`;
    report(name, `${times}, ${(1 / ratio).toFixed(3)} of its rate (${range})`, atLeast(1 / ratio, 0.85));
  }
}

/** Two workers with the same run are loaded at once, over 72 tiles, which the first two rounds bring into the isolate. */
async function forecastLookUps(): Promise<void> {
  heading("A look-up whose tile is in the isolate, beside one of climate");
  const delays = fullSizeDelays();
  const workers = [];
  for (const _ of [1, 2]) {
    const worker = await withChildId(() => startWorker(bundle, { bucket: true }));
    workers.push(worker);
    await publishDelays(worker.bucket, delays);
  }
  for (const model of ["forecast", "auto"] as const) {
    const rounds: number[][] = [];
    for (let round = 0; round < 9; round++) {
      const ask = (name: ModelName) => (i: number) => lookUpOf(forecastQuery(6000 * round + i, name, 6));
      // They change places, so that neither process's luck counts for one model.
      const [one, other] = round % 2 === 0 ? workers : workers.toReversed();
      rounds.push(await Promise.all([cost(one, 6000, ask(model)), cost(other, 6000, ask("climate"))]));
    }
    const [own, climate] = [0, 1].map((i) => 1000 * median(rounds.slice(2).map((pair) => pair[i])));
    const rate = median(rounds.slice(2).map(([ours, theirs]) => theirs / ours));
    report(
      model,
      `${own.toFixed(0)} µs beside ${climate.toFixed(0)} µs, ${rate.toFixed(2)} of its rate`,
      atLeast(rate, 0.8),
    );
  }
  await Promise.all(workers.map((worker) => worker.stop()));
}

async function batches(): Promise<void> {
  const ours = await startOurs();
  heading("A 1,000-row JSON batch beside parsing it and writing as long a reply");
  for (const model of ["altshuler", "climate"] as const) {
    for (const rowsPerSite of [30, 1]) {
      const batch = batchOf(1000, model, rowsPerSite);
      const { own, bare, ratio } = await compare(ours, 150, () => batch);
      const target = { text: "at most 3, and under 10 ms", met: ratio <= 3 && own < 10 };
      report(
        `${model}, ${rowsPerSite} to a site`,
        `${own.toFixed(2)} ms beside ${bare.toFixed(2)} ms, ${ratio.toFixed(1)} times`,
        target,
      );
    }
  }
  await ours.stop();
}

/** Each in a fresh process, so that the peak is its own. Resident memory counts garbage too: it is an upper bound. */
async function costliest(): Promise<void> {
  heading("The costliest requests: CPU time, and the growth of workerd's peak resident memory");
  // Exact traces at distinct sites, from geometric elevations at the horizon, where converting takes most steps.
  const traces = (rows: number): Exchange => batchOf(rows, "crpl", 1, { elevation: 0.01, elevationType: "geometric" });
  const wide = `elevation,note\n${`5,${"x".repeat(330)}\n`.repeat(50_000)}`;
  const cases: [string, Exchange][] = [
    ...[5000, 10_000, 25_000, 50_000].map((rows): [string, Exchange] => [`${rows} traces`, traces(rows)]),
    ["50000 CSV rows in 16 MiB", { path: "/v1/batch", body: wide, type: "text/csv" }],
    ["the default table", { path: "/v1/table?latitude=45&season=summer" }],
    [
      "a table of 50000 traced heights",
      { path: "/v1/table?model=crpl&elevations=0&heights=1:50000:1&elevationType=geometric" },
    ],
  ];
  for (const [work, exchange] of cases) {
    const worker = await startOurs();
    await cost(worker, 1, () => ({ path: "/health" }));
    const before = megabytes(worker.pid, "VmRSS");
    const milliseconds = await cost(worker, 1, () => exchange);
    const growth = megabytes(worker.pid, "VmHWM") - before;
    await worker.stop();
    report(work, `${milliseconds.toFixed(0)} ms, ${growth.toFixed(0)} MB`, {
      text: "30 s and 128 MB",
      met: milliseconds < 30_000 && growth < 128,
    });
  }
}

function startUp(): void {
  heading("Start-up and size");
  const profile = ".build/startup.cpuprofile";
  const runs = [1, 2, 3, 4, 5].map(() => {
    const active = Number(/Active:\s*([\d.]+) ms/.exec(runWrangler("check", "startup", "--outfile", profile))?.[1]);
    // The profiler stalls once as it starts, and charges that to whatever it samples next.
    const { timeDeltas }: { timeDeltas: number[] } = JSON.parse(readFileSync(profile, "utf8"));
    return { active, stall: timeDeltas[1] / 1000 };
  });
  rmSync(profile);
  const [active, stall] = [median(runs.map((run) => run.active)), median(runs.map((run) => run.stall))];
  report(
    "wrangler check startup",
    `${active} ms active, ${stall.toFixed(1)} ms of it the profiler's stall`,
    atMost(active, 30),
  );
  const size = Number(/gzip: ([\d.]+) KiB/.exec(runWrangler("deploy", "--dry-run"))?.[1]);
  report("wrangler deploy --dry-run", `${size} KiB gzipped`, atMost(size, 300));
}

const [only, pairs = "3"] = process.argv.slice(2);
if (!only || only === "look-ups") await lookUps(Number(pairs));
if (!only || only === "batches") await batches();
if (!only || only === "forecast") await forecastLookUps();
if (!only || only === "costliest") await costliest();
if (!only || only === "start-up") startUp();
