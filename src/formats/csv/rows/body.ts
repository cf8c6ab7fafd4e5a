import { Fields } from "../../../query/fields.ts";
import type { Parameter } from "../../../query/parameters.ts";
import { show } from "../../../support/wording.ts";
import { missingTest } from "../../missing.ts";
import { announce } from "../../reading/announce.ts";
import { FirstRows } from "../../reading/first-rows.ts";
import { bodyError, type RowSink } from "../../rows.ts";
import { type Aside, readAsides, unitsOn, withUnit } from "../header/asides.ts";
import { ColumnPlan } from "../header/columns.ts";
import type { ColumnRules } from "../header/mappings.ts";
import { ownMeaning, statesUnit } from "../header/meaning.ts";
import { HEADING, LEGEND } from "../header/rtklib.ts";
import { type Header, recognise } from "../header/search.ts";
import type { Column, Table } from "../header/table.ts";
import { wordText } from "../header/words.ts";
import { isBlank, type Splitter, startsLikeNumber } from "./cells.ts";
import { RowFields } from "./fields.ts";
import type { CsvRecord } from "./records.ts";
import { earlierResults, withoutResults } from "./result-columns.ts";
import { joinSpans, RULE, spansOf } from "./spaces.ts";

/** Reading a row as a header is slow, so only this many failed rows without a number are tried as one. */
const MAX_EXAMINED = 50;

/** Comments between the header and the first row are kept for their units, up to this many. */
const MAX_ASIDES = 100;

/** A record cut to the header's width. */
interface Row {
  readonly record: CsvRecord;
  readonly cells: string[];
  readonly surplus: readonly string[] | undefined;
  /** What is wrong with its shape. */
  readonly fault: string | undefined;
}

/** The records under a header, each made into a row of the header's width. */
export class TableBody {
  private readonly header: Header;
  /** Without the results of an earlier run. */
  private readonly names: readonly string[];
  private readonly splitter: Splitter;
  private readonly sink: RowSink;
  private readonly rules: ColumnRules;
  private readonly replaced: ReturnType<typeof earlierResults>;
  /** How many cells stand under each name, and their sum, where a row must have just that many. */
  private spans: readonly number[] | undefined;
  private rigidWidth: number | undefined;
  /** The other lines before the first row: those above the header, and then those that `push` finds. */
  private readonly above: readonly Aside[];
  private readonly below: Aside[] = [];
  private readonly first = new FirstRows<Row>();
  /** By the headers alone, until `start` has the first rows. */
  private plan: ColumnPlan;
  /** Set by `start`. */
  private fields: RowFields | undefined;
  private hasUnitsRow = false;
  private firstWidth: number | undefined;
  private wordyRows = 0;

  constructor(header: Header, lines: readonly Aside[], rules: ColumnRules, sink: RowSink) {
    this.header = header;
    this.splitter = header.splitter;
    this.sink = sink;
    this.rules = rules;
    this.replaced = earlierResults(header.names);
    this.setSpans(header.spans);
    this.names = withoutResults(header.names);
    this.above = lines.filter(({ line }) => line !== header.line);
    this.plan = this.planFor(this.names);
  }

  private setSpans(spans: readonly number[] | undefined): void {
    this.spans = spans;
    this.rigidWidth = spans?.reduce((sum, span) => sum + span);
  }

  private planFor(headers: readonly string[], known?: Pick<Table, "sample" | "units">): ColumnPlan {
    const { legend, text } = this.header;
    const sample = headers.map(() => "");
    return new ColumnPlan(
      { noun: "column", headers, sample, legend, marked: HEADING.test(text), ...known },
      this.rules,
    );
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
    const { names } = this.header;
    const written = record.cells ?? this.splitter.split(record.text);
    if (isBlank(written)) return;
    const isFirst = this.first.rows.length === 0;
    if (this.isComment(written, record)) {
      if (isFirst && this.below.length < MAX_ASIDES) this.below.push(record);
      return;
    }
    if (isFirst && this.spans && this.hasUnitsRow) {
      if (RULE.test(record.text)) return;
      // The row of units could not show that a date and its time take two cells.
      this.setSpans(spansOf(names, written) ?? this.spans);
    }
    const { spans } = this;
    const cells = spans && written.length === this.rigidWidth ? joinSpans(written, spans) : written;
    if (isFirst && this.isProcessingLine(cells)) return;
    if (isFirst && (this.takeUnitsRow(cells) || this.takeSecondLine(cells, record))) return;
    this.firstWidth ??= cells.length;

    const fault = this.shapeFault(record, written);
    const surplus = cells.length > names.length ? cells.splice(names.length) : undefined;
    while (cells.length < names.length) cells.push("");
    if (this.replaced) cells.splice(this.replaced.start, this.replaced.count);
    const row = { record, cells, surplus, fault };
    if (this.fields) this.emit(row, this.fields);
    else if (this.first.add(row, fault ? undefined : cells, record.text.length, this.plan) || this.first.isFull)
      this.start();
  }

  hurry(): void {
    if (!this.fields && this.first.isEnough) this.start();
  }

  end(): void {
    if (!this.fields) this.start();
  }

  private emit({ record, cells, surplus, fault }: Row, reader: RowFields): void {
    // Its cells may be in the wrong columns. None of them is read, so that this is its only fault.
    const fields = fault ? new Fields().abandon("row", fault) : reader.read(cells);
    if (fields.faults.length > 0 && this.isRepeatedHeader(cells, record)) return;
    if (surplus && !isBlank(surplus)) cells.push([cells.pop(), ...surplus].join(this.splitter.separator));
    this.sink.row(fields, cells, record.line);
  }

