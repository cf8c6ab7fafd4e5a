import { describeFaults } from "../../query/errors.ts";
import type { RowAnswer } from "../../service/results.ts";
import { NO_BYTES } from "../../support/bytes.ts";
import type { ResultWriter } from "../rows.ts";
import { codesOf } from "../wire.ts";
import { DETAILED_COLUMNS, distinctFrom, FORECAST_COLUMNS, RESULT_COLUMNS } from "./rows/result-columns.ts";
import { TextBytes } from "./text-bytes.ts";

/** What starts a formula, by OWASP's list for CSV injection. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;
/** A sign alone, or before a number in any country's spelling. */
const SIGNED_NUMBER =
  /^[+-](?:(?:\d+(?:[.,]\d*)?|[.,]\d+|\d{1,3}(?:[., \u00a0\u202f]\d{3})+(?:[.,]\d+)?)(?:e[+-]?\d+)?)?$/i;
/** Semicolons and tabs too: a spreadsheet that splits at them would find a formula in the middle of a cell. */
const NEEDS_QUOTES = /[",;\t\r\n]/;
const [RETURN, NEWLINE, SPACE, QUOTE, COMMA] = [0x0d, 0x0a, 0x20, 0x22, 0x2c];
const [PLUS, MINUS, EQUALS, AT] = [0x2b, 0x2d, 0x3d, 0x40];

function encodeCell(cell: string): string {
  const text = FORMULA.test(cell) && !SIGNED_NUMBER.test(cell) ? `'${cell}` : cell;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** False only where `encodeCell` would surely add no apostrophe to a cell in ASCII. */
function mayBeFormula(cell: string): boolean {
  if (cell === "") return false;
  const first = cell.charCodeAt(0);
  if (first === MINUS || first === PLUS) return !SIGNED_NUMBER.test(cell);
  return first <= SPACE || first === EQUALS || first === AT;
}

function detailCells({ zenith, mapping, model }: Partial<RowAnswer>): string {
  return ["", zenith?.hydrostatic, zenith?.wet, mapping?.hydrostatic, mapping?.wet, model].join(",");
}

function forecastCells({ forecast }: Partial<RowAnswer>): string[] {
  return [forecast?.source ?? "", forecast?.run ?? ""];
}

/** Writes every input column and then the results, as RFC 4180 in UTF-8. */
export function createCsvWriter(details: boolean, namesRuns: boolean): ResultWriter {
  const results = namesRuns ? FORECAST_COLUMNS : details ? DETAILED_COLUMNS : RESULT_COLUMNS;
  const out = new TextBytes();
  const unquoted = Uint8Array.from({ length: 0x80 }, (_, code) =>
    Number(!NEEDS_QUOTES.test(String.fromCharCode(code))),
  );
  const quotable = Uint8Array.from({ length: 0x80 }, (_, code) => Number(code !== QUOTE));

  function cell(text: string): void {
    if (mayBeFormula(text) || !(out.ascii(text, unquoted) || out.ascii(text, quotable, QUOTE)))
      out.text(encodeCell(text));
  }

  function leading(cells: readonly string[]): void {
    for (const text of cells) {
      cell(text);
      out.byte(COMMA);
    }
  }

  return {
    columns(names): void {
      leading(distinctFrom(results, names));
      out.text(`${results.join(",")}\r\n`);
    },
    row(result, cells): void {
      leading(cells);
      if ("errors" in result) {
        leading(["", "", ""]);
        cell(describeFaults(result.errors));
      } else {
        out.number(result.rangeError);
        out.byte(COMMA);
        out.number(result.sigma);
        out.byte(COMMA);
        if (result.warnings) cell(codesOf(result.warnings));
        out.byte(COMMA);
      }
      if (details) out.text(detailCells("errors" in result ? {} : result));
      if (namesRuns) {
        for (const text of forecastCells("errors" in result ? {} : result)) {
          out.byte(COMMA);
          cell(text);
        }
      }
      out.byte(RETURN);
      out.byte(NEWLINE);
    },
    flush: () => out.take(),
    opening: () => NO_BYTES,
    closing: () => NO_BYTES,
  };
}
