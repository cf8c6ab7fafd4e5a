import { env } from "cloudflare:workers";
import { afterEach, beforeEach, vi } from "vitest";
import { empty } from "../support/buckets.ts";
import { request } from "./requests.ts";

export const r2Error = (code) => new Error(`get: We encountered an error. (${code})`);

/** Gives each test an empty bucket, whose reads are counted and can be made to fail, in a cold data centre. */
export function useService() {
  let FORECAST;
  let origin;
  const service = {
    reads: [],
    /** Called before each read. It may throw or wait. */
    beforeRead: (_key) => {},
    logs: undefined,
    /** The worker knows nothing of a new binding. */
    freshIsolate() {
      service.reads.length = 0;
      FORECAST = {
        async get(key, options) {
          service.reads.push(key);
          await service.beforeRead(key);
          return env.FORECAST.get(key, options);
        },
      };
    },
    ask: (path, init) => request(origin + path, init, { FORECAST }),
    json: async (path, init) => (await service.ask(path, init)).json(),
    passSeconds: (count) => vi.spyOn(Date, "now").mockReturnValue(Date.now() + 1000 * count),
  };
  beforeEach(async () => {
    await empty(env.FORECAST);
    origin = `https://${crypto.randomUUID()}.test`;
    service.beforeRead = () => {};
    service.logs = vi.spyOn(console, "error").mockImplementation(() => {});
    service.freshIsolate();
  });
  afterEach(() => vi.restoreAllMocks());
  return service;
}

export const rows = (queries) => ({
  method: "POST",
  body: JSON.stringify(queries),
  headers: { "content-type": "application/json" },
});
