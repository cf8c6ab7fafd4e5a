import { type Fault, QueryError } from "../../../query/errors.ts";
import { PARAMETERS, type Parameter, parameterNamed } from "../../../query/parameters.ts";
import { describeTimeForm } from "../../../query/text/date-column.ts";
import { foldName, suggest } from "../../../support/spelling.ts";
import { printable, show } from "../../../support/wording.ts";
import { fullRow, listHeaders, meaningOf, nameOf, type Source } from "../../reading/reading.ts";
import { mapping } from "../../reading/syntax.ts";
import { bodyError, ignoreTest, type ReadOptions } from "../../rows.ts";
import { locate, type Mapping, mappingText } from "./mappings.ts";
import { type Meaning, mappedMeaning, ownMeaning } from "./meaning.ts";
import { heightReferenceOf, isSolution, solutionMappings } from "./rtklib.ts";
import { looksLikeUnixTime, timeMeaning } from "./time.ts";
import { mentioned, misspelt } from "./words.ts";

/** A column that holds a parameter. */
export interface Column extends Meaning {
  readonly index: number;
  /** It, and for a date any further columns that hold its parts. */
  readonly indexes: readonly number[];
}

export interface ColumnRules extends ReadOptions {
  readonly mappings: readonly Mapping[];
}

/** A column that is not read, though it may hold a parameter. A default excuses it only if its name is not the parameter's. */
type Suspect = Column & { readonly excusable: boolean };

const MAX_LISTED = 80;
const MAX_FAULTS = 32;
const ELEVATION = parameterNamed("elevation");

export function sourceOf(column: Column, headers: readonly string[]): Source {
  const { parameter, unit, implies, time, fromZenith, unknown, indexes } = column;
  const notes = [
    time && describeTimeForm(time),
    fromZenith && "from the zenith, converted to 90° minus the value",
    unknown && `${show(unknown)} is taken for no unit`,
  ].filter((note) => typeof note === "string");
  return {
    parameter,
    unit,
    implies,
    notes,
    indexes,
    headers: indexes.map((index) => headers[index]),
    unmap: mapping(parameter.name),
  };
}

/** Whether a value for `known` leaves no call for `wanted`. */
function standsFor(known: Parameter, wanted: Parameter): boolean {
  const geodetic = ({ name }: Parameter): boolean => name === "latitude" || name === "longitude" || name === "height";
  if (known === wanted || (known.group === wanted.group && (known.group === "time" || known.group === "moisture")))
    return true;
  return (known.group === "ecef" && geodetic(wanted)) || (geodetic(known) && wanted.group === "ecef");
}

/** Works out which column holds which parameter: by a mapping, or else by a header that is the parameter's own. */
export class ColumnPlan {
  readonly columns: Column[] = [];
  readonly faults: Fault[] = [];
  readonly headers: readonly string[];
  readonly rules: ColumnRules;
  readonly isIgnored: (header: string) => boolean;
  /** The parameters that have a column, or that a mapping has spoken for. */
  private readonly settled = new Set<Parameter>();

  /** `legend` is RTKLIB's comment on its heights. */
  constructor(headers: readonly string[], rules: ColumnRules, legend?: string, marked = false) {
    this.headers = headers;
    this.rules = rules;
    this.isIgnored = ignoreTest(rules.ignore);
    for (const each of rules.mappings) this.addMapped(each);
    const solution = isSolution(headers, marked || legend !== undefined);
    for (const each of solution ? solutionMappings(headers) : []) {
      if (!this.settled.has(each.parameter) && !this.isIgnored(each.header)) this.addMapped(each);
    }
    const mapped = new Set(this.settled);
    const suspects = headers.flatMap((header, index) => {
      if (this.isIgnored(header) || this.isRead(index)) return [];
      const meaning = ownMeaning(header);
      if (!meaning || meaning.refusal || meaning.unknown || meaning.doubt) return this.suspect(index, meaning);
      if (!mapped.has(meaning.parameter)) this.addOwn({ ...meaning, index, indexes: [index] });
      return [];
    });
    const trouble = ({ refusal, doubt }: Suspect): number => (refusal || doubt ? 1 : 0);
    this.checkElevation(suspects);
    for (const suspect of suspects.sort((a, b) => trouble(a) - trouble(b))) this.checkSuspect(suspect);
    const height = this.columnOf("height");
    if (height && (legend || solution) && !rules.defaults.has("heightReference")) {
      height.implies ??= ["heightReference", heightReferenceOf(legend)];
    }
  }

