import { findUnit } from "../../../query/quantities.ts";
import { show } from "../../../support/wording.ts";
import { type Aside, withUnit } from "./asides.ts";
import type { ColumnPlan } from "./columns.ts";
import { mappedMeaning } from "./meaning.ts";
import { isWallClock } from "./qualifiers.ts";
import type { Column } from "./table.ts";
import { ZONE_NAME } from "./time.ts";

// What a comment or another column seems to say about a column is too loose to obey, so it raises a doubt.

/** Words of a comment that put its file's times on another clock than UTC. */
const OTHER_ZONE = new RegExp(
  `[Ll](?:ocal|cl) (?:[Ss]tandard )?[Tt]ime|(?:[Tt]imes?|[Zz]one)\\b.{0,20}\\b(?:[Ll]ocal|[A-Z][SD]T|[CE]ES?T)\\b|(?:UTC|GMT|[Zz]one:?|[Oo]ffset:?) ?[+-]0?[1-9][\\d:.]*|${ZONE_NAME.source}`,
);

/** A word that is not the unit of a number, nor a part of km/h. */
const LONE_WORD = /(?<!\d ?|[\p{L}°/])[\p{L}°]{2,}(?![\p{L}/])/gu;
const REFERENCE = /\b(?:ellipsoidal|hae|agl)\b|(?<=above (?:the )?(?:wgs.?84 )?)ellipsoid/i;

const REVERSED_SIGN = {
  ns: /positive (?:to the )?south|south(?:\w* is)? positive/i,
  ew: /positive (?:to the )?west|west(?:\w* is)? positive/i,
};

/** Whether these words would change how the column is read, if they were in its header. */
function wouldChange(plan: ColumnPlan, column: Column, words: string): boolean {
  const said = mappedMeaning([withUnit("value", words)], column.parameter);
  const changed = { ...column, unit: said.unit ?? column.unit, implies: said.implies ?? column.implies };
  return said.doubt !== undefined || plan.describe(changed) !== plan.describe(column);
}

function mentionIn(text: string, plan: ColumnPlan, column: Column): string | undefined {
  const { parameter, unit, implies, qualifier, time } = column;
  if (qualifier?.kind === "zone" || qualifier?.kind === "unit") return undefined;
  if (time) {
    const zone = time.clock === undefined ? OTHER_ZONE.exec(text)?.[0] : undefined;
    return zone && isWallClock(column, plan.table) ? zone : undefined;
  }
  if (parameter.kind !== "number") return undefined;
  if (parameter.hemispheres) {
    const reversed = qualifier ? undefined : REVERSED_SIGN[parameter.hemispheres].exec(text)?.[0];
    if (reversed) return reversed;
  }
  const units = unit ? [] : (text.match(LONE_WORD) ?? []).filter((word) => findUnit(parameter.quantity, word));
  const reference = parameter.name === "height" && !implies ? (REFERENCE.exec(text) ?? []) : [];
  return [...new Set([...units, ...reference])].find((word) => wouldChange(plan, column, word));
}

/** A title or a comment, such as "altitude in feet". */
export function doubtOfProse(plan: ColumnPlan, column: Column, prose: readonly Aside[]): string | undefined {
  for (const { text, line } of column.stated ? [] : prose) {
    const words = mentionIn(text, plan, column);
    if (!words) continue;
    const doubt = `is read in ${plan.describe(column)}, but line ${line} says ${show(words)}`;
    if (column.time) return `${doubt}. A mapping may end in an offset, like [UTC+1]`;
    if (/^agl$|positive/i.test(words)) return doubt;
    return `${doubt}. Give ${plan.option(column.parameter, column.indexes, `[${words}]`)} if that applies to it`;
  }
  return undefined;
}

/** Another column that may hold this one's unit or reference, or the minutes of its degrees. */
export function doubtOfNeighbour(plan: ColumnPlan, column: Column): string | undefined {
  const { headers, texts, table, qualifiers } = plan;
  const { parameter, index, stated } = column;
  if (parameter.kind !== "number" || stated) return undefined;
  const isWholeDegrees = parameter.hemispheres !== undefined && /^-?\d+$/.test(table.sample[index]);
  const matters = (cell: string, other: number): boolean => {
    const isNext = other === index + 1;
    if (isNext && isWholeDegrees && /(?:\b|lat|lon)(?:min|minutes|mn)$/.test(texts[other])) return true;
    if (!/^\D{2,20}$/.test(cell)) return false;
    const isNamed =
      /\b(?:units?|uom|ref\w*|datum|type|mode)$/.test(texts[other]) && qualifiers.belongsTo(column, other);
    if (isNamed && /^[cmd]m$|^below/i.test(cell)) return true;
    return (isNamed || (isNext && findUnit(parameter.quantity, cell) !== undefined)) && wouldChange(plan, column, cell);
  };
  const other = table.sample.findIndex((cell, i) => matters(cell, i) && !plan.isRead(i) && !plan.isIgnored(headers[i]));
  if (other < 0) return undefined;
  return `is read in ${plan.describe(column)}, without ${show(headers[other])}, which says ${show(table.sample[other])}`;
}
