import type { ForecastOrigin } from "../models/model.ts";
import type { Echo } from "../query/echo.ts";

/** Values in a column beside their labels. One that is undefined has no line. */
export function labelled(rows: readonly (readonly [label: string, value: string | undefined])[]): string {
  return rows.map(([label, value]) => (value === undefined ? "" : `${label.padEnd(14)}${value}\n`)).join("");
}

export function describeInput(input: Echo): string {
  return Object.entries(input)
    .map(([name, value]) => `${name} ${value}`)
    .join(", ");
}

export function describeOrigin(origin: ForecastOrigin | undefined): string | undefined {
  return origin && `${origin.source}, from the run of ${origin.run}`;
}

/** The end of a command's help. */
export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}\n`).join("")}`;
}
