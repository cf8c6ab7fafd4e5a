import { expect } from "vitest";
import { downloaded } from "./visit.ts";

/** Opens a route in the API viewer, lets `fill` change its form, and executes it. Returns the reply's element. */
export async function execute(page, route, fill) {
  const block = page.locator(".opblock", { has: page.locator(`[data-path="${route}"]`) });
  await block.locator(".opblock-summary-control").click();
  const button = block.getByRole("button", { name: "Execute" });
  await button.waitFor();
  await fill?.(block);
  await button.click();
  const reply = block.locator(".live-responses-table tbody");
  expect(await reply.locator(".response-col_status").textContent({ timeout: 20_000 }), route).toBe("200");
  return reply;
}

export async function jsonIn(reply) {
  return JSON.parse(await reply.locator("pre").first().textContent());
}

export function fileIn(reply) {
  return downloaded(reply.page(), () => reply.getByText(/^Download/).click());
}
