export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function heading(text: string): void {
  console.log(`\n${text}`);
}

/** One result. A missed target is marked, and fails nothing: timings depend on the machine. */
export function report(work: string, figure: string, target?: { readonly text: string; readonly met: boolean }): void {
  const verdict = target ? `${target.met ? "met   " : "MISSED"} ${target.text}` : "";
  console.log(`  ${work.padEnd(40)} ${figure.padEnd(52)} ${verdict}`.trimEnd());
}

export function atLeast(value: number, target: number): { text: string; met: boolean } {
  return { text: `at least ${target}`, met: value >= target };
}

export function atMost(value: number, target: number): { text: string; met: boolean } {
  return { text: `at most ${target}`, met: value <= target };
}
