// The bundle inside a worker whose bucket can be made slow or unreliable, and counts its reads.
import type { Module } from "./local-worker.ts";

export interface BucketFaults {
  /** Added to each read. */
  readonly delayMs?: number;
  /** The share of reads that fail, at random, with R2's internal error. */
  readonly failing?: number;
}

export function withFaultyBucket(bundle: readonly Module[]): Module[] {
  const contents = `import worker from "./${bundle[0].path}";
    let FORECAST;
    let counts = { reads: 0, failed: 0 };
    function faulty(bucket, { delayMs = 0, failing = 0 }) {
      return {
        async get(key, options) {
          counts.reads++;
          if (delayMs > 0) await scheduler.wait(delayMs);
          if (Math.random() >= failing) return bucket.get(key, options);
          counts.failed++;
          throw new Error("get: We encountered an internal error. Please try again. (10001)");
        },
      };
    }
    export default {
      async fetch(request, env, context) {
        if (!request.url.endsWith("/bucket-faults")) return worker.fetch(request, { ...env, FORECAST }, context);
        if (request.method === "PUT") {
          FORECAST = faulty(env.FORECAST, await request.json());
          counts = { reads: 0, failed: 0 };
        }
        return Response.json(counts);
      },
    };`;
  return [{ type: "ESModule", path: "faulty.js", contents }, ...bundle];
}

/** It also gives the worker a new binding, of which it knows as little as a fresh isolate does. Call it first. */
export async function setFaults(url: string, faults: BucketFaults = {}): Promise<void> {
  await (await fetch(`${url}/bucket-faults`, { method: "PUT", body: JSON.stringify(faults) })).arrayBuffer();
}

/** Since `setFaults`. */
export async function bucketReads(url: string): Promise<{ reads: number; failed: number }> {
  return (await fetch(`${url}/bucket-faults`)).json() as Promise<{ reads: number; failed: number }>;
}
