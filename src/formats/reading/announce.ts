import { QueryError } from "../../query/errors.ts";
import { type Advice, adviseMappings } from "../csv/header/advice.ts";
import type { Aside } from "../csv/header/asides.ts";
import type { ColumnPlan } from "../csv/header/columns.ts";
import { doubtsOf } from "../csv/header/doubts.ts";
import type { RowSink } from "../rows.ts";
import type { FirstRow } from "./reading.ts";

/** What a reader has seen before it hands on its first row. */
export interface Opening {
  readonly plan: ColumnPlan;
  /** Of cells. */
  readonly separator: string;
  readonly firstRow: FirstRow | undefined;
  readonly prose?: readonly Aside[];
  readonly remarks?: readonly string[];
}

/**
 * Tells how an input is read and what is doubtful about it, and returns the advice that was given.
 * @throws QueryError if its headers cannot be read.
 */
export function announce(sink: RowSink, { plan, separator, firstRow, prose = [], remarks = [] }: Opening): Advice[] {
  const { headers, rules, table, faults } = plan;
  rules.onHeaders?.(headers);
  const advice = firstRow && (headers.length > 1 || table.noun === "key") ? adviseMappings(plan, separator) : [];
  if (faults.length > 0) {
    // The user then fixes all in one go.
    const others = advice.filter(({ options }) =>
      options.every(([name]) => !faults.some(({ parameter }) => parameter === name)),
    );
    const advised = others.map(({ options, sentence }) => ({ parameter: options[0][0], detail: sentence }));
    throw new QueryError([...faults, ...advised]);
  }
  const fields = firstRow?.fields;
  const sources = plan.columns.map((column) => {
    const source = plan.sourceOf(column);
    const instant = column.time && fields?.get(column.parameter.name);
    // A wrong epoch, unit or week shows at once in the date that it gives.
    const first = instant === undefined ? [] : [`first ${new Date(instant).toISOString()}`];
    return { ...source, notes: [...(source.notes ?? []), ...first] };
  });
  const isPassed = (header: string, index: number): boolean =>
    table.noun === "key" ? plan.isIgnored(header) : !plan.isRead(index);
  const sentences = (doubtful: boolean): string[] =>
    advice.filter(({ isDoubt }) => isDoubt === doubtful).map(({ sentence }) => sentence);
  sink.reading({
    noun: table.noun,
    headers,
    sources,
    firstRow,
    passed: headers.filter(isPassed),
    remarks,
    advice: sentences(false),
  });
  for (const doubt of [...doubtsOf(plan, fields, prose), ...sentences(true)]) rules.onNotice(doubt);
  return advice;
}
