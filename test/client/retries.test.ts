// The clock is fake: these tests count the client's own waits and take no time.
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { createClient, QueryError, ServiceError } from "../../src/client/index.ts";

beforeEach(() => vi.useFakeTimers({ now: Date.UTC(2024, 2, 15) }));
afterEach(() => vi.useRealTimers());

const ok = () => Response.json({ rangeError: 1 });
const status = (code, retryAfter) => () =>
  new Response("", { status: code, headers: retryAfter ? { "retry-after": retryAfter } : {} });
const hang = () => new Promise(() => {});

/** Runs one call against scripted replies. Gives its outcome, and when each try began. */
async function call(replies, options, callOptions) {
  const start = Date.now();
  const times = [];
  const fetch = async () => replies[Math.min(times.push(Date.now() - start), replies.length) - 1]();
  const pending = createClient({ baseUrl: "https://tropo.test", fetch, ...options })
    .rangeError({ elevation: 5 }, callOptions)
    .catch((error) => error);
  await vi.runAllTimersAsync();
  return { outcome: await pending, times };
}

it.each(["7", "Fri, 15 Mar 2024 00:00:07 GMT"])("waits out Retry-After: %s", async (header) => {
  expect(await call([status(429, header), ok])).toEqual({ outcome: { rangeError: 1 }, times: [0, 7000] });
});

it("gives up at once on a wait too long to sit through, and passes it on", async () => {
  const { outcome, times } = await call([status(429, "3600")]);
  expect([outcome.status, outcome.retryAfterMs, times]).toEqual([429, 3_600_000, [0]]);
});

it.each([
  ["a 503", status(503)],
  ["a network failure", () => Promise.reject(new TypeError("fetch failed"))],
  ["a login page", () => new Response("<html>")],
  ["other JSON", () => Response.json({})],
  ["silence", hang],
])("tries three times on %s", async (_name, reply) => {
  const { outcome, times } = await call([reply]);
  expect(outcome).toBeInstanceOf(ServiceError);
  expect(times).toHaveLength(3);
  expect(times[1]).toBeGreaterThan(0);
});

it("does not repeat what cannot succeed", async () => {
  const refused = await call([
    () => Response.json({ errors: [{ parameter: "elevation", detail: "No." }] }, { status: 400 }),
  ]);
  expect([refused.outcome instanceof QueryError, refused.times]).toEqual([true, [0]]);
  expect((await call([status(404)])).times).toEqual([0]);
});

it("times out", async () => {
  expect((await call([hang], { timeoutMs: 50, retries: 0 })).outcome.message).toMatch(/within 50 ms/);
});

it.each([
  ["a try", hang],
  ["a wait", status(429, "5")],
])("stops when aborted during %s", async (_name, reply) => {
  const controller = new AbortController();
  setTimeout(() => controller.abort(), 1000);
  const { outcome, times } = await call([reply], {}, { signal: controller.signal });
  expect([outcome.name, times]).toEqual(["AbortError", [0]]);
});

it("sends nothing if it is aborted already", async () => {
  expect((await call([ok], {}, { signal: AbortSignal.abort() })).times).toEqual([]);
});

it("refuses options that make no sense", () => {
  expect(() => createClient({ baseUrl: "tropo.test", timeoutMs: 0, retries: -1 })).toThrow(
    /baseUrl.*timeoutMs.*retries/,
  );
});
