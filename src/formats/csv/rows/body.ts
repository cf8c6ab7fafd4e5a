import { Fields } from "../../../query/fields.ts";
import { missingTest } from "../../missing.ts";
import type { Reading } from "../../reading/reading.ts";
import { bodyError, type RowSink } from "../../rows.ts";
import { adviseMappings } from "../header/advice.ts";
import { type Column, ColumnPlan, type ColumnRules, sourceOf } from "../header/columns.ts";
import { doubtsOf } from "../header/doubts.ts";
import { statesUnit } from "../header/meaning.ts";
import { HEADING, LEGEND } from "../header/rtklib.ts";
import { type Header, recognise } from "../header/search.ts";
import { isBlank, type Splitter, startsLikeNumber } from "./cells.ts";
import { RowFields } from "./fields.ts";
import type { CsvRecord } from "./records.ts";
import { earlierResults, withoutResults } from "./result-columns.ts";
import { joinSpans } from "./spaces.ts";

/** Reading a row as a header is slow, so only this many failed rows without a number are tried as one. */
const MAX_EXAMINED = 50;

/** The records under a header, each made into a row of the header's width. */
export class TableBody {
  private readonly header: Header;
  /** Without the results of an earlier run. */
  private readonly names: readonly string[];
  private readonly splitter: Splitter;
  private readonly sink: RowSink;
  private readonly rules: ColumnRules;
  private readonly replaced: ReturnType<typeof earlierResults>;
  /** How many cells a row has as it is written, if it must have just that many. */
  private readonly rigidWidth: number | undefined;
  private plan: ColumnPlan;
  /** Set at the first row, when it is known whether a row of units belongs to the header. */
  private fields: RowFields | undefined;
  private hasUnitsRow = false;
  private firstWidth: number | undefined;
  private wordyRows = 0;

  constructor(header: Header, rules: ColumnRules, sink: RowSink) {
    this.header = header;
    this.splitter = header.splitter;
    this.sink = sink;
    this.rules = rules;
    this.replaced = earlierResults(header.names);
    this.rigidWidth = header.spans?.reduce((sum, span) => sum + span);
    this.names = withoutResults(header.names);
    this.plan = new ColumnPlan(this.names, rules, header.legend, HEADING.test(header.text));
  }

  /** Where a column stands in a row as it is written. */
  private placeOf({ index }: Column): number {
    return this.replaced && index >= this.replaced.start ? index + this.replaced.count : index;
  }

  private isRow(text: string): boolean {
    const cells = text.split(this.splitter.separator);
    const isNumber = (column: Column): boolean => startsLikeNumber(cells[this.placeOf(column)].trim());
    return cells.length === this.header.names.length && this.plan.columns.some(isNumber);
  }

  push(record: CsvRecord): void {
    const { names, spans } = this.header;
    const written = record.cells ?? this.splitter.split(record.text);
    if (isBlank(written) || this.isComment(written, record)) return;
    const cells = spans && written.length === this.rigidWidth ? joinSpans(written, spans) : written;
    if (!this.fields && this.takeUnitsRow(cells)) return;
    this.firstWidth ??= cells.length;

    const fault = this.shapeFault(record, written);
    const surplus = cells.length > names.length ? cells.splice(names.length) : undefined;
    while (cells.length < names.length) cells.push("");
    if (this.replaced) cells.splice(this.replaced.start, this.replaced.count);
    const reader = this.fields ?? this.start(fault ? undefined : cells);
    // Its cells may be in the wrong columns. None of them is read, so that this is its only fault.
    const fields = fault ? new Fields().abandon("row", fault) : reader.read(cells);
    if (fields.faults.length > 0 && this.isRepeatedHeader(cells, record)) return;
    if (surplus && !isBlank(surplus)) cells.push([cells.pop(), ...surplus].join(this.splitter.separator));
    this.sink.row(fields, cells, record.line);
  }

  end(): void {
    if (!this.fields) this.start(undefined);
  }

  private start(firstRow: readonly string[] | undefined): RowFields {
    this.rules.onHeaders?.(this.plan.headers);
    const plan = this.plan.checked();
    if (firstRow) plan.settleBy(firstRow);
    this.fields = new RowFields(plan.columns, this.splitter.separator, this.rules.missing);
    const first = firstRow && this.fields.read(firstRow);
    this.sink.reading(this.describe(firstRow, first?.date));
    for (const doubt of doubtsOf(plan, first)) this.rules.onNotice(doubt);
    this.sink.columns(plan.headers);
    return this.fields;
  }

