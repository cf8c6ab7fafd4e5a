import { type Fault, QueryError } from "../../../query/errors.ts";
import { findParameter, PARAMETERS, type Parameter } from "../../../query/parameters.ts";
import { foldName, suggest } from "../../../support/spelling.ts";
import { printable, show } from "../../../support/wording.ts";

/** The user's word on which column holds a parameter. An empty header says that none does. */
export interface Mapping {
  readonly parameter: Parameter;
  readonly header: string;
}

/** @throws QueryError */
export function readMappings(pairs: readonly (readonly [string, string])[]): Mapping[] {
  const mappings: Mapping[] = [];
  const faults: Fault[] = [];
  for (const [name, header] of pairs) {
    const parameter = findParameter(name);
    const earlier = mappings.find((mapping) => mapping.parameter === parameter);
    let detail: string | undefined;
    if (!parameter) {
      const names = PARAMETERS.map((known) => known.name);
      detail = `A column is mapped to ${show(name)}, which is not a parameter.${suggest(name, names)}`;
    } else if (earlier)
      detail = `${parameter.name} is mapped twice, to ${show(earlier.header)} and to ${show(header)}.`;
    else mappings.push({ parameter, header: header.trim() });
    if (detail) faults.push({ parameter: `column.${printable(name)}`, detail });
  }
  if (faults.length > 0) throw new QueryError(faults);
  return mappings;
}

function loosely(header: string): string {
  return foldName(header.normalize());
}

/** The columns that a mapping names: exactly; or else in any case; or else without the unit in brackets. */
export function columnsNamed({ header }: Mapping, headers: readonly string[]): number[] {
  if (header === "") return [];
  const wanted = loosely(header);
  const tests: ((name: string) => boolean)[] = [
    (name) => name === header,
    (name) => loosely(name) === wanted,
    (name) => loosely(name.split(/[([]/)[0]) === wanted,
  ];
  for (const test of tests) {
    const found = headers.flatMap((name, index) => (test(name) ? [index] : []));
    if (found.length > 0) return found;
  }
  return [];
}
