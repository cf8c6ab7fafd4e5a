import { type Fault, QueryError } from "../../../query/errors.ts";
import { findParameter, PARAMETERS, type Parameter, parameterNamed } from "../../../query/parameters.ts";
import { describeTimeForm, readDateAs } from "../../../query/text/date-column.ts";
import { foldName, suggest } from "../../../support/spelling.ts";
import { printable, show } from "../../../support/wording.ts";
import { fullRow, listHeaders, meaningOf, nameOf, type Source } from "../../reading/reading.ts";
import { isQuotable, mapping, type Option } from "../../reading/syntax.ts";
import { bodyError, ignoreTest, type ReadOptions } from "../../rows.ts";
import { withUnit } from "./asides.ts";
import { locate, type Mapping, mappingText } from "./mappings.ts";
import { type Meaning, mappedMeaning, ownMeaning } from "./meaning.ts";
import { compassPointOf, Qualifiers } from "./qualifiers.ts";
import { heightReferenceOf, isSolution, solutionMappings } from "./rtklib.ts";
import { type Column, type Table, textOf, uses } from "./table.ts";
import { inOrderOfSize, partOf } from "./time.ts";
import { mentioned, misspelt, wordText } from "./words.ts";

export interface ColumnRules extends ReadOptions {
  readonly mappings: readonly Mapping[];
}

/** A column that is not read, though it may hold a parameter. A default excuses it only if its name is not the parameter's. */
type Suspect = Column & { readonly excusable: boolean };

const MAX_LISTED = 80;
const MAX_FAULTS = 32;
const ELEVATION = parameterNamed("elevation");

/** As GPS seconds it is September 2030, and as Unix seconds September 2020. */
const LIKELIER_UNIX = 1.6e9;

