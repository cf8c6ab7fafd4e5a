export const RESULT_COLUMNS: readonly string[] = ["rangeError", "sigma", "warnings", "error"];

/** Where the results of an earlier run start, or −1. New results replace them, so that a file can be run again. */
export function earlierResults(names: readonly string[]): number {
  return names.findIndex((_, at) => RESULT_COLUMNS.every((name, i) => names[at + i] === name));
}

/** Renames an input's own `sigma` or `error`: readers of CSV take one of two equal headers without a word. */
export function distinctFromResults(names: readonly string[]): string[] {
  return names.map((name) => {
    if (!RESULT_COLUMNS.includes(name)) return name;
    let renamed = `input_${name}`;
    while (names.includes(renamed)) renamed = `input_${renamed}`;
    return renamed;
  });
}
