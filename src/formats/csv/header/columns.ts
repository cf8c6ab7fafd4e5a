import { type Fault, QueryError } from "../../../query/errors.ts";
import { findParameter, PARAMETERS, type Parameter, parameterNamed } from "../../../query/parameters.ts";
import { foldName, suggest } from "../../../support/spelling.ts";
import { printable, show } from "../../../support/wording.ts";
import { listHeaders, nameOf } from "../../reading/reading.ts";
import { mapping } from "../../reading/syntax.ts";
import { bodyError } from "../../rows.ts";
import { type ColumnRules, locate, type Mapping } from "./mappings.ts";
import { type Meaning, mappedMeaning, ownMeaning } from "./meaning.ts";
import { heightReferenceOf, isSolution, solutionMappings } from "./rtklib.ts";
import { type Column, type Table, uses } from "./table.ts";
import { TableColumns } from "./table-columns.ts";
import { mentioned, misspelt } from "./words.ts";

/** A column that is not read, though it may hold a parameter. A default excuses it only if its name is not the parameter's. */
type Suspect = Column & { readonly excusable: boolean };

const MAX_LISTED = 80;
const MAX_FAULTS = 32;
const ELEVATION = parameterNamed("elevation");

/** Whether a value for `known` leaves no call for `wanted`. */
function standsFor(known: Parameter, wanted: Parameter): boolean {
  const geodetic = ({ name }: Parameter): boolean => name === "latitude" || name === "longitude" || name === "height";
  if (known === wanted || (known.group === wanted.group && (known.group === "time" || known.group === "moisture")))
    return true;
  return (known.group === "ecef" && geodetic(wanted)) || (geodetic(known) && wanted.group === "ecef");
}

/** Works out which column holds which parameter: by a mapping, or else by a header that is the parameter's own. */
export class ColumnPlan extends TableColumns {
  readonly columns: Column[] = [];
  readonly faults: Fault[] = [];
  /** The parameters that have a column, or that a mapping has spoken for. */
  private readonly settled = new Set<Parameter>();

  constructor(table: Table, rules: ColumnRules) {
    super(table, rules);
    for (const each of rules.mappings) this.addMapped(each);
    if (table.noun === "key") this.addKeys();
    else this.addHeaders();
  }

  isRead(index: number): boolean {
    return this.columns.some((column) => uses(column, index));
  }

  columnOf(name: string | undefined): Column | undefined {
    return this.columns.find(({ parameter }) => parameter.name === name);
  }

  private fault({ name }: Parameter, detail: string): void {
    if (this.faults.length < MAX_FAULTS) this.faults.push({ parameter: `column.${name}`, detail });
  }

  private addMapped(given: Mapping): void {
    const { parameter, header } = given;
    const { headers, table } = this;
    this.settled.add(parameter);
    if (header === "") return;
    const { parts, stated } = locate(given, headers);
    const indexes = parts.map(([index]) => index);
    const equals = parts.find(({ length }) => length > 1);
    const rival = this.columns.find((column) => column.indexes.some((index) => indexes.includes(index)));
    const subject = `${parameter.name} is mapped to ${show(header)}`;
    if (parts.length === 0) {
      const names = headers.slice(0, MAX_LISTED).map(printable);
      const what = table.noun === "key" ? "a key of the first rows" : "a header";
      this.fault(parameter, `${subject}, which is not ${what}.${suggest(header, names)}${this.headersSeen()}`);
    } else if (equals) {
      const remedy = `Write #${equals[0] + 1} in its place for the first`;
      this.fault(parameter, `${subject}, but ${equals.length} ${table.noun}s have that name. ${remedy}.`);
    } else if (rival) this.fault(parameter, `${subject}, and so is ${rival.parameter.name}.`);
    else {
      const column = this.mapped(parameter, indexes, stated);
      const name = `${table.noun === "key" ? "key" : "header"} ${nameOf(this.sourceOf(column))}`;
      if (column.refusal) this.fault(parameter, `The ${name}${stated && ` with ${show(stated)}`} ${column.refusal}.`);
      this.columns.push(column);
    }
  }

  private isFree(index: number): boolean {
    return !this.isIgnored(this.headers[index]) && !this.isRead(index) && !this.qualifiers.holdsHemispheres(index);
  }

  /** A key is read only under a parameter's exact name. Any other fails its row, so none needs to be suspected. */
  private addKeys(): void {
    for (const [index, key] of this.headers.entries()) {
      const parameter = findParameter(key);
      if (!parameter || !this.isFree(index) || this.settled.has(parameter)) continue;
      this.settled.add(parameter);
      this.columns.push(this.own(index, () => (parameter.kind === "date" ? { parameter, time: {} } : { parameter })));
    }
  }

  private addHeaders(): void {
    const { headers, rules, table } = this;
    const solution = isSolution(headers, table.marked === true || table.legend !== undefined);
    for (const each of solution ? solutionMappings(headers) : []) {
      if (!this.settled.has(each.parameter) && !this.isIgnored(each.header)) this.addMapped(each);
    }
    const mapped = new Set(this.settled);
    const unclear = headers.flatMap((header, index) => {
      if (!this.isFree(index)) return [];
      const meaning = ownMeaning(header);
      if (!meaning || meaning.refusal || meaning.unknown || meaning.doubt) return this.suspect(index, meaning);
      if (!mapped.has(meaning.parameter)) this.addOwn(index);
      return [];
    });
    const suspects = unclear.filter(({ index }) => !this.isRead(index));
    const trouble = ({ refusal, doubt, index }: Suspect): number =>
      refusal || doubt || this.qualifiers.namesHemispheres(index) ? 1 : 0;
    this.checkElevation(suspects);
    for (const suspect of suspects.sort((a, b) => trouble(a) - trouble(b))) this.checkSuspect(suspect);
    const height = this.columnOf("height");
    if (height && (table.legend || solution) && !rules.defaults.has("heightReference")) {
      height.implies ??= ["heightReference", heightReferenceOf(table.legend)];
    }
  }

