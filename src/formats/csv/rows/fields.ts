import { Fields } from "../../../query/fields.ts";
import { type NumberParameter, parameterNamed } from "../../../query/parameters.ts";
import { readDateAs } from "../../../query/text/date-column.ts";
import { decimalMarkOf, readShortDecimal, type TextStyle } from "../../../query/text/number.ts";
import { readValue } from "../../../query/text/read.ts";
import { show } from "../../../support/wording.ts";
import { missingTest } from "../../missing.ts";
import type { Column } from "../header/columns.ts";

type NumberColumn = Column & { readonly parameter: NumberParameter };

const MAX_DATE_LENGTH = 100;

/** Undoes the apostrophe that the writer puts before a cell like -33.9°, and marks the parts of 35 30 0.0. */
function respelt(cell: string, { sexagesimal }: Column): string {
  const text = cell[0] === "'" && (cell[1] === "-" || cell[1] === "+") ? cell.slice(1) : cell;
  return sexagesimal ? text.replace(/^(-?\d+) +(\d+) +([\d.,]+)$/, `$1°$2'$3"`) : text;
}

/** Reads the cells of a row into a query. */
export class RowFields {
  private readonly columns: readonly Column[];
  private readonly numbers: readonly NumberColumn[];
  /** Those whose header says more than a unit. */
  private readonly qualified: readonly Column[];
  private readonly isMissing: ((cell: string) => boolean) | undefined;
  private styles: readonly TextStyle[] = [];
  /** What the rows so far, this one included, have shown. */
  private readonly marks = { ".": false, ",": false };
  /** Rows of one epoch share a date, which costs more to read than the rest of a row. */
  private lastDate: { readonly text: string; readonly value: number | string } | undefined;

  constructor(columns: readonly Column[], separator: string, missing?: readonly string[]) {
    this.isMissing = missingTest(missing);
    this.columns = columns;
    this.numbers = columns.filter((column): column is NumberColumn => column.parameter.kind === "number");
    this.qualified = columns.filter((column) => column.implies || column.fromZenith);
    // Where commas separate the cells, a point is a decimal point unless the cells show otherwise.
    this.setMark(separator === "," ? undefined : "unknown");
  }

  read(written: readonly string[]): Fields {
    const { isMissing } = this;
    const cells = isMissing ? written.map((cell) => (isMissing(cell) ? "" : cell)) : written;
    this.observe(cells);
    const { columns, styles } = this;
    const fields = new Fields();
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      const { parameter } = column;
      const cell = cells[column.index];
      if (parameter.kind === "date") this.readDate(fields, column, cells);
      else if (parameter.kind !== "number") readValue(fields, parameter, cell);
      else readValue(fields, parameter, readShortDecimal(cell, styles[i]) ?? respelt(cell, column), styles[i]);
    }
    for (const column of this.qualified) if (cells[column.index] !== "") qualify(fields, column);
    return fields;
  }

  private setMark(decimalMark: TextStyle["decimalMark"]): void {
    this.styles = this.columns.map(({ unit }) => ({ unit, decimalMark }));
  }

  private observe(cells: readonly string[]): void {
    const { marks } = this;
    for (const { index, parameter } of this.numbers) {
      const cell = cells[index];
      if ((marks["."] || !cell.includes(".")) && (marks[","] || !cell.includes(","))) continue;
      const mark = decimalMarkOf(cell, parameter);
      if (!mark || marks[mark]) continue;
      marks[mark] = true;
      this.setMark(marks[","] ? (marks["."] ? "unknown" : ",") : undefined);
    }
  }

  private readDate(fields: Fields, { parameter, index, indexes, time = {} }: Column, cells: readonly string[]): void {
    const text =
      indexes.length === 1
        ? cells[index]
        : indexes
            .map((part) => cells[part])
            .join(" ")
            .trim();
    if (text === "" || text.length > MAX_DATE_LENGTH) {
      readValue(fields, parameter, text);
      return;
    }
    if (this.lastDate?.text !== text) this.lastDate = { text, value: readDateAs(text, time) };
    const { value } = this.lastDate;
    if (typeof value !== "string") fields.give(parameter, value);
    else fields.reject(parameter.name, `${parameter.name} is ${show(text)}, ${value}.`);
  }
}

function qualify(fields: Fields, { parameter, implies, fromZenith }: Column): void {
  if (fromZenith && fields.elevation !== undefined) fields.elevation = 90 - fields.elevation;
  if (!implies) return;
  const [name, value] = implies;
  const implied = parameterNamed(name);
  if (!fields.has(name)) readValue(fields, implied, value);
  else if (fields.get(name) !== undefined && fields.get(name) !== value) {
    fields.fault(name, `${name} is ${fields.get(name)}, but the header of ${parameter.name} says ${value}.`);
  }
}
