// The forecast under a burst, an unreliable bucket and a cold isolate. Each trial has a workerd of its own.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import type { Delays } from "../../src/forecast/delays.ts";
import { TILE_COUNT, tileCorner } from "../../src/forecast/file/tile-index.ts";
import type { Query } from "../../src/index.ts";
import { MAX_TILES } from "../../src/service/limits.ts";
import type { RowAnswer } from "../../src/service/results.ts";
import { Connection, type Exchange, type Reply } from "../support/connection.ts";
import { liveBytes } from "../support/heap-watch.ts";
import { bucketReads, setFaults, withFaultyBucket } from "../support/local-faults.ts";
import { type LocalWorker, type Module, startWorker } from "../support/local-worker.ts";
import { publishDelays } from "../support/publish-invented.ts";
import { searchOf } from "../support/sample-queries.ts";

const BURST = 16;
const SLOW_READ_MS = 30;
const MAX_LIVE_BYTES = 100e6;
const READING_INTERVAL_MS = 500;
const MAX_TRIES = 20;
const FAILING = 1 / 20;
const LOOK_UPS = 5000;
const MAX_READS_A_LOOK_UP = 0.05;
const CONNECTIONS = 16;
/** It has no factor in common with the number of tiles, so its multiples visit them all, far apart. */
const STRIDE = 1009;

type Trial = (worker: LocalWorker, date: number) => Promise<string>;

/** The `i`th of a sequence that goes through all the tiles. `offset` is in degrees from each one's corner. */
function queryAt(i: number, date: number, offset = 1): Query {
  const { south, west } = tileCorner((i * STRIDE) % TILE_COUNT);
  const place = { latitude: south + offset, longitude: west + offset };
  return { model: "auto", elevation: 10, height: 500, ...place, date: new Date(date).toISOString() };
}

function batchAt(i: number, date: number): Exchange {
  const rows = Array.from({ length: MAX_TILES }, (_, row) => queryAt(i * MAX_TILES + row, date));
  return { path: "/v1/batch", body: JSON.stringify(rows) };
}

function lookUps(date: number, offset: number): Exchange[] {
  return Array.from({ length: LOOK_UPS }, (_, i) => ({ path: `/v1/range-error${searchOf(queryAt(i, date, offset))}` }));
}

function assertFromForecast({ status, body }: Reply): void {
  assert.equal(status, 200, String(body));
  const reply: RowAnswer & { results?: RowAnswer[] } = JSON.parse(String(body));
  for (const { model } of reply.results ?? [reply]) assert.equal(model, "forecast", "An answer fell back.");
}

async function sendAll(url: string, exchanges: readonly Exchange[]): Promise<void> {
  let next = 0;
  const lane = async (): Promise<void> => {
    const connection = new Connection(url);
    while (next < exchanges.length) assertFromForecast(await connection.send(exchanges[next++]));
    connection.close();
  };
  await Promise.all(Array.from({ length: CONNECTIONS }, lane));
}

/** Each client does as `Retry-After` says, until its batch is answered. */
const burst: Trial = async ({ url, inspectorUrl }, date) => {
  await setFaults(url, { delayMs: SLOW_READ_MS });
  let refused = 0;
  const client = async (i: number): Promise<void> => {
    const connection = new Connection(url);
    let reply = await connection.send(batchAt(i, date));
    for (let tries = 1; reply.status === 503 && tries < MAX_TRIES; tries++) {
      refused++;
      connection.close();
      await sleep(1000 * Number(reply.headers["retry-after"]));
      reply = await connection.send(batchAt(i, date));
    }
    connection.close();
    assertFromForecast(reply);
  };
  const ended = Promise.all(Array.from({ length: BURST }, (_, i) => client(i))).then(() => true);
  const readings: number[] = [];
  while (!(await Promise.race([ended, sleep(READING_INTERVAL_MS, false)]))) {
    readings.push(await liveBytes(await inspectorUrl(), async () => (await fetch(`${url}/v1/grids`)).text()));
  }
  const peak = Math.max(...readings);
  const figures = `at most ${(peak / 1e6).toFixed(0)} MB live in ${readings.length} readings`;
  assert.ok(readings.length > 0 && peak < MAX_LIVE_BYTES, `The burst held ${figures}.`);
  return `${BURST} batches of ${MAX_TILES} tiles at once, reads ${SLOW_READ_MS} ms slower: ${figures}; all answered, after ${refused} 503s`;
};

const unreliable: Trial = async ({ url }, date) => {
  await setFaults(url, { failing: FAILING });
  await sendAll(url, [batchAt(0, date), batchAt(1, date), ...lookUps(date, 1)]);
  const { reads, failed } = await bucketReads(url);
  assert.ok(failed > 0, "No read failed.");
  return `${LOOK_UPS} look-ups and 2 batches while ${failed} of ${reads} reads failed: no 5xx and no fall-back`;
};

const freshIsolate: Trial = async ({ url }, date) => {
  const readsOf = async (offset: number): Promise<number> => {
    await setFaults(url);
    await sendAll(url, lookUps(date, offset));
    return (await bucketReads(url)).reads / LOOK_UPS;
  };
  const [cold, warm] = [await readsOf(1), await readsOf(3)];
  const figures = `${cold.toFixed(3)} R2 reads each in a cold data centre, and ${warm.toFixed(4)} in a warm one`;
  assert.ok(warm < MAX_READS_A_LOOK_UP, `Look-ups cost ${figures}.`);
  return `${LOOK_UPS} worldwide look-ups on a fresh isolate: ${figures}`;
};

/** Prints a line for each trial. @throws at the first that fails. */
export async function tryFaults(bundle: readonly Module[], run: Delays): Promise<void> {
  for (const trial of [burst, unreliable, freshIsolate]) {
    const worker = await startWorker(withFaultyBucket(bundle), { bucket: true, inspector: true });
    try {
      await publishDelays(worker.bucket, run);
      console.log(await trial(worker, run.steps[1].time));
    } finally {
      await worker.stop();
    }
  }
}
