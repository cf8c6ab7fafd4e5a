import { LimitError } from "../formats/rows.ts";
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
} as const;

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
  logError("unhandled-error", route, error);
  return problem(500, [
    { parameter: "request", detail: "The service failed. The fault is ours, and has been logged." },
  ]);
}
