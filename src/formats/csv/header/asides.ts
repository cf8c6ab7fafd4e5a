import type { Splitter } from "../rows/cells.ts";
import { alignedUnder, HEADER_SPACES, SPACES } from "../rows/spaces.ts";
import { mappedMeaning, ownMeaning, statesUnit } from "./meaning.ts";
import type { Column } from "./table.ts";
import { DATE_WORD } from "./time.ts";
import { wordText } from "./words.ts";

/** A line before the first row that is not the header: a title, a comment or a line of units. */
export interface Aside {
  readonly text: string;
  readonly line: number;
}

export const COMMENT = /^\s*(?:#+|%+|\/\/)[ ]*/;
const NO_UNIT = /^(?:units?:?|#?n\W?an?|[-–1]|[([][-–]?[)\]])$/i;
/** Of a longer name for a column, such as "GPS Altitude (ft)", only the brackets count. */
const LONG_NAME = /^(?:\S+ [^([]*|\w{4,})(?=[([])/;
const MAX_UNIT_LENGTH = 80;
const MAX_ALIGNED = 200;
/** Only this many lines on each side of the header are tried as its units. */
const REACH = 4;

/** A header with the unit that another line gives it. */
export function withUnit(name: string, unit: string | undefined): string {
  if (!unit || /^[-–]$/.test(unit)) return name;
  return /^[([]/.test(unit) ? `${name} ${unit}` : `${name} (${unit})`;
}

/** A header as it is written. */
interface HeaderLine extends Aside {
  readonly splitter: Splitter;
  readonly names: readonly string[];
}

/** Whether a cell says something about a column that we can make sense of, such as "ft msl" or "UTC". */
function describes(cell: string, { parameter }: Column): boolean {
  const { time, unit, implies, doubt, refusal } = mappedMeaning([withUnit("value", cell)], parameter);
  const words = wordText(cell).split(" ");
  if (time && words.some((word) => word !== "in" && DATE_WORD.test(word))) return true;
  return statesUnit(cell) || [unit, implies, doubt, refusal, time?.clock].some((said) => said !== undefined);
}

function cellsUnder({ text: heading, splitter, names }: HeaderLine, text: string): string[] | undefined {
  const bare = text.replace(COMMENT, "").replace(/^units? ?[:=] */i, "");
  const splitters = splitter === SPACES ? [SPACES, ...HEADER_SPACES] : [splitter];
  // A separator at the end of only one of the two lines is no misfit.
  const filledWidth = (cells: readonly string[]): number => cells.findLastIndex((cell) => cell !== "") + 1;
  const fits = (cells: readonly string[]): boolean =>
    cells.length >= filledWidth(names) && filledWidth(cells) <= names.length;
  const cells = splitters.map((each) => each.split(bare)).find(fits);
  if (cells || splitter !== SPACES || names.length > MAX_ALIGNED) return cells;
  return alignedUnder(heading, names, bare.padStart(text.length));
}

/** A line's cells, if it has one for each header, and they describe at least half of the columns that are read. */
export function unitsOn(text: string, header: HeaderLine, read: readonly Column[]): string[] | undefined {
  const cells = cellsUnder(header, text)?.map((cell) =>
    cell.length > MAX_UNIT_LENGTH || NO_UNIT.test(cell) ? "" : cell.replace(LONG_NAME, ""),
  );
  if (!cells) return undefined;
  const filled = read
    .filter(({ parameter }) => parameter.kind === "number" || parameter.kind === "date")
    .flatMap((column) => column.indexes.map((index) => ({ column, cell: cells[index] ?? "" })))
    .filter(({ cell }) => cell);
  // "Elevation,156 ft" is a detail of the export, and "#5,100 ft" a row that was commented out.
  const isValue = (cell: string): boolean => /^[+-]?\d+(?:[.,]\d+)?(?![\de^.,])/i.test(cell);
  const isName = (cell: string, { parameter, time }: Column): boolean =>
    !time && ownMeaning(cell)?.parameter === parameter;
  const values = filled.filter(({ cell }) => isValue(cell));
  if (2 * values.length >= filled.length || filled.some(({ cell, column }) => isName(cell, column))) return undefined;
  const described = filled.filter(({ cell, column }) => describes(cell, column));
  return described.length > 0 && 2 * described.length >= filled.length ? cells : undefined;
}

/** Sorts the lines around a header into the units of its columns and the rest. */
export function readAsides(
  asides: readonly Aside[],
  header: HeaderLine,
  read: readonly Column[],
): { units: string[]; prose: Aside[] } {
  const above = asides.filter(({ line }) => line < header.line);
  const near = [...above.slice(-REACH), ...asides.slice(above.length, above.length + REACH)];
  const lines = new Map(near.map((aside) => [aside, unitsOn(aside.text, header, read)]));
  const found = [...lines.values()].filter((cells) => cells !== undefined);
  return {
    units: header.names.map((_, index) => found.flatMap((cells) => cells[index] || []).join(" ")),
    prose: asides.filter((aside) => !lines.get(aside)),
  };
}
