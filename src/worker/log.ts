/**
 * Writes one structured line for Workers Logs. An error's message may quote a user's input, so only its
 * type and the frames of its stack are kept. `route` is a pattern of ours, never the request's URL.
 */
export function logError(event: string, route: string, error: unknown): void {
  const known = error instanceof Error ? error : undefined;
  const afterMessage = known?.stack?.split(`${known.message}\n`).pop() ?? "";
  const frames = afterMessage.split("\n").filter((line) => /^\s+at /.test(line));
  console.error({
    event,
    route,
    error: known?.name ?? typeof error,
    stack: frames.slice(0, 8).map((frame) => frame.trim()),
  });
}

/** These messages are ours, and tell an operator what is wrong. A tile's number would tell where a user is. */
export function logForecastError(route: string, { message, cause }: Error): void {
  const reason = cause instanceof Error ? `${message} ${cause.message}` : message;
  console.error({ event: "forecast-read-failed", route, error: reason.replace(/\b(tile) \d+/gi, "$1") });
}
