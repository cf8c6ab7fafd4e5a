import { Fields } from "../../../query/fields.ts";
import { type NumberParameter, parameterNamed } from "../../../query/parameters.ts";
import { readDateAs } from "../../../query/text/date-column.ts";
import { decimalMarkOf, readShortDecimal, type TextStyle } from "../../../query/text/number.ts";
import { readValue } from "../../../query/text/read.ts";
import { show } from "../../../support/wording.ts";
import type { Column } from "../header/columns.ts";

type NumberColumn = Column & { readonly parameter: NumberParameter };

const MAX_DATE_LENGTH = 100;

/** Undoes the apostrophe that the writer puts before a cell like -33.9°. */
function unguarded(cell: string): string {
  return cell[0] === "'" && (cell[1] === "-" || cell[1] === "+") ? cell.slice(1) : cell;
}

/** Reads the cells of a row into a query. */
export class RowFields {
  private readonly columns: readonly Column[];
  private readonly numbers: readonly NumberColumn[];
  private readonly implying: readonly Column[];
  private styles: readonly TextStyle[] = [];
  /** What the rows so far, this one included, have shown. */
  private readonly marks = { ".": false, ",": false };
  /** Rows of one epoch share a date, which costs more to read than the rest of a row. */
  private lastDate: { readonly text: string; readonly value: Date | string } | undefined;

  constructor(columns: readonly Column[], separator: string) {
    this.columns = columns;
    this.numbers = columns.filter((column): column is NumberColumn => column.parameter.kind === "number");
    this.implying = columns.filter((column) => column.implies);
    // Where commas separate the cells, a point is a decimal point unless the cells show otherwise.
    this.setMark(separator === "," ? undefined : "unknown");
  }

  read(cells: readonly string[]): Fields {
    this.observe(cells);
    const { columns, styles } = this;
    const fields = new Fields();
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      const { parameter } = column;
      const cell = cells[column.index];
      if (parameter.kind === "date") this.readDate(fields, column, cells);
      else if (parameter.kind !== "number") readValue(fields, parameter, cell);
      else readValue(fields, parameter, readShortDecimal(cell, styles[i]) ?? unguarded(cell), styles[i]);
    }
    for (const column of this.implying) if (cells[column.index] !== "") imply(fields, column);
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

  private readDate(fields: Fields, { parameter, index, clockIndex, timeUnit }: Column, cells: readonly string[]): void {
    const clock = clockIndex === undefined ? "" : cells[clockIndex];
    const text = clock === "" ? cells[index] : `${cells[index]} ${clock}`.trim();
    if (text === "" || text.length > MAX_DATE_LENGTH) {
      readValue(fields, parameter, text);
      return;
    }
    if (this.lastDate?.text !== text) {
      const instant = readDateAs(text, { unit: timeUnit });
      this.lastDate = { text, value: typeof instant === "string" ? instant : new Date(instant) };
    }
    const { value } = this.lastDate;
    if (typeof value !== "string") readValue(fields, parameter, value);
    else fields.reject(parameter.name, `${parameter.name} is ${show(text)}, ${value}.`);
  }
}

function imply(fields: Fields, { parameter, implies }: Column): void {
  if (!implies) return;
  const [name, value] = implies;
  const implied = parameterNamed(name);
  if (!fields.has(name)) readValue(fields, implied, value);
  else if (fields.get(name) !== undefined && fields.get(name) !== value) {
    fields.fault(name, `${name} is ${fields.get(name)}, but the header of ${parameter.name} says ${value}.`);
  }
}
