// The deployable bundle in workerd, beside bare handlers. Runs taken in turn vary too much to compare,
// so they are loaded at the same time, and what is compared is each process's CPU time for a request.
import { rmSync } from "node:fs";
import { type ModelName, STANDALONE_MODELS } from "../../src/models/registry.ts";
import type { Query } from "../../src/query/query.ts";
import { Connection, type Exchange } from "../support/connection.ts";
import { bundleWorker, type LocalWorker, runWrangler, startWorker } from "../support/local-worker.ts";
import { cpuMilliseconds, megabytes, withChildId } from "../support/process-usage.ts";
import { fullSizeDelays, publishDelays } from "../support/publish-invented.ts";
import { forecastQuery, sampleQuery, searchOf } from "../support/sample-queries.ts";
import { heading, median, report } from "./report.ts";

type Measured = LocalWorker & { pid: number };
const bundle = bundleWorker();
const startOurs = (): Promise<Measured> => withChildId(() => startWorker(bundle));

/** A handler that parses a JSON body if there is one, and serialises a fixed reply with these headers. */
function startBare(reply: string, headers?: Record<string, string>): Promise<Measured> {
  const respond = headers ? `Response.json(reply, { headers: ${JSON.stringify(headers)} })` : "Response.json(reply)";
  const contents = `const reply = JSON.parse(${JSON.stringify(reply)});
    export default { fetch: (request) => request.method === "GET" ? ${respond} : request.json().then(() => ${respond}) };`;
  return withChildId(() => startWorker([{ type: "ESModule", path: "bare.js", contents }]));
}

/** Our reply to one request, without the headers that the runtime adds. */
async function replyOf(
  ours: Measured,
  { path, body }: Exchange,
): Promise<{ text: string; headers: Record<string, string> }> {
  const post = body ? { method: "POST", body, headers: { "content-type": "application/json" } } : {};
  const response = await fetch(ours.url + path, post);
  const own = [...response.headers].filter(
    ([name]) => !/^(?:content-(?:length|encoding)|transfer-encoding)$/.test(name),
  );
  return { text: await response.text(), headers: Object.fromEntries(own) };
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
  /** CPU milliseconds a request. */
  readonly own: number;
  readonly bare: number;
  /** Of the bare handler's rate. */
  readonly share: number;
}

/** Medians over five rounds, after four to warm up. Two processes have a core each. It stops the bare one. */
async function compare(
  ours: Measured,
  bare: Measured,
  count: number,
  exchangeAt: (i: number) => Exchange,
): Promise<Comparison> {
  const rounds: number[][] = [];
  for (let round = 0; round < 9; round++) {
    rounds.push(
      await Promise.all([ours, bare].map((worker) => cost(worker, count, (i) => exchangeAt(round * count + i)))),
    );
  }
  await bare.stop();
  const of = (pick: (pair: number[]) => number): number => median(rounds.slice(4).map(pick));
  return { own: of(([own]) => own), bare: of(([, theirs]) => theirs), share: of(([own, theirs]) => theirs / own) };
}

function reportLookUp(name: string, { own, bare, share }: Comparison): void {
  report(name, `${(1000 * own).toFixed(0)} µs beside ${(1000 * bare).toFixed(0)} µs, ${share.toFixed(2)} of its rate`);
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

/** Reports each model, and returns their shares of the bare handler's rate. */
async function lookUpsOf(ours: Measured, names: readonly ModelName[], queryAt: QueryAt): Promise<number[]> {
  // V8 is still compiling until about the 25,000th look-up, which would be charged to whichever model came first.
  await cost(ours, 30_000, (i) => lookUpOf(queryAt(i, names[i % names.length])));
  const shares: number[] = [];
  for (const name of names) {
    const exchangeAt = (i: number): Exchange => lookUpOf(queryAt(i, name));
    const result = await compare(ours, await startBare((await replyOf(ours, exchangeAt(1))).text), 3000, exchangeAt);
    reportLookUp(name, result);
    shares.push(result.share);
  }
  await ours.stop();
  return shares;
}

/** What our headers alone cost: a handler that computes nothing, but sends them. */
async function headersAlone(): Promise<void> {
  const exchangeAt = (i: number): Exchange => lookUpOf(sampleQuery(i, "climate"));
  const ours = await startOurs();
  const { text, headers } = await replyOf(ours, exchangeAt(1));
  await ours.stop();
  const sender = await startBare(text, headers);
  reportLookUp("a bare handler with our headers", await compare(sender, await startBare(text), 3000, exchangeAt));
  await sender.stop();
}

async function lookUps(): Promise<void> {
  heading("GET /v1/range-error beside a bare handler, by CPU time");
  await headersAlone();
  const standalone = STANDALONE_MODELS.map(({ name }) => name);
  const shares = await lookUpsOf(await startOurs(), standalone, sampleQuery);
  const served = await withChildId(() => startWorker(bundle, { bucket: true }));
  await publishDelays(served.bucket, fullSizeDelays());
  // These queries fall on 72 tiles, which the warm-up brings into the isolate.
  shares.push(...(await lookUpsOf(served, ["forecast", "auto"], (i, name) => forecastQuery(i, name, 6))));
  report(
    "mean of the models",
    `${(shares.reduce((sum, share) => sum + share) / shares.length).toFixed(2)} of the bare handler's rate`,
  );
}

async function batches(): Promise<void> {
  const ours = await startOurs();
  heading("A 1,000-row JSON batch beside parsing it and writing as long a reply");
  for (const model of ["altshuler", "climate"] as const) {
    for (const rowsPerSite of [30, 1]) {
      const batch = batchOf(1000, model, rowsPerSite);
      const { own, bare } = await compare(ours, await startBare((await replyOf(ours, batch)).text), 50, () => batch);
      const figure = `${own.toFixed(2)} ms beside ${bare.toFixed(2)} ms`;
      report(`${model}, ${rowsPerSite} to a site`, figure, { text: "the free plan's 10 ms", met: own < 10 });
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
    ...[5000, 50_000].map((rows): [string, Exchange] => [`${rows} traces`, traces(rows)]),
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
  const active = /Active:\s*([\d.]+) ms/.exec(runWrangler("check", "startup", "--outfile", profile))?.[1];
  rmSync(profile);
  report("wrangler check startup", `${active} ms`);
  report(
    "wrangler deploy --dry-run",
    `${/gzip: ([\d.]+) KiB/.exec(runWrangler("deploy", "--dry-run"))?.[1]} KiB gzipped`,
  );
}

const [only] = process.argv.slice(2);
if (!only || only === "look-ups") await lookUps();
if (!only || only === "batches") await batches();
if (!only || only === "costliest") await costliest();
if (!only || only === "start-up") startUp();
