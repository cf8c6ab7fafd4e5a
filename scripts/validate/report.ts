/** The scores as Markdown, for the terminal and for docs/accuracy.md. */
import { groupBy } from "../fit/statistics.ts";
import type { RefractionScore } from "./ascent-scores.ts";
import { GLOBAL_ASCENTS, TRACED } from "./measurements.ts";
import type { Score, Statistics, Subject } from "./misses.ts";
import type { BaseScore, GradientScore } from "./network-scores.ts";

/** By their headings. */
type Tables = Record<string, string>;
type Row = Pick<Subject, "model" | "given">;

export function levelName(level: string): string {
  return level === "surface" ? level : `${Number(level) / 1000} km`;
}

export function rowName({ model, given }: Row): string {
  return given === "nothing" ? model : `${model} + ${given}`;
}

/** Rows and columns come in the order in which the items first name them. */
function pivot<Item extends Row>(
  items: readonly Item[],
  columnOf: (item: Item) => string,
  cell: (item: Item) => string,
): string {
  const columns = [...new Set(items.map(columnOf))];
  const rows = [...new Set(items.map(rowName))].map((row) => [
    row,
    ...columns.map(
      (column) =>
        items
          .filter((item) => rowName(item) === row && columnOf(item) === column)
          .map(cell)
          .join(" / ") || "–",
    ),
  ]);
  return aligned(["", ...columns], rows);
}

/** Padded as the formatter would, which also makes it readable in a terminal. */
function aligned(header: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = header.map((_, i) => Math.max(3, ...[header, ...rows].map((cells) => cells[i].length)));
  const rule = widths.map((width, i) => (i === 0 ? "-" : ":").padStart(width, "-"));
  const pad = (cell: string, i: number): string => (i === 0 ? cell.padEnd(widths[i]) : cell.padStart(widths[i]));
  return [header, rule, ...rows].map((cells) => `| ${cells.map(pad).join(" | ")} |`).join("\n");
}

function centimetres(metres: number): string {
  const size = Math.abs(metres);
  return (100 * size).toFixed(size < 0.001 ? 3 : size < 0.01 ? 2 : 1);
}

function counted(name: string, { count }: Pick<Statistics, "count">): string {
  return `${name} (${count.toLocaleString("en")})`;
}

function stationTable(scores: readonly Score[], kind: Score["kind"]): string {
  return pivot(
    scores.filter((score) => score.kind === kind),
    (score) => counted(score.set, score),
    ({ rms, bias, within }) =>
      `**${centimetres(rms)}**, ${bias < 0 ? "−" : "+"}${centimetres(bias)}${within === undefined ? "" : `, ${Math.round(100 * within)} %`}`,
  );
}

function ascentTable(scores: readonly Score[], columnOf: (score: Score) => string): string {
  return pivot(scores, columnOf, ({ rms, overSigma }) =>
    overSigma === undefined ? `**${centimetres(rms)}**` : `**${centimetres(rms)}** (${overSigma.toFixed(2)})`,
  );
}

/** A table for each source of ascents. */
export function reportAscents(scores: readonly Score[]): Tables {
  const zenith = scores.filter(({ kind, elevation }) => kind === "ascents" && elevation === 90);
  const tables = [...new Set(zenith.map(({ set }) => set))].map((source) => [
    `Ascents of ${source}: RMS in cm (error over sigma)`,
    ascentTable(
      zenith.filter(({ set }) => set === source),
      (score) => counted(levelName(score.level), score),
    ),
  ]);
  return Object.fromEntries(tables);
}

function rayTable(scores: readonly Score[]): string {
  const rays = scores.filter(
    ({ set, level, elevation }) =>
      set === TRACED && elevation < 90 && (level === "surface" || (level === "10000" && elevation === 5)),
  );
  return ascentTable(rays, ({ level, elevation }) => `${levelName(level)}, ${elevation}°`);
}

function isHeadline({ model, given }: Row): boolean {
  return given === "nothing" || model === "climate";
}

/** Those that docs/accuracy.md holds. */
export function manualTables(scores: readonly Score[]): Tables {
  return {
    "GNSS stations: RMS and bias in cm, share within sigma": stationTable(scores, "stations"),
    ...reportAscents(scores.filter(({ set }) => set === GLOBAL_ASCENTS)),
    "Traced rays: RMS in cm (error over sigma)": rayTable(scores.filter(isHeadline)),
  };
}

export function otherTables(scores: readonly Score[], refraction: readonly RefractionScore[]): Tables {
  return {
    "GNSS stations by height": stationTable(scores, "band"),
    ...reportAscents(scores.filter(({ set }) => set !== GLOBAL_ASCENTS)),
    "Traced rays, the other models with measurements": rayTable(scores.filter((score) => !isHeadline(score))),
    "Apparent elevations found from geometric ones: RMS in degrees": pivot(
      refraction,
      (score) => `${score.elevation}°`,
      (score) => score.rms.toFixed(4),
    ),
  };
}

function millimetres(metres: number, digits = 1): string {
  return (1000 * metres).toFixed(digits).replace("-", "−");
}

function percent(share = Number.NaN): string {
  return `${Math.round(100 * share)} %`;
}

export function vectorTables(scores: readonly Score[]): Tables {
  const size = ({ rms }: Score): string => millimetres(rms);
  return {
    "The weather models' own delays: RMS in mm": pivot(
      scores.filter(({ kind }) => kind !== "mapping"),
      ({ kind, set, level, elevation }) => `${set}, ${kind === "slant" ? `${elevation}°` : levelName(level)}`,
      size,
    ),
    "The mapping: RMS in mm": pivot(
      scores.filter(({ kind }) => kind === "mapping"),
      ({ level, elevation }) => `${levelName(level)}, ${elevation}°`,
      size,
    ),
  };
}

/** `scores` has those of `climate` and of `forecast` for each set and level. */
export function measuredTable(scores: readonly Score[]): Tables {
  const sets = groupBy(scores, (score) => counted(`${score.set}, ${levelName(score.level)}`, score));
  const rows = [...sets].map(([name, [climate, { rms, bias, within, overSigma = Number.NaN }]]) => [
    name,
    millimetres(climate.rms),
    `**${millimetres(rms)}**`,
    millimetres(bias),
    percent(within),
    overSigma.toFixed(2),
  ]);
  const header = ["", "climate", "forecast", "Bias", "Within sigma", "Error over sigma"];
  return { "The forecast against measurements: RMS in mm": aligned(header, rows) };
}

export function gradientTable(scores: readonly GradientScore[]): Tables {
  const rows = scores.map((score) => [
    counted(`${score.set}, ${score.period}`, score),
    millimetres(score.measured, 2),
    millimetres(score.left, 2),
    percent(score.removed),
  ]);
  return { "Gradients: RMS in mm": aligned(["", "Measured", "Less the forecast's", "Mean square removed"], rows) };
}

export function baseTable(scores: readonly BaseScore[]): Tables {
  const table = pivot(
    scores.flatMap(({ model, band, alone, corrected }) => [
      { model, given: "nothing" as const, band, ...alone },
      { model: `${model} + base`, given: "nothing" as const, band, ...corrected },
    ]),
    (score) => counted(score.band, score),
    ({ rms, overSigma = Number.NaN }) => `**${millimetres(rms)}** (${overSigma.toFixed(2)})`,
  );
  return { "A base station: RMS in mm (error over sigma)": table };
}
