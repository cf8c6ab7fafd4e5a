import type { Answer, Table } from "../service/results.ts";
import type { ComputedTable } from "../service/table.ts";
import type { Format } from "./format.ts";
import { toMessagePack } from "./messagepack.ts";
import { codesOf, roundAnswer, roundTable } from "./wire.ts";

export type Encoded = string | Uint8Array<ArrayBuffer>;

/** Every cell of these files is a number or one of our own words, so none needs quoting. */
export function csvLine(cells: readonly unknown[]): string {
  return `${cells.join(",")}\r\n`;
}

/** `toCsv` is called only for that format. */
export function encodeAs<T extends object>(value: T, format: Format, toCsv: (value: T) => string): Encoded {
  switch (format) {
    case "json":
      return JSON.stringify(value);
    case "msgpack":
      return toMessagePack(value);
    case "csv":
      return toCsv(value);
  }
}

function answerCsv(answer: Answer): string {
  const { input, rangeError, sigma, delayNs, units, model, method, forecast, gradient, base } = answer;
  const row = {
    ...input,
    rangeError,
    sigma,
    delayNs,
    units,
    model,
    method,
    warnings: codesOf(answer.warnings),
    ...(forecast && { forecastSource: forecast.source, forecastRun: forecast.run }),
    ...(gradient && { gradientNorth: gradient.north, gradientEast: gradient.east }),
    ...(base && { baseDistance: base.distance, baseWeight: base.weight }),
  };
  return csvLine(Object.keys(row)) + csvLine(Object.values(row));
}

export function encodeAnswer(answer: Answer, format: Format): Encoded {
  return encodeAs(roundAnswer(answer), format, answerCsv);
}

/** A row for each cell, so that it sorts, filters and plots as it is. */
function tableCsv(
  { elevations, heights, rangeError, sigma, units }: Table,
  codes: ComputedTable["codesByHeight"],
): string {
  const rows = heights.map((height, h) => {
    const warnings = codes[h].join(" ");
    return elevations
      .map((elevation, e) => csvLine([height, elevation, rangeError[h][e], sigma[h][e], units, warnings]))
      .join("");
  });
  return csvLine(["height", "elevation", "rangeError", "sigma", "units", "warnings"]) + rows.join("");
}

export function encodeTable({ codesByHeight, ...table }: ComputedTable, format: Format): Encoded {
  return encodeAs(roundTable(table), format, (rounded) => tableCsv(rounded, codesByHeight));
}