  /** @throws QueryError listing everything that is wrong with the headers. */
  checked(): this {
    if (this.faults.length > 0) throw new QueryError(this.faults);
    return this;
  }

  /** Settles by the first row what a header leaves open. */
  settleBy(firstRow: readonly string[]): void {
    const date = this.columnOf("date");
    if (date?.mayBeUnix && looksLikeUnixTime(firstRow[date.index]))
      Object.assign(date, { time: {}, takenAsUnix: true });
  }

  isRead(index: number): boolean {
    return this.columns.some(({ indexes }) => indexes.includes(index));
  }

  columnOf(name: string | undefined): Column | undefined {
    return this.columns.find(({ parameter }) => parameter.name === name);
  }

  private fault({ name }: Parameter, detail: string): void {
    if (this.faults.length < MAX_FAULTS) this.faults.push({ parameter: `column.${name}`, detail });
  }

  /** With no column, what unmaps the parameter. */
  private option({ name }: Parameter, ...indexes: number[]): string {
    return this.rules.syntax(mapping(name, mappingText(indexes, this.headers)));
  }

  private addMapped(given: Mapping): void {
    const { parameter, header } = given;
    const { headers } = this;
    this.settled.add(parameter);
    if (header === "") return;
    const { parts, stated } = locate(given, headers);
    const indexes = parts.map(([index]) => index);
    const equals = parts.find(({ length }) => length > 1);
    const rival = this.columns.find((column) => column.indexes.some((index) => indexes.includes(index)));
    const subject = `${parameter.name} is mapped to ${show(header)}`;
    if (parts.length === 0) {
      const names = headers.slice(0, MAX_LISTED).map(printable);
      this.fault(parameter, `${subject}, which is not a header.${suggest(header, names)}${this.headersSeen()}`);
    } else if (equals) {
      this.fault(
        parameter,
        `${subject}, but ${equals.length} columns have that name. Write #${equals[0] + 1} in its place for the first.`,
      );
    } else if (rival) this.fault(parameter, `${subject}, and so is ${rival.parameter.name}.`);
    else {
      const column = {
        ...mappedMeaning(
          indexes.map((index) => headers[index]),
          parameter,
          stated,
        ),
        index: indexes[0],
        indexes,
      };
      if (column.refusal)
        this.fault(
          parameter,
          `The header ${nameOf(sourceOf(column, headers))}${stated && ` with ${show(stated)}`} ${column.refusal}.`,
        );
      this.columns.push(column);
    }
  }

  private addOwn(column: Column): void {
    const { parameter } = column;
    const rival = this.columnOf(parameter.name);
    this.settled.add(parameter);
    if (!rival) this.columns.push(column);
    else if (!this.pairDateAndTime(rival, column)) {
      const both = `${show(this.headers[rival.index])} and ${show(this.headers[column.index])} both give ${parameter.name}`;
      const [first, second] = [this.option(parameter, ...rival.indexes), this.option(parameter, column.index)];
      this.fault(parameter, `The columns ${both}. Give ${first} to read only the first, or ${second} for the second.`);
    }
  }

  private pairDateAndTime(first: Column, second: Column): boolean {
    const headed = (word: string): Column | undefined =>
      [first, second].find(({ time, index }) => time && !time.unit && foldName(this.headers[index]).includes(word));
    const [date, time] = [headed("date"), headed("time")];
    if (!date || !time || date === time || first.indexes.length > 1) return false;
    const indexes = [date.index, time.index];
    this.columns[this.columns.indexOf(first)] = {
      ...date,
      ...timeMeaning(indexes.map((index) => this.headers[index])),
      indexes,
    };
    return true;
  }

