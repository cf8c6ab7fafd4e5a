import { Fields } from "../../../query/fields.ts";
import { type NumberParameter, type Parameter, parameterNamed } from "../../../query/parameters.ts";
import { findUnit, UNITS } from "../../../query/quantities.ts";
import { readDateAs, readZoneCell } from "../../../query/text/date-column.ts";
import { decimalMarkOf, readShortDecimal, type TextStyle } from "../../../query/text/number.ts";
import { readValue } from "../../../query/text/read.ts";
import { show } from "../../../support/wording.ts";
import { missingTest } from "../../missing.ts";
import { compassPointOf } from "../header/qualifiers.ts";
import { type Column, textOf } from "../header/table.ts";
import { withoutApostrophe } from "./cells.ts";

type NumberColumn = Column & { readonly parameter: NumberParameter };

const MAX_DATE_LENGTH = 100;

/** A cell as it was before our writer saw it, with marks between the parts of 35 30 0.0. */
function restored(cell: string, { sexagesimal }: Column): string {
  const text = withoutApostrophe(cell);
  return sexagesimal ? text.replace(/^(-?\d+) +(\d+) +([\d.,]+)$/, `$1°$2'$3"`) : text;
}

/** Reads the cells of a row into a query. */
export class RowFields {
  private readonly columns: readonly Column[];
  private readonly headers: readonly string[];
  private readonly numbers: readonly NumberColumn[];
  /** Those whose header says more than a unit. */
  private readonly qualified: readonly Column[];
  private readonly isMissing: ((cell: string) => boolean) | undefined;
  private styles: readonly TextStyle[] = [];
  /** What the rows so far, this one included, have shown. */
  private readonly marks = { ".": false, ",": false };
  /** The parameters whose column of units has had a unit that is not the default. */
  private readonly converted = new Set<Parameter>();
  /** Rows of one epoch share a date, which costs more to read than the rest of a row. */
  private readonly lastDates: { readonly text: string; readonly zone: string; readonly value: number | string }[] = [];

  constructor(columns: readonly Column[], headers: readonly string[], separator: string, missing?: readonly string[]) {
    this.isMissing = missingTest(missing);
    this.columns = columns;
    this.headers = headers;
    this.numbers = columns.filter((column): column is NumberColumn => column.parameter.kind === "number");
    this.qualified = columns.filter(
      (column) => column.implies || column.fromZenith || column.lettered || column.qualifier?.kind === "hemisphere",
    );
    // Where commas separate the cells, a point is a decimal point unless the cells show otherwise.
    this.setMark(separator === "," ? undefined : "unknown");
  }

  read(written: readonly string[], fields = new Fields()): Fields {
    const { isMissing } = this;
    const cells = isMissing ? written.map((cell) => (isMissing(cell) ? "" : cell)) : written;
    this.observe(cells);
    const { columns, styles } = this;
    for (let i = 0; i < columns.length; i++) {
      const column = columns[i];
      const { parameter } = column;
      const cell = cells[column.index];
      if (parameter.kind === "date") this.readDate(fields, i, cells);
      else if (parameter.kind !== "number") readValue(fields, parameter, cell);
      else if (column.qualifier?.kind === "unit" && /\d$/.test(cell)) {
        this.readWithUnit(fields, column, cell, cells[column.qualifier.index], styles[i]);
      } else readValue(fields, parameter, readShortDecimal(cell, styles[i]) ?? restored(cell, column), styles[i]);
    }
    for (const column of this.qualified) if (cells[column.index] !== "") qualify(fields, column, cells);
    return fields;
  }

  /** A value with no unit is in the default one, unless another row has had a different unit. */
  private readWithUnit(fields: Fields, { parameter }: Column, cell: string, unit: string, style: TextStyle): void {
    const quantity = (parameter as NumberParameter).quantity;
    if (unit !== "" && findUnit(quantity, unit) !== UNITS[quantity][0]) this.converted.add(parameter);
    if (unit !== "" || !this.converted.has(parameter)) readValue(fields, parameter, `${cell} ${unit}`, style);
    else fields.reject(parameter.name, `${parameter.name} is ${show(cell)}, but lacks the unit that other rows have.`);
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

  private readDate(fields: Fields, at: number, cells: readonly string[]): void {
    const column = this.columns[at];
    const { parameter, qualifier } = column;
    const text = textOf(column, cells);
    if (text === "" || text.length > MAX_DATE_LENGTH) {
      readValue(fields, parameter, text);
      return;
    }
    const zone = qualifier ? withoutApostrophe(cells[qualifier.index]) : "";
    const last = this.lastDates[at];
    if (last?.text !== text || last.zone !== zone)
      this.lastDates[at] = { text, zone, value: this.instantOf(column, text, zone) };
    const { value } = this.lastDates[at];
    if (typeof value !== "string") fields.give(parameter, value);
    else fields.reject(parameter.name, `${parameter.name} is ${show(text)}, ${value}.`);
  }

  private instantOf({ time = {}, qualifier }: Column, text: string, zone: string): number | string {
    if (!qualifier) return readDateAs(text, time);
    const header = this.headers[qualifier.index];
    const clock = readZoneCell(zone, header);
    if (clock !== undefined) return readDateAs(text, { ...time, clock });
    // A day, or a time with a zone of its own, needs no offset.
    const instant = readDateAs(text, time);
    if (instant === readDateAs(text, { ...time, clock: 60 })) return instant;
    return `but its zone in ${show(header)} is ${show(zone)}, which is no offset like -05:00`;
  }
}

/** Gives an angle the sign of its hemisphere. Some loggers write both, as -22.9 and S. */
function applyHemisphere(fields: Fields, { parameter, index, qualifier }: Column, cells: readonly string[]): void {
  const value = fields.get(parameter.name);
  if (typeof value !== "number" || value === 0 || parameter.kind !== "number") return;
  const [positive, negative] = parameter.hemispheres ?? "";
  const [cell, written] = [cells[index], qualifier ? cells[qualifier.index] : ""];
  const letter = compassPointOf(written);
  const isDefinite = value < 0 || /^\+|^[nsew]|[nsew]$/i.test(cell);
  const subject = `${parameter.name} is ${show(cell)}`;
  if (written === "") {
    const letters = `${positive} or ${negative}`.replace(/\b\w\b/g, (each) => each.toUpperCase());
    if (!isDefinite) fields.fault(parameter.name, `${subject}, but lacks its ${letters}.`);
  } else if (letter === negative && !isDefinite) fields.give(parameter, -value);
  else if (letter !== (value < 0 ? negative : positive)) {
    fields.fault(parameter.name, `${subject}, but its hemisphere is ${show(written)}.`);
  }
}

function qualify(fields: Fields, column: Column, cells: readonly string[]): void {
  const { parameter, implies, fromZenith, lettered, qualifier } = column;
  if (lettered || qualifier?.kind === "hemisphere") applyHemisphere(fields, column, cells);
  if (fromZenith && fields.elevation !== undefined) fields.elevation = 90 - fields.elevation;
  if (!implies) return;
  const [name, value] = implies;
  const implied = parameterNamed(name);
  if (!fields.has(name)) readValue(fields, implied, value);
  else if (fields.get(name) !== undefined && fields.get(name) !== value) {
    fields.fault(name, `${name} is ${fields.get(name)}, but the header of ${parameter.name} says ${value}.`);
  }
}
