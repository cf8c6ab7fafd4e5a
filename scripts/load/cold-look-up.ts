// The CPU time of an isolate's first forecast look-up. The local R2 and cache run in the same process, and would take
// most of it, so the bucket is a module in memory here and the cache always misses.
import assert from "node:assert/strict";
import { runKey, storedRunOf, writePointer } from "../../src/forecast/bucket/layout.ts";
import type { Delays } from "../../src/forecast/delays.ts";
import { readHeader } from "../../src/forecast/file/header.ts";
import { median } from "../bench/report.ts";
import { forecastBytes } from "../support/invented-forecast.ts";
import { type Module, startWorker } from "../support/local-worker.ts";
import { cpuMilliseconds, withChildId } from "../support/process-usage.ts";

const PROCESSES = 5;
const PAST_RUNS = 120;
const RUN_INTERVAL_MS = 6 * 3_600_000;

function withBucketInMemory(bundle: readonly Module[], run: Delays): Module[] {
  const file = forecastBytes(run);
  const current = storedRunOf(readHeader(file));
  const others = Array.from({ length: PAST_RUNS }, (_, i) => {
    const start = run.run - (i + 1) * RUN_INTERVAL_MS;
    return { ...current, id: String(i).padStart(16, "0"), run: start, times: [start, start + RUN_INTERVAL_MS / 2] };
  });
  const pointer = writePointer({ ...current, published: 0, superseded: [], others });
  const contents = `import worker from "./${bundle[0].path}";
    import file from "./run.bin";
    const FORECAST = {
      get: async (key, { range } = {}) => key === "${runKey(current.id)}"
        ? { arrayBuffer: async () => file.slice(range.offset, range.offset + range.length) }
        : { text: async () => ${JSON.stringify(pointer)} },
    };
    export default {
      fetch(request, env, context) {
        caches.default.match = caches.default.put = async () => undefined;
        return request.url.endsWith("/ready") ? new Response() : worker.fetch(request, { FORECAST }, context);
      },
    };`;
  return [
    { type: "ESModule", path: "cold.js", contents },
    { type: "Data", path: "run.bin", contents: file },
    ...bundle,
  ];
}

export async function timeColdLookUp(bundle: readonly Module[], run: Delays): Promise<string> {
  const modules = withBucketInMemory(bundle, run);
  const times: number[][] = [];
  while (times.length < PROCESSES) {
    const { url, pid, stop } = await withChildId(() => startWorker(modules));
    const cpuOf = async (latitude: number): Promise<number> => {
      const before = cpuMilliseconds(pid);
      const query = `model=forecast&elevation=10&latitude=${latitude}&longitude=9&date=${run.steps[1].time}`;
      const response = await fetch(`${url}/v1/range-error?${query}`);
      assert.equal(response.status, 200, await response.text());
      return cpuMilliseconds(pid) - before;
    };
    try {
      await (await fetch(`${url}/ready`)).text();
      times.push([await cpuOf(47), await cpuOf(12)]);
    } finally {
      await stop();
    }
  }
  const [first, second] = [0, 1].map((turn) => median(times.map((pair) => pair[turn])).toFixed(1));
  return `An isolate's first forecast look-up takes ${first} ms of CPU, and the next, in another tile, ${second} ms`;
}
