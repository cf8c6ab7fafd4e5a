export const RESULT_COLUMNS: readonly string[] = ["rangeError", "sigma", "warnings", "error"];
/** The results and, after them, their details. */
export const DETAILED_COLUMNS: readonly string[] = [
  ...RESULT_COLUMNS,
  ...["zenithHydrostatic", "zenithWet", "mappingHydrostatic", "mappingWet", "model"],
];

/** The details and, after them, the forecast run that answered. */
export const FORECAST_COLUMNS: readonly string[] = [...DETAILED_COLUMNS, "forecastSource", "forecastRun"];

/** Where the results of an earlier run stand. New results replace them, so that a file can be run again. */
export function earlierResults(
  names: readonly string[],
): { readonly start: number; readonly count: number } | undefined {
  for (const results of [FORECAST_COLUMNS, DETAILED_COLUMNS, RESULT_COLUMNS]) {
    const start = names.findIndex((_, at) => results.every((name, i) => names[at + i] === name));
    if (start >= 0) return { start, count: results.length };
  }
  return undefined;
}

/** The headers that a run was given, from its reply's. Its details displaced any `model` among them. */
export function withoutResults(names: readonly string[]): string[] {
  const { start = 0, count = 0 } = earlierResults(names) ?? {};
  const kept = names.filter((_, at) => at < start || at >= start + count);
  return kept.map((name) => (name === "input_model" && count >= DETAILED_COLUMNS.length ? "model" : name));
}

/** Renames an input's own `sigma` or `error`: readers of CSV take one of two equal headers without a word. */
export function distinctFrom(results: readonly string[], names: readonly string[]): string[] {
  return names.map((name) => {
    if (!results.includes(name)) return name;
    let renamed = `input_${name}`;
    while (names.includes(renamed)) renamed = `input_${renamed}`;
    return renamed;
  });
}
