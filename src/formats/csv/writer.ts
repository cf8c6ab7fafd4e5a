import { describeFaults } from "../../query/errors.ts";
import type { RowResult } from "../../service/results.ts";
import { NO_BYTES, type ResultWriter } from "../rows.ts";
import { distinctFromResults, RESULT_COLUMNS } from "./result-columns.ts";

/** What starts a formula, by OWASP's list for CSV injection. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;
/** A sign alone, or before a number in any country's spelling. */
const SIGNED_NUMBER =
  /^[+-](?:(?:\d+(?:[.,]\d*)?|[.,]\d+|\d{1,3}(?:[., \u00a0\u202f]\d{3})+(?:[.,]\d+)?)(?:e[+-]?\d+)?)?$/i;
/** Semicolons and tabs too: a spreadsheet that splits at them would find a formula in the middle of a cell. */
const NEEDS_QUOTES = /[",;\t\r\n]/;
/** One test that nearly every cell passes, in place of the three above. */
const HARMLESS = /^(?:-?[\d.]*|[^\s=+\-@＝＋－＠",;][^",;\t\r\n]*)$/;

function encodeCell(cell: string): string {
  if (HARMLESS.test(cell)) return cell;
  const text = FORMULA.test(cell) && !SIGNED_NUMBER.test(cell) ? `'${cell}` : cell;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Each cell with a comma after it. */
function leading(cells: readonly string[]): string {
  let text = "";
  for (const cell of cells) text += `${encodeCell(cell)},`;
  return text;
}

function resultCells(result: RowResult): string {
  if ("errors" in result) return `,,,${encodeCell(describeFaults(result.errors))}`;
  return `${result.rangeError},${result.sigma},${result.warnings?.map((warning) => warning.code).join(" ") ?? ""},`;
}

/** Writes every input column and then the results, as RFC 4180 in UTF-8. */
export function createCsvWriter(): ResultWriter {
  const encoder = new TextEncoder();
  let text = "";
  return {
    columns(names): void {
      text += `${leading(distinctFromResults(names))}${RESULT_COLUMNS.join(",")}\r\n`;
    },
    row(result, cells): void {
      text += `${leading(cells)}${resultCells(result)}\r\n`;
    },
    flush(): Uint8Array {
      const bytes = encoder.encode(text);
      text = "";
      return bytes;
    },
    opening: () => NO_BYTES,
    closing: () => NO_BYTES,
  };
}
