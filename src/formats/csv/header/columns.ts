import { type Fault, QueryError } from "../../../query/errors.ts";
import type { Fields } from "../../../query/fields.ts";
import { PARAMETERS, type Parameter, parameterNamed } from "../../../query/parameters.ts";
import { foldName, suggest } from "../../../support/spelling.ts";
import { listed, printable, show } from "../../../support/wording.ts";
import { bodyError } from "../../rows.ts";
import { columnsNamed, type Mapping } from "./mappings.ts";
import { type Meaning, mappedMeaning, ownMeaning } from "./meaning.ts";
import { hemisphereOf, mentioned, misspelt } from "./words.ts";

/** A column that holds a parameter. */
export interface Column extends Meaning {
  readonly index: number;
  /** For a date: the column beside it that holds the time of day. */
  clockIndex?: number;
}

export interface ColumnRules {
  readonly mappings: readonly Mapping[];
  readonly defaults: Fields;
  /** What comes before `height=NAME` at this door. */
  readonly mappingPrefix: string;
  readonly onNotice: (notice: string) => void;
}

const MAX_LISTED = 80;
const MAX_FAULTS = 32;

function listHeaders(headers: readonly string[]): string {
  const shown = headers.slice(0, MAX_LISTED).map(show);
  return listed(headers.length > MAX_LISTED ? [...shown, `${headers.length - MAX_LISTED} more`] : shown, "and");
}

/** Whether a value for `known` leaves no call for `wanted`. */
function standsFor(known: Parameter, wanted: Parameter): boolean {
  const geodetic = ({ name }: Parameter): boolean => name === "latitude" || name === "longitude" || name === "height";
  if (known === wanted || (known.group === wanted.group && (known.group === "time" || known.group === "moisture")))
    return true;
  return (known.group === "ecef" && geodetic(wanted)) || (geodetic(known) && wanted.group === "ecef");
}

/** Works out which column holds which parameter. */
class ColumnPlan {
  readonly columns: Column[] = [];
  readonly faults: Fault[] = [];
  private readonly headers: readonly string[];
  private readonly rules: ColumnRules;
  /** The parameters that have a column, or that a mapping has spoken for. */
  private readonly settled = new Set<Parameter>();

  constructor(headers: readonly string[], rules: ColumnRules) {
    this.headers = headers;
    this.rules = rules;
    for (const mapping of rules.mappings) this.addMapped(mapping);
    const mapped = new Set(this.settled);
    const unread: string[] = [];
    const refused: Column[] = [];
    headers.forEach((header, index) => {
      if (this.columns.some((column) => column.index === index)) return;
      const meaning = ownMeaning(header);
      // "Elevation (m)" is no angle, but it may well be the observer's height.
      const isHeight = meaning?.refusal && meaning.parameter.name === "elevation" && mentioned(header) === "height";
      if (!meaning || isHeight) unread.push(header);
      else if (meaning.refusal) refused.push({ ...meaning, index });
      else if (!mapped.has(meaning.parameter)) this.addOwn({ ...meaning, index });
    });
    for (const column of refused) this.checkRefused(column);
    this.checkElevation();
    for (const header of unread) this.checkUnread(header);
    for (const header of headers) this.checkHemisphere(header);
  }

  private fault({ name }: Parameter, detail: string): void {
    if (this.faults.length < MAX_FAULTS) this.faults.push({ parameter: `column.${name}`, detail });
  }

  private mapping({ name }: Parameter, header: string): string {
    return `${this.rules.mappingPrefix}${name}=${/^[\w.-]*$/.test(header) ? printable(header) : show(header)}`;
  }

  private addMapped(mapping: Mapping): void {
    const { parameter, header } = mapping;
    const { headers } = this;
    if (header !== "" || parameter.name !== "elevation") this.settled.add(parameter);
    if (header === "") return;
    const found = columnsNamed(mapping, headers);
    const rival = this.columns.find((column) => column.index === found[0]);
    const subject = `${parameter.name} is mapped to ${show(header)}`;
    if (found.length === 0) {
      const names = headers.slice(0, MAX_LISTED).map(printable);
      this.fault(parameter, `${subject}, which is not a header.${suggest(header, names)}${this.headersSeen()}`);
    } else if (found.length > 1) this.fault(parameter, `${subject}, but ${found.length} columns have that name.`);
    else if (rival) this.fault(parameter, `${subject}, and so is ${rival.parameter.name}.`);
    else {
      const column = { ...mappedMeaning(headers[found[0]], parameter), index: found[0] };
      if (column.refusal) this.fault(parameter, `The header ${show(headers[column.index])} ${column.refusal}.`);
      this.columns.push(column);
    }
  }

