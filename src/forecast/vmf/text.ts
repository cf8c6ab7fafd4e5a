// TU Wien's files are lines of numbers in fixed columns, with either line end.

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Trimmed, and without the blank ones at the end. */
export function linesOf(text: string): string[] {
  const trimmed = text.trimEnd();
  return trimmed === "" ? [] : trimmed.split("\n").map((line) => line.trim());
}

/** NaN stands for a word that is no number. */
export function numbersIn(line: string): number[] {
  return line.split(/\s+/).map((word) => (DECIMAL.test(word) ? Number(word) : Number.NaN));
}

function lastDecimals(line: string): number {
  const point = line.lastIndexOf(".");
  return point > line.lastIndexOf(" ") ? line.length - point : 0;
}

/** A file cut inside its last number still parses. It shows by having no line end, and the fewest decimals. */
export function endsInsideNumber(text: string, lines: readonly string[]): boolean {
  if (lines.length < 2 || text.trimEnd().length < text.length) return false;
  const last = lastDecimals(lines[lines.length - 1]);
  return lines.slice(0, -1).every((line) => lastDecimals(line) > last);
}
