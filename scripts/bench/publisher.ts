// The scheduled Worker's deployable bundle in workerd, publishing a default run at 0.25° from the stand-in for NOAA,
// and cutting down the run before it.
import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";
import { POINTER_KEY, readPointer } from "../../src/forecast/bucket/layout.ts";
import { RUN_INTERVAL_MS } from "../../src/forecast/noaa/source.ts";
import { DEFAULT_STEPS, readSteps } from "../../src/forecast/noaa/steps.ts";
import { watchHeap } from "../support/heap-watch.ts";
import { inventedGfsFile } from "../support/invented-gfs.ts";
import { bundlePublisher, startPublisher } from "../support/local-publisher.ts";
import { gfsPath, recentRun, type StandIn, startStandIn } from "../support/noaa-stand-in.ts";
import { cpuMilliseconds, withChildId } from "../support/process-usage.ts";
import { fullSizeDelays, publishDelays } from "../support/publish-invented.ts";
import { atMost, heading, report } from "./report.ts";

/** The paid plan's, and `cpu_ms` of src/publisher/wrangler.toml. */
const LIMITS = { cpuSeconds: 300, subrequests: 10_000, connections: 6 };
const MAX_MEGABYTES = 100;
const LATENCY_MS = 50;
/** Files stay for six hours after they expire or are superseded, so there may be two more of each kind. */
const [PAST_RUNS, WHOLE_RUNS] = [30 * 4 + 2, 1 + 2];

/**
 * Calls to R2 are subrequests too, and this entry module counts them. It also waits before each, or the local R2, which
 * shares the Worker's thread, would leave the inspector no turn while a run is stored.
 */
const COUNTER = `import publisher from "./index.js";
  let calls = 0;
  const counting = (target) => new Proxy(target, {
    get: (_, name) => typeof target[name] !== "function" ? target[name] : async (...args) => {
      calls++;
      await scheduler.wait(50);
      const result = await target[name](...args);
      return name === "createMultipartUpload" ? counting(result) : result;
    },
  });
  export default {
    async scheduled(controller, bindings) {
      await publisher.scheduled(controller, { ...bindings, FORECAST: counting(bindings.FORECAST) });
      await bindings.FORECAST.put("calls", String(calls));
    },
  };`;

/** A step's file is 120 MB, so only the one being read is held. */
function addFullRun(standIn: StandIn, run: number, steps: readonly number[]): void {
  let held: { step: number; bytes: Uint8Array } | undefined;
  for (const step of steps) {
    const make = (): ReturnType<typeof inventedGfsFile> => inventedGfsFile({ run, step, spacing: 0.25 });
    standIn.files.set(gfsPath(run, step), {
      inventory: make().inventory,
      get bytes() {
        if (held?.step !== step) held = { step, bytes: make().bytes };
        return held.bytes;
      },
    });
  }
}

const steps = readSteps(process.argv[2] ?? DEFAULT_STEPS, "The argument");
heading(`The scheduled Worker: a run of ${steps.length} steps at 0.25°`);
const modules = [{ type: "ESModule", path: "counter.js", contents: COUNTER } as const, ...bundlePublisher()];
const standIn = await startStandIn();
addFullRun(standIn, recentRun(1), steps);
// Without a delay, each reply would be over before the next request began.
standIn.faultFor = () => setTimeout(LATENCY_MS, undefined);
const publisher = await withChildId(() => startPublisher(modules, { SOURCE: standIn.url, STEPS: steps.join() }));
try {
  const stored = async (key: string): Promise<string> => (await (await publisher.bucket.get(key))?.text()) ?? "";
  await publishDelays(publisher.bucket, fullSizeDelays(recentRun(1) - RUN_INTERVAL_MS));
  const watch = await watchHeap(await publisher.inspectorUrl());
  const before = cpuMilliseconds(publisher.pid);
  assert.ok(await publisher.trigger(), publisher.log.join("\n"));
  const seconds = (cpuMilliseconds(publisher.pid) - before) / 1000;
  const { peakBytes, samples } = await watch.stop();
  const { byteLength, others = [] } = readPointer(await stored(POINTER_KEY));
  const [fetches, calls] = [standIn.requests.length, Number(await stored("calls"))];

  report("downloaded, and stored", `${(standIn.bytesSent / 1e6).toFixed(0)} MB, ${(byteLength / 1e6).toFixed(1)} MB`);
  const month = PAST_RUNS * others[0].byteLength + WHOLE_RUNS * byteLength;
  report(
    "a past run, and the bucket after 30 days",
    `${(others[0].byteLength / 1e6).toFixed(1)} MB, ${(month / 1e9).toFixed(2)} GB`,
    atMost(month / 1e9, 2),
  );
  report(
    "peak heap and buffers, with garbage",
    `${(peakBytes / 1e6).toFixed(1)} MB in ${samples} samples`,
    atMost(peakBytes / 1e6, MAX_MEGABYTES),
  );
  report("CPU, with the local R2's and inspector's", `${seconds.toFixed(1)} s`, atMost(seconds, LIMITS.cpuSeconds / 2));
  report("subrequests", `${fetches} fetches, ${calls} calls to R2`, atMost(fetches + calls, LIMITS.subrequests / 2));
  report("connections at once", String(standIn.maxConnections), atMost(standIn.maxConnections, LIMITS.connections));
} finally {
  await Promise.all([publisher.stop(), standIn.stop()]);
}
