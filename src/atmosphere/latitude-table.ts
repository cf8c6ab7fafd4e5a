import type { Degrees } from "./units.ts";

/** A quantity at 15°, 30°, 45°, 60° and 75° from the equator. */
export type Row = readonly [number, number, number, number, number];

export interface SeasonalRow {
  readonly mean: Row;
  readonly amplitude: Row;
}

export const RADIANS_PER_DAY = (2 * Math.PI) / 365.25;
const NORTHERN_MIDWINTER = 28;
/** Half a year after the northern one, as Niell and UNB3m have it. */
export const SOUTHERN_MIDWINTER = 210.625;

/** Where a latitude and a day fall in the tables of Niell, the SBAS MOPS and UNB3m. */
export class TablePosition {
  private readonly column: number;
  private readonly share: number;
  private readonly winter: number;

  /** With no day, the tables give their means. */
  constructor(latitude: Degrees, day: number | undefined, southernMidwinter: number) {
    const position = Math.min(Math.max(Math.abs(latitude) / 15 - 1, 0), 4);
    const midwinter = latitude < 0 ? southernMidwinter : NORTHERN_MIDWINTER;
    this.column = Math.min(position | 0, 3);
    this.share = position - this.column;
    this.winter = day === undefined ? 0 : Math.cos((day - midwinter) * RADIANS_PER_DAY);
  }

  annual(row: Row): number {
    const below = row[this.column];
    return below + this.share * (row[this.column + 1] - below);
  }

  seasonal(row: SeasonalRow): number {
    return this.annual(row.mean) - this.winter * this.annual(row.amplitude);
  }
}
