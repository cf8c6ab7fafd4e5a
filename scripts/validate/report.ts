/** The scores as Markdown, for the terminal and for docs/accuracy.md. */
import { ASCENT_LEVELS } from "./measurements.ts";
import type { Given, RefractionScore, Score } from "./scores.ts";

const SUFFIXES: Record<Given, string> = { nothing: "", pressure: " + pressure", weather: " + weather" };

export function levelName(level: string): string {
  return level === "surface" ? level : `${Number(level) / 1000} km`;
}

export function setName(set: string): string {
  return ASCENT_LEVELS.some((level) => level === set) ? `ascents, ${levelName(set)}` : set;
}

/** Rows and columns come in the order in which the items first name them. */
function pivot<Item extends { model: string; given: Given }>(
  items: readonly Item[],
  columnOf: (item: Item) => string,
  cell: (item: Item) => string,
): string {
  const rowOf = (item: Item): string => item.model + SUFFIXES[item.given];
  const columns = [...new Set(items.map(columnOf))];
  const rows = [...new Set(items.map(rowOf))].map((row) => [
    row,
    ...columns.map(
      (column) =>
        items
          .filter((item) => rowOf(item) === row && columnOf(item) === column)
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
  return (100 * metres).toFixed(Math.abs(metres) < 0.01 ? 2 : 1);
}

function percent(score: Score): string {
  return score.within === undefined ? "–" : `${Math.round(100 * score.within)} %`;
}

function zenithTable(scores: readonly Score[], kind: Score["kind"]): string {
  return pivot(
    scores.filter((score) => score.kind === kind && score.elevation === 90),
    (score) => `${setName(score.set)} (${score.count.toLocaleString("en")})`,
    (score) =>
      `**${centimetres(score.rms)}**, ${score.bias < 0 ? "−" : "+"}${centimetres(Math.abs(score.bias))}, ${percent(score)}`,
  );
}

export function report(scores: readonly Score[], refraction: readonly RefractionScore[]): string {
  const slant = scores.filter((score) => score.elevation < 90);
  const slantTable = (set: string): string =>
    pivot(
      slant.filter((score) => score.set === set).toSorted((a, b) => b.elevation - a.elevation),
      (score) => `${score.elevation}°`,
      (score) => `**${centimetres(score.rms)}**, ${percent(score)}`,
    );
  return [
    "## At the zenith",
    "Each cell is the **RMS** in cm, the bias in cm (model less measurement) and the share of errors within sigma.\nA heading gives the number of measurements.",
    "### GNSS stations, by source",
    zenithTable(scores, "source"),
    "### GNSS stations, by height",
    zenithTable(scores, "band"),
    "### Radiosonde ascents",
    zenithTable(scores, "level"),
    "## At low elevations",
    "Against rays traced through the ascents: the **RMS** in cm and the share within sigma, by geometric elevation.",
    "### From the surface",
    slantTable("surface"),
    "### From 10 km",
    slantTable("10000"),
    "### Converting elevations",
    "The RMS error in degrees of the apparent elevation found from the geometric one, over all four levels.",
    pivot(
      refraction,
      (score) => `${score.elevation}°`,
      (score) => score.rms.toFixed(4),
    ),
  ].join("\n\n");
}

export function reportVectors(scores: readonly Score[]): string {
  const table = (kind: Score["kind"], columnOf: (score: Score) => string): string =>
    pivot(
      scores.filter((score) => score.kind === kind),
      columnOf,
      (score) => (1000 * score.rms).toFixed(1),
    );
  return [
    "### GFS",
    "The RMS difference in mm from the zenith delay integrated through all of GFS's levels, by height above sea level.",
    table("column", (score) => levelName(score.set)),
    "### VMF3",
    "The RMS difference in mm from the slant delay that VMF3's own mapping function gives at its nodes.",
    table("slant", (score) => `${score.elevation}° (${score.count})`),
  ].join("\n\n");
}
