import { Fields } from "../../../query/fields.ts";
import { bodyError, type RowSink } from "../../rows.ts";
import { type Column, type ColumnRules, planColumns } from "../header/columns.ts";
import { statesUnit } from "../header/meaning.ts";
import { type Header, recognise } from "../header/search.ts";
import { type CellSplitter, isBlank, startsLikeNumber } from "./cells.ts";
import { RowFields } from "./fields.ts";
import type { CsvRecord } from "./records.ts";
import { earlierResults, RESULT_COLUMNS } from "./result-columns.ts";

/** Reading a row as a header is slow, so only this many failed rows without a number are tried as one. */
const MAX_EXAMINED = 50;

/** The records under a header, each made into a row of the header's width. */
export class TableBody {
  private readonly splitter: CellSplitter;
  private readonly sink: RowSink;
  private readonly rules: ColumnRules;
  private readonly header: readonly string[];
  private readonly replaced: number;
  private columns: readonly Column[];
  /** Set at the first row, when it is known whether a row of units belongs to the header. */
  private fields: RowFields | undefined;
  private firstWidth: number | undefined;
  private wordyRows = 0;

  constructor({ names, splitter }: Header, rules: ColumnRules, sink: RowSink) {
    this.splitter = splitter;
    this.sink = sink;
    this.rules = rules;
    this.header = names;
    this.replaced = earlierResults(names);
    this.columns = planColumns(names, rules);
  }

  private isRow(text: string): boolean {
    const cells = text.split(this.splitter.separator);
    return (
      cells.length === this.header.length && this.columns.some(({ index }) => startsLikeNumber(cells[index].trim()))
    );
  }

  push(record: CsvRecord): void {
    const cells = record.cells ?? this.splitter.split(record.text);
    const width = this.header.length;
    if (isBlank(cells) || this.isComment(cells)) return;
    if (!this.fields && this.isUnitsRow(cells)) {
      this.start(this.header.map((name, i) => (/^[-–]?$/.test(cells[i] ?? "") ? name : withUnit(name, cells[i]))));
      return;
    }
    const reader = this.fields ?? this.start(this.header);
    this.firstWidth ??= cells.length;

    const fault = this.shapeFault(record, cells);
    const surplus = cells.length > width ? cells.splice(width) : undefined;
    while (cells.length < width) cells.push("");
    // Its cells may be in the wrong columns. None of them is read, so that this is its only fault.
    const fields = fault ? new Fields().abandon("row", fault) : reader.read(cells);
    if (fields.faults.length > 0 && this.isRepeatedHeader(cells, record.line)) return;
    if (this.replaced >= 0) cells.splice(this.replaced, RESULT_COLUMNS.length);
    if (surplus && !isBlank(surplus)) cells.push([cells.pop(), ...surplus].join(this.splitter.separator));
    this.sink.row(fields, cells, record.line);
  }

  end(): void {
    if (!this.fields) this.start(this.header);
  }

  private start(names: readonly string[]): RowFields {
    if (names !== this.header) this.columns = planColumns(names, { ...this.rules, onNotice: () => {} });
    const kept = [...names];
    if (this.replaced >= 0) kept.splice(this.replaced, RESULT_COLUMNS.length);
    this.sink.columns(kept);
    this.fields = new RowFields(this.columns, this.splitter.separator);
    return this.fields;
  }

  /** "#12" may be a row's label and "#N/A" its elevation. A lone fence ends a table copied out of Markdown. */
  private isComment(cells: readonly string[]): boolean {
    const [first] = cells;
    if (!first.startsWith("#")) return first === "```" && cells.length === 1;
    return !cells.some(startsLikeNumber) && (first.startsWith("# ") || cells.length !== this.header.length);
  }

  private isUnitsRow(cells: readonly string[]): boolean {
    const under = this.columns
      .filter(({ parameter }) => parameter.kind === "number")
      .map(({ index }) => cells[index] ?? "");
    return !under.some(startsLikeNumber) && under.some(statesUnit) && !recognise(cells, this.rules).sufficient;
  }

  private shapeFault({ text, line, unclosed }: CsvRecord, cells: readonly string[]): string | undefined {
    if (unclosed) return "The row opens a quote that is never closed.";
    if (text.includes("\n")) {
      const lines = text.split("\n").filter((part) => part !== "");
      if (lines.length > 1 && lines.every((part) => this.isRow(part))) {
        const last = line + text.split("\n").length - 1;
        return `Quotes join lines ${line} to ${last} into one row, though each looks like a row. Remove the stray quotes.`;
      }
    }
    const width = this.header.length;
    if (cells.length === width) return undefined;
    const counts = `The row has ${cells.length} ${cells.length === 1 ? "cell" : "cells"}, but the header has ${width}.`;
    if (cells.length < width) return this.columns.some(({ index }) => index >= cells.length) ? counts : undefined;
    const commas = this.splitter.separator === ",";
    // Some programs end every row with a separator. An unquoted 1,500 before an empty last cell looks the same.
    const trailing = isBlank(cells.slice(width));
    if (trailing && (!commas || (cells.length === this.firstWidth && !this.splitsThousands(cells)))) return undefined;
    return `${counts} Quote any cell that holds ${commas ? "a comma" : "the separator"}.`;
  }

  private splitsThousands(cells: readonly string[]): boolean {
    return this.columns.some(
      ({ parameter, index }) =>
        parameter.kind === "number" &&
        (parameter.quantity === "length" || parameter.quantity === "pressure") &&
        /^-?[1-9]\d?,\d{3}(?:\.\d+)?$/.test(`${cells[index]},${cells[index + 1]}`),
    );
  }

  /** Files joined end to end repeat their header. Under a different one, the rows would be misread. */
  private isRepeatedHeader(cells: readonly string[], line: number): boolean {
    if (cells.every((cell, i) => cell === this.header[i])) return true;
    if (cells.some(startsLikeNumber) || ++this.wordyRows > MAX_EXAMINED) return false;
    const { known, sufficient } = recognise(cells, this.rules);
    if (!sufficient || known < Math.min(2, this.columns.length)) return false;
    throw bodyError(`Line ${line} is a second header, unlike the first. Give each table a file of its own.`);
  }
}

function withUnit(name: string, unit: string): string {
  return /^[([]/.test(unit) ? `${name} ${unit}` : `${name} (${unit})`;
}
