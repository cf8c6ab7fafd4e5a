import { Fields } from "../../query/fields.ts";
import { parameterNamed } from "../../query/parameters.ts";
import type { Request } from "../../query/text/pairs.ts";
import { readValue } from "../../query/text/read.ts";
import { show } from "../../support/wording.ts";

export const SPAN_NAMES = ["from", "to", "step"] as const;
export type SpanName = (typeof SPAN_NAMES)[number];

export const DEFAULT_STEP = "1h";

/** Longest first. The first name of each is the one that is written. */
const STEP_UNITS = [
  { milliseconds: 86_400_000, names: ["d", "day", "days"] },
  { milliseconds: 3_600_000, names: ["h", "hr", "hour", "hours"] },
  { milliseconds: 60_000, names: ["min", "m", "mins", "minute", "minutes"] },
  { milliseconds: 1000, names: ["s", "sec", "second", "seconds"] },
];

/** The epochs of a series. All are in milliseconds. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly step: number;
}

function readEnd(name: "from" | "to", raw: unknown, fields: Fields): number | undefined {
  if (raw === undefined) {
    return fields.fault(name, `${name} is missing: a series needs from and to, like 2024-03-15T12:00:00Z.`);
  }
  const end = new Fields();
  readValue(end, parameterNamed("date"), raw);
  return end.date ?? fields.fault(name, end.faults[0].detail.replace(/^date/, name));
}

function readStep(raw: unknown, fields: Fields): number | undefined {
  const parts = typeof raw === "string" ? /^(\d{1,9}(?:\.\d{1,9})?) ?([a-z]+)$/.exec(raw.toLowerCase()) : null;
  const unit = parts && STEP_UNITS.find(({ names }) => names.includes(parts[2]));
  if (!parts || !unit) {
    return fields.fault("step", `step is ${show(raw)}, but must be a time with its unit, like 30s, 30min, 3h or 1d.`);
  }
  const step = Math.round(Number(parts[1]) * unit.milliseconds);
  if (step > 0 && step % 1000 === 0) return step;
  return fields.fault("step", `step is ${show(raw)}, but must be a whole number of seconds, and at least 1s.`);
}

/** In the longest unit that divides it. */
export function formatStep(step: number): string {
  const unit = STEP_UNITS.find(({ milliseconds }) => step % milliseconds === 0) ?? STEP_UNITS[STEP_UNITS.length - 1];
  return `${step / unit.milliseconds}${unit.names[0]}`;
}

function epochCount({ from, to, step }: Span): number {
  return Math.ceil((to - from) / step) + 1;
}

/** `to` is always the last, even if the step before it is then shorter than the others. */
export function epochsOf(span: Span): number[] {
  return Array.from({ length: epochCount(span) }, (_, index) => Math.min(span.from + index * span.step, span.to));
}

/** Returns undefined if there are faults, which are then in `fields.faults`. */
export function readSpan({ fields, extras }: Request<SpanName>, maxEpochs: number): Span | undefined {
  const from = readEnd("from", extras.from, fields);
  const to = readEnd("to", extras.to, fields);
  const step = readStep(extras.step ?? DEFAULT_STEP, fields);
  if (from === undefined || to === undefined) return undefined;
  if (to < from) {
    return fields.fault(
      "to",
      `to is ${new Date(to).toISOString()}, which is before from, ${new Date(from).toISOString()}.`,
    );
  }
  if (step === undefined) return undefined;
  const count = epochCount({ from, to, step });
  if (count <= maxEpochs) return { from, to, step };
  const size = `At steps of ${formatStep(step)} the series would have ${count} epochs, but may have at most ${maxEpochs}`;
  return fields.fault("step", `${size}. Give a longer step or a shorter span.`);
}
