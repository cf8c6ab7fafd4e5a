import type { Parameter } from "../../../query/parameters.ts";
import { describeTimeForm, readDateAs } from "../../../query/text/date-column.ts";
import { show } from "../../../support/wording.ts";
import { fullRow, meaningOf, type Source } from "../../reading/reading.ts";
import { isQuotable, mapping, type Option } from "../../reading/syntax.ts";
import { ignoreTest } from "../../rows.ts";
import { withUnit } from "./asides.ts";
import { type ColumnRules, mappingText } from "./mappings.ts";
import { type Meaning, mappedMeaning } from "./meaning.ts";
import { Qualifiers } from "./qualifiers.ts";
import { type Column, type Table, textOf } from "./table.ts";
import { inOrderOfSize, partOf } from "./time.ts";
import { wordText } from "./words.ts";

/** As GPS seconds it is September 2030, and as Unix seconds September 2020. */
const LIKELIER_UNIX = 1.6e9;

/** Whether a bare count of seconds or milliseconds is likelier to start in 1970 than at the GPS epoch. */
function looksLikeUnixTime(cell: string): boolean {
  const count = Number(cell.replace(",", "."));
  return (count < 1e11 ? count : count / 1000) >= LIKELIER_UNIX;
}

/** How any of a table's columns would be read: by its header, the line of units, its first values and its neighbours. */
export class TableColumns {
  readonly table: Table;
  readonly headers: readonly string[];
  /** The words of each header. */
  readonly texts: readonly string[];
  readonly rules: ColumnRules;
  readonly qualifiers: Qualifiers;
  readonly isIgnored: (header: string) => boolean;

  constructor(table: Table, rules: ColumnRules) {
    this.table = table;
    this.headers = table.headers;
    this.texts = table.headers.map(wordText);
    this.rules = rules;
    this.isIgnored = ignoreTest(rules.ignore);
    this.qualifiers = new Qualifiers(table, this.texts, this.isIgnored);
  }

  /** A column that is read by its own name, which `read` must know. */
  own(index: number, read: (header: string) => Meaning | undefined): Column {
    return this.qualified({ ...this.withUnits([index], ([header]) => read(header)), index, indexes: [index] });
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
}