  private addOwn(column: Column): void {
    const { parameter } = column;
    const rival = this.columns.find((other) => other.parameter === parameter);
    this.settled.add(parameter);
    if (!rival) this.columns.push(column);
    else if (!this.pairDateAndTime(rival, column)) {
      const [first, second] = [this.headers[rival.index], this.headers[column.index]];
      const remedy =
        first === second ? "Rename one." : `Give ${this.mapping(parameter, first)} to read only the first.`;
      this.fault(parameter, `The columns ${show(first)} and ${show(second)} both give ${parameter.name}. ${remedy}`);
    }
  }

  /** Beside a column that can be read, `height_agl` or `pressure_msl` just passes through. */
  private checkRefused({ parameter, index, refusal }: Column): void {
    if (this.settled.has(parameter)) return;
    this.settled.add(parameter);
    const remedy = parameter.name === "elevation" ? "" : `, or give ${this.mapping(parameter, "")} to pass it through`;
    this.fault(parameter, `The header ${show(this.headers[index])} ${refusal}. Convert the column${remedy}.`);
  }

  private pairDateAndTime(first: Column, second: Column): boolean {
    const headed = (word: string): Column | undefined =>
      [first, second].find((column) => !column.timeUnit && foldName(this.headers[column.index]).includes(word));
    const [date, time] = [headed("date"), headed("time")];
    if (!date || !time || date === time || first.clockIndex !== undefined) return false;
    this.columns[this.columns.indexOf(first)] = { ...date, clockIndex: time.index };
    return true;
  }

  private checkElevation(): void {
    const elevation = parameterNamed("elevation");
    if (this.settled.has(elevation) || this.rules.defaults.has("elevation")) return;
    const likely = this.headers.find(
      (header) => (misspelt(header) === elevation || /elev/i.test(header)) && mentioned(header) !== "height",
    );
    const remedy = `Give ${this.mapping(elevation, likely ?? "NAME")} to name the column of the satellite's angle.`;
    const hint = this.headers.length === 1 ? " Columns are separated by commas, semicolons, tabs or bars." : "";
    this.fault(elevation, `There is no elevation column.${this.headersSeen()}${hint} ${remedy}`);
  }

  /** The list is long, so only the first fault has it. */
  private headersSeen(): string {
    return this.faults.length > 0 ? "" : ` The headers are ${listHeaders(this.headers)}.`;
  }

  /** NMEA-style logs keep the S of 33.9 S in a column of its own. */
  private checkHemisphere(header: string): void {
    const name = hemisphereOf(header);
    if (!name || !this.columns.some((column) => column.parameter.name === name)) return;
    this.rules.onNotice(`The column ${show(header)} is not read: ${name} must carry its own sign or letter.`);
  }

  /** A column that passes through must not be one whose loss would change the answer unnoticed. */
  private checkUnread(header: string): void {
    // elevation_m is a letter away from "elevation", but it is a height.
    const typo =
      mentioned(header) === "height" && misspelt(header)?.name === "elevation" ? undefined : misspelt(header);
    const name = typo?.name ?? mentioned(header);
    if (!name || name === "elevation") return;
    const parameter = parameterNamed(name);
    // A default shows that the user has thought about antenna_height, but not that they have seen a typing error.
    const known = PARAMETERS.filter((each) => this.settled.has(each) || (!typo && this.rules.defaults.has(each.name)));
    if (known.some((each) => standsFor(each, parameter))) return;
    this.settled.add(parameter);
    const read = this.mapping(parameter, header);
    if (typo || name === "latitude" || name === "height" || name === "units") {
      const choices = `Give ${read} to read it, or ${this.mapping(parameter, "")} to pass it through.`;
      this.fault(parameter, `The column ${show(header)} may hold ${name}, which no other column gives. ${choices}`);
    } else this.rules.onNotice(`The column ${show(header)} is not read. Give ${read} if it holds ${name}.`);
  }
}

/** @throws QueryError listing everything that is wrong with the headers. */
export function planColumns(headers: readonly string[], rules: ColumnRules): Column[] {
  const { columns, faults } = new ColumnPlan(headers, rules);
  if (faults.length > 0) throw new QueryError(faults);
  return columns;
}

/** Says why the line that looks most like a header will not do. */
export function refuseHeader(headers: readonly string[], rules: ColumnRules): never {
  planColumns(headers, rules);
  throw bodyError(`No column names a parameter. The headers are ${listHeaders(headers)}.`);
}
