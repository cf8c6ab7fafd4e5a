import { encodeTable } from "../../formats/encode.ts";
import { FORMATS } from "../../formats/format.ts";
import { needOf } from "../../service/data.ts";
import type { Table } from "../../service/results.ts";
import { computeTable, planTable } from "../../service/table.ts";
import { CommandData } from "../data.ts";
import { type Flags, formatOfOutput } from "../flags.ts";
import { writeWhole } from "../io/output.ts";
import { describeInput, describeOrigin, labelled } from "../layout.ts";

/** A table is built whole. This many cells, in any shape and format, fit a heap of 1 GB. */
const MAX_CELLS = 2_000_000;
/** Heights side by side, to fit 80 characters. */
const ACROSS = 7;

function line(label: string, cells: readonly string[]): string {
  return `${label.padStart(9)}${cells.map((cell) => ` ${cell.padStart(9)}`).join("")}\n`;
}

function block({ elevations, heights, rangeError, units }: Table, from: number): string {
  const columns = rangeError.slice(from, from + ACROSS);
  const heads = heights.slice(from, from + ACROSS).map((height) => `${height} ${units}`);
  const cellsAt = (e: number): string[] => columns.map((column) => column[e].toFixed(4));
  return `\n${line("Elevation", heads)}${elevations.map((elevation, e) => line(`${elevation}°`, cellsAt(e))).join("")}`;
}

function readable(table: Table): string {
  let text = labelled([
    ["Range error", `in ${table.units}, by elevation and height (--format csv adds sigma)`],
    ["Model", `${table.model}, ${table.method}`],
    ["Forecast", describeOrigin(table.forecast)],
    ["Input", describeInput(table.input)],
    ...table.warnings.map((warning) => ["Warning", warning.detail] as const),
  ]);
  for (let from = 0; from < table.heights.length; from += ACROSS) text += block(table, from);
  return text;
}

export async function runTable(flags: Flags): Promise<void> {
  const request = flags.read(["elevations", "heights", "output"]);
  const [path] = flags.all("output");
  const format = request.format ?? formatOfOutput(FORMATS, path);
  const data = await CommandData.open(flags);
  await data.load([needOf(request.fields, data)]);
  const table = computeTable(planTable(request, data, MAX_CELLS), data);
  data.report();
  await writeWhole(path, format, format ? encodeTable(table, format) : readable(table));
}