  private suspect(index: number, own: Meaning | undefined): Suspect[] {
    const header = this.headers[index];
    const [named, typo] = [mentioned(header), misspelt(header)];
    const first = own?.parameter ?? typo;
    // "Elevation (m)" is no angle, but it may well be the observer's height.
    const parameter = named && (!first || (first === ELEVATION && named === "height")) ? parameterNamed(named) : first;
    if (!parameter || (!own && parameter === ELEVATION && this.rules.defaults.has("elevation"))) return [];
    const meaning = mappedMeaning([header], parameter);
    return [{ ...meaning, index, indexes: [index], excusable: parameter !== first || meaning.doubt !== undefined }];
  }

  private checkElevation(suspects: readonly Suspect[]): void {
    const { defaults, syntax } = this.rules;
    if (
      this.columnOf("elevation") ||
      defaults.has("elevation") ||
      this.faults.some(({ parameter }) => parameter === "column.elevation")
    )
      return;
    const suspect = suspects.find(({ parameter }) => parameter === ELEVATION);
    if (suspect && ownMeaning(this.headers[suspect.index]) && !this.settled.has(ELEVATION)) return;
    const likely = this.headers.findIndex((header, index) => {
      const { fromZenith, refusal, doubt } = mappedMeaning([header], ELEVATION);
      const isAngle = fromZenith || index === suspect?.index || /elev|^el\W?_/i.test(header);
      return (
        isAngle && !refusal && !doubt && mentioned(header) !== "height" && !ownMeaning(header) && !this.isRead(index)
      );
    });
    const option = likely < 0 ? syntax(mapping("elevation", "NAME")) : this.option(ELEVATION, likely);
    const zenith = this.columns.length > 0 ? `, or ${syntax(["elevation", "90"])} for the zenith` : "";
    const remedy = `Give ${option} to name the column of the satellite's angle${zenith}.`;
    this.fault(ELEVATION, `There is no elevation column.${this.headersSeen()} ${remedy}`);
    this.settled.add(ELEVATION);
  }

  /** The list is long, so only the first fault has it. */
  private headersSeen(): string {
    return this.faults.length > 0 ? "" : ` The headers are ${listHeaders(this.headers, MAX_LISTED)}.`;
  }

  /** A column that passes through must not be one whose loss would spoil every answer. */
  private checkSuspect(suspect: Suspect): void {
    const { parameter, index, refusal, doubt, excusable } = suspect;
    const { defaults, syntax } = this.rules;
    const known = PARAMETERS.filter((each) => this.settled.has(each) || (excusable && defaults.has(each.name)));
    if (known.some((each) => standsFor(each, parameter))) return;
    this.settled.add(parameter);
    const [header, source] = [show(this.headers[index]), sourceOf(suspect, this.headers)];
    const pass =
      parameter !== ELEVATION || defaults.has("elevation")
        ? `, or give ${this.option(parameter)} to pass it through`
        : "";
    if (refusal) this.fault(parameter, `The header ${header} ${refusal}. Convert the column${pass}.`);
    else if (doubt)
      this.fault(parameter, `The column ${header} ${doubt}. Give ${syntax([parameter.name])} in its place${pass}.`);
    else {
      const meaning = meaningOf(source, fullRow([source], defaults));
      const read = `Give ${this.option(parameter, index)} if it does${meaning && ` (${meaning})`}${pass}`;
      this.fault(parameter, `The column ${header} may hold ${parameter.name}, which no other column gives. ${read}.`);
    }
  }
}

/** Says why the line that looks most like a header will not do. */
export function refuseHeader(headers: readonly string[], rules: ColumnRules): never {
  rules.onHeaders?.(headers);
  new ColumnPlan(headers, rules).checked();
  const remedy = `Map one, like ${rules.syntax(mapping("height", "NAME"))}`;
  throw bodyError(`No column names a parameter. The headers are ${listHeaders(headers, MAX_LISTED)}. ${remedy}.`);
}
