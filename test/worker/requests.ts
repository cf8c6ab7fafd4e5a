import { createExecutionContext, waitOnExecutionContext } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { expect } from "vitest";
import worker from "../../src/worker/index.ts";

/** Calls the worker and waits for its background work. Another origin has another cache. `bindings` replace those of wrangler.toml. */
export async function request(path, init, bindings) {
  const context = createExecutionContext();
  const response = await worker.fetch(
    new Request(new URL(path, "https://tropo.test"), init),
    { ...env, ...bindings },
    context,
  );
  await waitOnExecutionContext(context);
  return response;
}

export function post(path, body, type = "application/json", headers = {}) {
  return request(path, { method: "POST", body, headers: { "content-type": type, ...headers } });
}

/** Checks the shape that every error has, and returns its faults. */
export async function problemOf(response, status) {
  expect(response.status).toBe(status);
  expect(Object.fromEntries(response.headers)).toMatchObject({
    "content-type": "application/problem+json",
    "cache-control": "no-store",
    "access-control-allow-origin": "*",
  });
  const body = await response.json();
  expect(body).toMatchObject({ status, title: expect.any(String), detail: expect.any(String) });
  expect(body.errors.length).toBeGreaterThan(0);
  return body.errors;
}