  private describe(firstRow: readonly string[] | undefined, firstDate: number | undefined): Reading {
    const { plan, header } = this;
    const sources = plan.columns.map((column) => {
      const source = sourceOf(column, plan.headers);
      // A wrong epoch, unit or week shows at once in the date that it gives.
      const first = column.time && firstDate !== undefined ? [`first ${new Date(firstDate).toISOString()}`] : [];
      return { ...source, notes: [...(source.notes ?? []), ...first] };
    });
    const advice = firstRow ? adviseMappings(plan, firstRow, this.splitter.separator) : [];
    const remarks = header.titled ? [`The header is on line ${header.line}. What stands above it is left out.`] : [];
    return {
      noun: "column",
      headers: plan.headers,
      sources,
      passed: plan.headers.filter((_, index) => !plan.isRead(index)),
      remarks,
      advice,
    };
  }

  /** "#12" may be a row's label and "#N/A" its elevation. A lone fence ends a table copied out of Markdown. */
  private isComment(cells: readonly string[], { text, line }: CsvRecord): boolean {
    const [first] = cells;
    const { header } = this;
    if (first.startsWith("%") && header.text.startsWith("%")) {
      const isKnown = [header.text, header.legend].some((known) => known?.trim() === text.trim());
      if (!isKnown && (HEADING.test(text) || LEGEND.test(text))) throw secondHeader(line);
      return true;
    }
    if (!first.startsWith("#")) return first === "```" && cells.length === 1;
    if (first === "#" && this.splitter.separator === " ") return true;
    return !cells.some(startsLikeNumber) && (first.startsWith("# ") || cells.length !== header.names.length);
  }

  private takeUnitsRow(cells: readonly string[]): boolean {
    const isMissing = missingTest(this.rules.missing);
    const under = this.plan.columns
      .filter(({ parameter }) => parameter.kind === "number")
      .map((column) => cells[this.placeOf(column)] ?? "");
    const hasUnits = !under.some(startsLikeNumber) && under.some((cell) => statesUnit(cell) && !isMissing?.(cell));
    if (this.hasUnitsRow || !hasUnits || recognise(cells, this.rules).sufficient) return false;
    const names = this.header.names.map((name, i) =>
      /^[-–]?$/.test(cells[i] ?? "") ? name : withUnit(name, cells[i]),
    );
    if (this.replaced) names.splice(this.replaced.start, this.replaced.count);
    this.plan = new ColumnPlan(names, this.rules, this.header.legend, HEADING.test(this.header.text));
    this.hasUnitsRow = true;
    return true;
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
    const width = this.rigidWidth ?? this.header.names.length;
    if (cells.length === width) return undefined;
    const counts = `The row has ${cells.length} ${cells.length === 1 ? "cell" : "cells"}, but the header has ${width}.`;
    if (this.rigidWidth)
      return `The row has ${cells.length} ${cells.length === 1 ? "value" : "values"}, but the first has ${width}.`;
    const isLost = (column: Column): boolean => this.placeOf(column) >= cells.length;
    if (cells.length < width) return this.plan.columns.some(isLost) ? counts : undefined;
    const commas = this.splitter.separator === ",";
    // Some programs end every row with a separator. An unquoted 1,500 before an empty last cell looks the same.
    const trailing = isBlank(cells.slice(width));
    if (trailing && (!commas || (cells.length === this.firstWidth && !this.splitsThousands(cells)))) return undefined;
    return `${counts} Quote any cell that holds ${commas ? "a comma" : "the separator"}.`;
  }

  private splitsThousands(cells: readonly string[]): boolean {
    return this.plan.columns.some(
      ({ parameter, index }) =>
        parameter.kind === "number" &&
        (parameter.quantity === "length" || parameter.quantity === "pressure") &&
        /^-?[1-9]\d?,\d{3}(?:\.\d+)?$/.test(`${cells[index]},${cells[index + 1]}`),
    );
  }

  /** Files joined end to end repeat their header. Under a different one, the rows would be misread. */
  private isRepeatedHeader(cells: readonly string[], { text, line }: CsvRecord): boolean {
    if (text.trim() === this.header.text.trim() || this.names.every((name, i) => name === cells[i])) return true;
    if (cells.some(startsLikeNumber) || ++this.wordyRows > MAX_EXAMINED) return false;
    const { known, sufficient } = recognise(cells, this.rules);
    if (!sufficient || known.length < Math.min(2, this.plan.columns.length)) return false;
    throw secondHeader(line);
  }
}

function secondHeader(line: number): Error {
  return bodyError(`Line ${line} is a second header, unlike the first. Give each table a file of its own.`);
}

function withUnit(name: string, unit: string): string {
  return /^[([]/.test(unit) ? `${name} ${unit}` : `${name} (${unit})`;
}