  private start(): void {
    const { header, first, rules } = this;
    const { separator } = this.splitter;
    const { headers, columns } = this.plan;
    const { units, prose } = readAsides([...this.above, ...this.below], { ...header, names: headers }, columns);
    const sample = first.sample(headers.length);
    const plan = this.planFor(headers, { sample, units });
    this.doubtUnknownUnits(plan);
    const newReader = (): RowFields => new RowFields(plan.columns, headers, separator, rules.missing);
    const best = first.best?.row;
    const place = best === first.rows[0] ? undefined : `line ${best?.record.line}`;
    const firstRow = best && { fields: newReader().read(best.cells), place };
    const remarks = header.titled ? [`The header is on line ${header.line}. What stands above it is left out.`] : [];
    announce(this.sink, { plan, separator, firstRow, prose, remarks });
    this.sink.columns(units.some(Boolean) ? replyHeaders(plan, this.planFor(headers, { sample })) : headers);
    [this.plan, this.fields] = [plan, newReader()];
    for (const row of first.rows) this.emit(row, this.fields);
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
    // "% RH" is the unit of a humidity.
    const isRemark = /^(?:% (?!rh)|\/\/)/i.test(first) && this.first.rows.length === 0;
    if (isRemark && !cells.some(startsLikeNumber)) return true;
    if (!first.startsWith("#")) return first === "```" && cells.length === 1;
    if (first === "#" && this.splitter.separator === " ") return true;
    return !cells.some(startsLikeNumber) && (first.startsWith("# ") || cells.length !== header.names.length);
  }

  /** Campbell's TOA5 has a line of "Avg" and "Smp" under its units. */
  private isProcessingLine(cells: readonly string[]): boolean {
    return this.hasUnitsRow && /^"?TOA5\b/.test(this.above[0]?.text ?? "") && !cells.some(startsLikeNumber);
  }

  /** A mapping gets past an unknown word in a header. One from the row of units is surely a unit, and so is a doubt. */
  private doubtUnknownUnits({ columns }: ColumnPlan): void {
    for (const column of this.hasUnitsRow ? columns : []) {
      const { unknown, stated, time, index } = column;
      if (unknown === undefined || stated || time || wordText(this.names[index]).includes(unknown)) continue;
      column.doubt ??= `has ${show(unknown)} on the line of units, which is not understood`;
    }
  }

  private takeUnitsRow(cells: readonly string[]): boolean {
    const isMissing = missingTest(this.rules.missing);
    const places = this.plan.columns.map((column) => this.placeOf(column));
    const under = (kind: Parameter["kind"]): string[] =>
      this.plan.columns.flatMap(({ parameter }, i) => (parameter.kind === kind ? (cells[places[i]] ?? "") : []));
    const units = under("number").filter((cell) => statesUnit(cell) && !isMissing?.(cell));
    // A unit may start with a digit, as "100 ft" does, and CF's "1" for a fraction.
    const isRow =
      under("date").some(startsLikeNumber) || under("number").filter(startsLikeNumber).length >= units.length;
    if (this.hasUnitsRow || isRow) return false;
    // A mapping by a column's number fits any line, so it cannot show that this one is a header.
    const mappings = this.rules.mappings.filter(({ header }) => !/^#\d/.test(header));
    const { sufficient, known } = recognise(cells, { ...this.rules, mappings });
    if (sufficient && known.some((place) => places.includes(place))) return false;
    const names = this.header.names.map((name, i) => withUnit(name, cells[i]));
    if (this.replaced) names.splice(this.replaced.start, this.replaced.count);
    this.plan = this.planFor(names);
    this.hasUnitsRow = true;
    return true;
  }

  /** A line of words under the header that gives the same columns other names, as Garmin's does, or only a date's zone. */
  private takeSecondLine(cells: readonly string[], record: CsvRecord): boolean {
    const { columns, headers } = this.plan;
    if (this.below.length >= MAX_ASIDES || cells.length !== headers.length || cells.some(startsLikeNumber))
      return false;
    const [dates, others] = [true, false].map((isDate) =>
      columns.filter(({ time }) => (time !== undefined) === isDate),
    );
    const named = cells.map((cell) => ownMeaning(cell)?.parameter);
    const renamed = others.filter(({ parameter }) => named.includes(parameter));
    const isTaken =
      renamed.length > 0
        ? renamed.every(({ parameter, index }) => named[index] === parameter)
        : others.every(({ index }) => /^[-–]?$/.test(cells[index])) &&
          unitsOn(record.text, this.header, dates) !== undefined;
    if (isTaken && record.text !== this.header.text) this.below.push(record);
    return isTaken;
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

/** The reply has no line of units, so one that changes a column's values joins its header. The reply can then be run again. */
function replyHeaders(plan: ColumnPlan, withoutUnits: ColumnPlan): string[] {
  const { headers, units = [] } = plan.table;
  const changed = plan.columns.filter((column) => {
    const plain = withoutUnits.columnOf(column.parameter.name) ?? column;
    if (column.time) return (column.time.clock ?? 0) !== (plain.time?.clock ?? 0);
    return plan.describe({ ...column, unknown: undefined }) !== plan.describe({ ...plain, unknown: undefined });
  });
  return headers.map((header, i) =>
    changed.some(({ indexes }) => indexes.includes(i)) ? withUnit(header, units[i]) : header,
  );
}
