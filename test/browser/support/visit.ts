import { readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { afterAll, afterEach, beforeAll, expect, inject } from "vitest";
import { launchChromium } from "./chromium.ts";

export const origin = inject("origin");
export const DESKTOP = { width: 1280, height: 900 };
export const PHONE = { width: 360, height: 740 };
/** The README's example, whose range error is 25.8486 m and sigma 1.5575 m. */
export const README = "/?elevation=5&latitude=45&season=summer";
export const LOOKS = [DESKTOP, PHONE].flatMap((viewport) =>
  ["light", "dark"].map((colorScheme) => ({ viewport, colorScheme })),
);

/**
 * Gives a test file its `visit`. Every test then also fails on a console error (a breach of the CSP is one),
 * an uncaught exception or a request to another host. `tolerate` matches the errors that a test provokes.
 */
export function useBrowser() {
  let browser;
  let complaints = [];
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    const seen = complaints;
    complaints = [];
    expect(seen).toEqual([]);
  });
  afterAll(() => browser?.close());

  return async function visit(path, { before, tolerate, ...options } = {}) {
    const address = new URL(path, origin);
    const context = await browser.newContext({ viewport: DESKTOP, ...options });
    const page = await context.newPage();
    page.on("console", (message) => {
      if (message.type() === "error" && !tolerate?.test(message.text())) complaints.push(message.text());
    });
    page.on("pageerror", (error) => tolerate?.test(String(error)) || complaints.push(String(error)));
    context.on("request", (request) => {
      const url = new URL(request.url());
      if (url.protocol !== "data:" && url.origin !== address.origin) complaints.push(`A request to ${url}`);
    });
    await before?.(page);
    await page.goto(address.href);
    return page;
  };
}

/** Waits for an element's text to pass the matcher that follows. */
export function textOf(page, selector) {
  return expect.poll(() => page.locator(selector).textContent());
}

/** Waits for the answer to what the form now holds, and returns its headline. */
export async function answerOn(page) {
  await page.waitForSelector('#answer[data-state="answered"]');
  return page.textContent("#range-error");
}

/** The service's own answer, which test/worker checks against published values. */
export async function served(query, from = origin) {
  const response = await fetch(`${from}/v1/range-error?${query}`);
  expect(response.status).toBe(200);
  return response.json();
}

export async function servedHeadline(query, from = origin) {
  const { rangeError, units } = await served(query, from);
  return `${rangeError.toFixed(3)} ${units}`;
}

export async function showMap(page) {
  await page.locator("#map").scrollIntoViewIfNeeded();
  await page.waitForSelector('#map[aria-busy="false"]');
}

export async function seriousFindings(page) {
  const { violations, passes } = await new AxeBuilder({ page }).analyze();
  expect(passes.length).toBeGreaterThan(0);
  return violations
    .filter(({ impact }) => impact === "serious" || impact === "critical")
    .map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.html).join(" ")}`);
}

export function scrollsSideways(page) {
  return page.evaluate(() => document.documentElement.scrollWidth > document.documentElement.clientWidth);
}

/** A table's numbers, by the heading of their row. */
export async function rowsOf(page, selector) {
  const rows = await page
    .locator(`${selector} tbody tr`)
    .evaluateAll((all) =>
      all.map((row) => [...row.querySelectorAll("th, td:not(.about)")].map((c) => c.firstChild.data)),
    );
  const number = (text) => Number(text.replace("−", "-"));
  return Object.fromEntries(
    rows.map(([head, ...cells]) => [head.replace(/\s/g, ""), cells.flatMap((cell) => cell.split(" ± ").map(number))]),
  );
}

export function near(...values) {
  return values.map((value) => expect.closeTo(value, 2));
}

/** The file that `act` makes the browser save. */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}

/** Whether all of an element is within the window. */
export function inView(page, selector) {
  return page.locator(selector).evaluate((target) => {
    const { top, bottom, height } = target.getBoundingClientRect();
    return height > 0 && top >= 0 && bottom <= innerHeight;
  });
}