/** Whether a bare count of seconds or milliseconds is likelier to start in 1970 than at the GPS epoch. */
function looksLikeUnixTime(cell: string): boolean {
  const count = Number(cell.replace(",", "."));
  return (count < 1e11 ? count : count / 1000) >= LIKELIER_UNIX;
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
  readonly table: Table;
  readonly headers: readonly string[];
  /** The words of each header. */
  readonly texts: readonly string[];
  readonly rules: ColumnRules;
  readonly qualifiers: Qualifiers;
  readonly isIgnored: (header: string) => boolean;
  /** The parameters that have a column, or that a mapping has spoken for. */
  private readonly settled = new Set<Parameter>();

  constructor(table: Table, rules: ColumnRules) {
    this.table = table;
    this.headers = table.headers;
    this.texts = table.headers.map(wordText);
    this.rules = rules;
    this.isIgnored = ignoreTest(rules.ignore);
    this.qualifiers = new Qualifiers(table, this.texts, this.isIgnored);
    for (const each of rules.mappings) this.addMapped(each);
    if (table.noun === "key") this.addKeys();
    else this.addHeaders();
  }

  isRead(index: number): boolean {
    return this.columns.some((column) => uses(column, index));
  }

  /** The column that a mapping of these would give. */
  mapped(parameter: Parameter, listed: readonly number[], stated = ""): Column {
    const ordered = /week|doy/i.test(stated) ? listed : inOrderOfSize(listed, this.headers);
    const zone = ordered.slice(1).find((index) => partOf(this.texts[index]) === "zone");
    const indexes = ordered.filter((index) => index !== zone);
    const meaning = this.withUnits(indexes, (headers) => mappedMeaning(headers, parameter, stated));
    const qualifier = zone === undefined ? {} : { qualifier: { kind: "zone", index: zone } as const };
    return this.qualified({ ...meaning, ...qualifier, index: indexes[0], indexes, stated });
  }

  /** The instant that a column of dates has in the first rows, before any column of zones is applied. */
  sampleDate(column: Column): number | undefined {
    const instant = readDateAs(textOf(column, this.table.sample), column.time ?? {});
    return typeof instant === "number" ? instant : undefined;
  }

  sourceOf(column: Column): Source {
    const { parameter, unit, implies, time, fromZenith, unknown, indexes, qualifier } = column;
    const qualifiedBy = qualifier && show(this.headers[qualifier.index]);
    const notes = [
      time && describeTimeForm(time, qualifiedBy && `the zone in ${qualifiedBy}`),
      qualifier?.kind === "hemisphere" && `in the hemisphere of ${qualifiedBy}`,
      fromZenith && "from the zenith, converted to 90° minus the value",
      unknown && `${show(unknown)} is taken for no unit`,
    ].filter((note) => typeof note === "string");
    const headers = indexes.map((index) => this.headers[index]);
    const unitIn = qualifier?.kind === "unit" ? qualifiedBy : undefined;
    const byKey = this.table.noun === "key" && column.stated === undefined && isQuotable(headers[0]);
    const unmap: Option = byKey ? ["ignore", headers[0]] : mapping(parameter.name);
    return { parameter, unit, unitIn, implies, notes, indexes, headers, unmap };
  }

  /** How a column's values are understood, such as "ft above sea level". */
  describe(column: Column): string {
    const source = this.sourceOf(column);
    return meaningOf(source, fullRow([source], this.rules.defaults));
  }

  /** With no column, what unmaps the parameter. */
  option({ name }: Parameter, indexes: readonly number[] = [], stated = ""): string {
    return this.rules.syntax(mapping(name, mappingText(indexes, this.headers, stated)));
  }

  columnOf(name: string | undefined): Column | undefined {
    return this.columns.find(({ parameter }) => parameter.name === name);
  }

  private fault({ name }: Parameter, detail: string): void {
    if (this.faults.length < MAX_FAULTS) this.faults.push({ parameter: `column.${name}`, detail });
  }

  /** A line of units may be misjudged, so what cannot be obeyed on it raises a doubt and refuses nothing. */
  private withUnits(indexes: readonly number[], read: (headers: readonly string[]) => Meaning | undefined): Meaning {
    const units = indexes.map((index) => this.table.units?.[index] ?? "");
    const plain = read(indexes.map((index) => this.headers[index])) as Meaning;
    if (plain.refusal || units.every((unit) => unit === "")) return plain;
    const full = read(indexes.map((index, i) => withUnit(this.headers[index], units[i])));
    const said = `has ${show(units.join(" "))} on the line of units`;
    if (full?.otherClock) return { ...full, refusal: undefined, doubt: `${said}, but is read as UTC` };
    if (full?.parameter !== plain.parameter || full.refusal)
      return { ...plain, doubt: `${said}, which cannot be obeyed` };
    const isUnknown = !full.time && full.unknown !== plain.unknown;
    return isUnknown ? { ...full, doubt: full.doubt ?? `${said}, which is not all understood` } : full;
  }

  /** Adds what the first rows and the other columns show. */
  private qualified(column: Column): Column {
    const isUnix = column.mayBeUnix && looksLikeUnixTime(this.table.sample[column.index]);
    return this.qualifiers.attach(isUnix ? { ...column, time: {} } : column);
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

  /** A lone S or W is no value of any parameter, though its header may be "NS". */
  private isFree(index: number): boolean {
    return !this.isIgnored(this.headers[index]) && !this.isRead(index) && !compassPointOf(this.table.sample[index]);
  }

  /** A key is read only under a parameter's exact name. Any other fails its row, so none needs to be suspected. */
  private addKeys(): void {
    for (const [index, key] of this.headers.entries()) {
      const parameter = findParameter(key);
      if (!parameter || !this.isFree(index) || this.settled.has(parameter)) continue;
      this.settled.add(parameter);
      const time = parameter.kind === "date" ? { time: {} } : {};
      this.columns.push(this.qualified({ parameter, ...time, index, indexes: [index] }));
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
    const trouble = ({ refusal, doubt }: Suspect): number => (refusal || doubt ? 1 : 0);
    this.checkElevation(suspects);
    for (const suspect of suspects.sort((a, b) => trouble(a) - trouble(b))) this.checkSuspect(suspect);
    const height = this.columnOf("height");
    if (height && (table.legend || solution) && !rules.defaults.has("heightReference")) {
      height.implies ??= ["heightReference", heightReferenceOf(table.legend)];
    }
  }

  private addOwn(index: number): void {
    const meaning = this.withUnits([index], ([header]) => ownMeaning(header));
    const column = this.qualified({ ...meaning, index, indexes: [index] });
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
    return this.faults.length > 0
      ? ""
      : ` The ${this.table.noun === "key" ? "keys" : "headers"} are ${listHeaders(this.headers, MAX_LISTED)}.`;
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
