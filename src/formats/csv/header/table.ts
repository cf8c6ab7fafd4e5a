import type { Meaning } from "./meaning.ts";

/** What is known of an input before any row is answered. */
export interface Table {
  readonly noun: "column" | "key";
  readonly headers: readonly string[];
  /** For each column, a value from the first rows; empty where they have none. */
  readonly sample: readonly string[];
  /** For each column, what a line of units above or below the header says of it. */
  readonly units?: readonly string[] | undefined;
  /** RTKLIB's comment on its heights. */
  readonly legend?: string | undefined;
  /** The header is a comment in RTKLIB's style. */
  readonly marked?: boolean | undefined;
}

/** Another column, whose cells complete the values of one that is read. */
export interface Qualifier {
  readonly kind: "hemisphere" | "unit" | "zone";
  readonly index: number;
}

/** A column that holds a parameter. */
export interface Column extends Meaning {
  readonly index: number;
  /** It, and for a date any further columns that hold its parts. */
  readonly indexes: readonly number[];
  readonly qualifier?: Qualifier;
  /** What its mapping adds in brackets. Absent if it is read by its own name. */
  readonly stated?: string;
}

/** The text of a column in a row. The parts of a date are joined by spaces. */
export function textOf({ index, indexes }: Column, cells: readonly string[]): string {
  if (indexes.length === 1) return cells[index];
  const parts = indexes.map((part) => cells[part]);
  return parts.join(" ").trim();
}

/** Whether it is the column, a part of it or its qualifier. */
export function uses({ indexes, qualifier }: Column, index: number): boolean {
  return indexes.includes(index) || qualifier?.index === index;
}
