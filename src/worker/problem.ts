import { LimitError } from "../formats/rows.ts";
import { ForecastError } from "../models/forecast/tiles.ts";
import { describeFaults, type Fault, QueryError } from "../query/errors.ts";
import { logError } from "./log.ts";
import { headersFor, NO_STORE } from "./responses.ts";

const TITLES = {
  400: "Bad Request",
  404: "Not Found",
  405: "Method Not Allowed",
  413: "Content Too Large",
  415: "Unsupported Media Type",
  429: "Too Many Requests",
  500: "Internal Server Error",
  503: "Service Unavailable",
} as const;

/** Long enough for the pointer to be read again, and short enough that the client waits it out. */
const FORECAST_RETRY_SECONDS = 10;

/** RFC 9457. */
export function problemBody(status: keyof typeof TITLES, errors: readonly Fault[]): object {
  return { type: "about:blank", title: TITLES[status], status, detail: describeFaults(errors), errors };
}

export function problem(
  status: keyof typeof TITLES,
  errors: readonly Fault[],
  headers?: Record<string, string>,
): Response {
  const body = JSON.stringify(problemBody(status, errors));
  return new Response(body, { status, headers: { ...headersFor("application/problem+json", NO_STORE), ...headers } });
}

export function problemFor(error: unknown, route: string): Response {
  if (error instanceof QueryError) return problem(error instanceof LimitError ? 413 : 400, error.errors);
  if (error instanceof ForecastError) {
    const detail = `${error.message} Try again, or use model auto, which answers without the forecast.`;
    return problem(503, [{ parameter: "forecast", detail }], { "retry-after": String(FORECAST_RETRY_SECONDS) });
  }
  logError("unhandled-error", route, error);
  return problem(500, [
    { parameter: "request", detail: "The service failed. The fault is ours, and has been logged." },
  ]);
}