  private addOwn(index: number): void {
    const column = this.own(index, ownMeaning);
    const { parameter } = column;
    const rival = this.columnOf(parameter.name);
    this.settled.add(parameter);
    if (!rival) this.columns.push(column);
    else if (!this.pairDateAndTime(rival, column)) {
      const both = `${nameOf(this.sourceOf(rival))} and ${show(this.headers[index])} both give ${parameter.name}`;
      const offers = this.likeliestFirst([rival, column]).map(
        (each) => `${this.option(parameter, each.indexes)} to read only ${nameOf(this.sourceOf(each))}`,
      );
      this.fault(parameter, `The columns ${both}. Give ${offers.join(", or ")}.`);
    }
  }

  /** Of two dates, one that cannot be read is not offered, and one that names its clock comes first. */
  private likeliestFirst(rivals: readonly Column[]): readonly Column[] {
    const readable = rivals.filter((column) => column.time && this.sampleDate(column) !== undefined);
    const unnamed = ({ time }: Column): number => (time?.clock === undefined ? 1 : 0);
    return readable.length > 0 ? readable.sort((a, b) => unnamed(a) - unnamed(b)) : rivals;
  }

  private pairDateAndTime(first: Column, second: Column): boolean {
    const headed = (word: string): Column | undefined =>
      [first, second].find(({ index }) => {
        const { time } = ownMeaning(this.headers[index]) as Meaning;
        return time && !time.unit && foldName(this.headers[index]).includes(word);
      });
    const [date, time] = [headed("date"), headed("time")];
    if (!date || !time || date === time || first.indexes.length > 1) return false;
    const { stated, ...pair } = this.mapped(date.parameter, [date.index, time.index]);
    this.columns[this.columns.indexOf(first)] = pair;
    return true;
  }

  private suspect(index: number, own: Meaning | undefined): Suspect[] {
    const header = this.headers[index];
    const [named, typo] = [mentioned(header), misspelt(header)];
    const first = own?.parameter ?? typo;
    // "Elevation (m)" is no angle, but it may well be the observer's height.
    const parameter = named && (!first || (first === ELEVATION && named === "height")) ? parameterNamed(named) : first;
    if (!parameter || (!own && parameter === ELEVATION && this.rules.defaults.has("elevation"))) return [];
    const excusable = parameter !== first || mappedMeaning([header], parameter).doubt !== undefined;
    return [{ ...this.mapped(parameter, [index]), excusable }];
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
    const option = likely < 0 ? syntax(mapping("elevation", "NAME")) : this.option(ELEVATION, [likely]);
    const zenith = this.columns.length > 0 ? `, or ${syntax(["elevation", "90"])} for the zenith` : "";
    const remedy = `Give ${option} to name the column of the satellite's angle${zenith}.`;
    this.fault(ELEVATION, `There is no elevation column.${this.headersSeen()} ${remedy}`);
    this.settled.add(ELEVATION);
  }

  /** The list is long, so only the first fault has it. */
  private headersSeen(): string {
    if (this.faults.length > 0) return "";
    return ` The ${this.table.noun === "key" ? "keys" : "headers"} are ${listHeaders(this.headers, MAX_LISTED)}.`;
  }

  /** A column that passes through must not be one whose loss would spoil every answer. */
  private checkSuspect(suspect: Suspect): void {
    const { parameter, index, refusal, doubt, excusable } = suspect;
    const { defaults, syntax } = this.rules;
    const known = PARAMETERS.filter((each) => this.settled.has(each) || (excusable && defaults.has(each.name)));
    if (known.some((each) => standsFor(each, parameter))) return;
    this.settled.add(parameter);
    const header = show(this.headers[index]);
    const pass =
      parameter !== ELEVATION || defaults.has("elevation")
        ? `, or give ${this.option(parameter)} to pass it through`
        : "";
    if (refusal) this.fault(parameter, `The header ${header} ${refusal}. Convert the column${pass}.`);
    else if (doubt)
      this.fault(parameter, `The column ${header} ${doubt}. Give ${syntax([parameter.name])} in its place${pass}.`);
    else {
      const meaning = this.describe(suspect);
      const read = `Give ${this.option(parameter, [index])} if it does${meaning && ` (${meaning})`}${pass}`;
      this.fault(parameter, `The column ${header} may hold ${parameter.name}, which no other column gives. ${read}.`);
    }
  }
}

/** Says why the line that looks most like a header will not do. */
export function refuseHeader(headers: readonly string[], rules: ColumnRules): never {
  rules.onHeaders?.(headers);
  const { faults } = new ColumnPlan({ noun: "column", headers, sample: headers.map(() => "") }, rules);
  if (faults.length > 0) throw new QueryError(faults);
  const remedy = `Map one, like ${rules.syntax(mapping("height", "NAME"))}`;
  throw bodyError(`No column names a parameter. The headers are ${listHeaders(headers, MAX_LISTED)}. ${remedy}.`);
}
