/** Null where a model does not cover the point. */
export type Values = (number | null)[];

export interface Line {
  readonly label: string;
  readonly values: Values;
  /** Picks the colour and the dashes. */
  readonly style: number;
  /** Drawn as a band on either side. */
  readonly sigma?: Values;
}

export interface Dimension {
  readonly name: string;
  readonly unit: string;
}

/** What a chart shows, with nothing of how it is drawn. */
export interface Figure {
  readonly across: Dimension;
  readonly up: Dimension;
  readonly x: number[];
  /** The values of `x` that the chart's table lists. */
  readonly listed: readonly number[];
  /** Spreads out the low end of the horizontal axis, and puts its ticks at `listed`. */
  readonly stretched?: boolean;
  /** `x` is Unix milliseconds. What changes in time is a small part of the whole, so the other axis leaves out zero. */
  readonly timed?: boolean;
  readonly lines: readonly Line[];
  /** The form's own query. */
  readonly marker?: readonly [x: number, y: number];
  readonly note: string;
}

/** Lines differ in their dashes as well as their colour, so that neither has to be told apart alone. */
const DASHES: readonly number[][] = [
  [],
  [9, 5],
  [2, 3],
  [10, 3, 2, 3],
  [4, 3],
  [18, 3],
  [12, 3, 2, 3, 2, 3],
  [6, 2, 6, 7],
];

export function lineStyle(style: number): { colour: string; dash: number[] } {
  return { colour: `--series-${style % DASHES.length}`, dash: DASHES[style % DASHES.length] };
}
