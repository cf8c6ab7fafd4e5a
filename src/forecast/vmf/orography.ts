import { geoidHeight } from "../../atmosphere/geoid.ts";
import type { Metres } from "../../atmosphere/units.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import type { VmfGrid } from "./grid.ts";
import { endsInsideNumber, linesOf, numbersIn } from "./text.ts";

// The heights of a VMF grid's nodes, above the ellipsoid and in the grid's order. VMF3's files have one on each line.
// VMF1's starts with a line that gives its range, and repeats each row's first node at 360°.

const RANGE_NUMBERS = 6;
const MIN_HEIGHT: Metres = -600;
const MAX_HEIGHT: Metres = 9000;

export type Orography = readonly Metres[];

export function looksLikeOrography(start: string): boolean {
  return /^[\d\s.-]+$/.test(start) && /\d/.test(start);
}

/** TU Wien's name for the file that goes with a grid. */
export function orographyName({ source, longitudes }: VmfGrid): string {
  const spacing = 360 / longitudes.length;
  return source === "vmf1" ? "orography_ell" : `orography_ell_${spacing}x${spacing}`;
}

/** @throws ForecastError unless the text is a list of possible heights. */
export function readOrography(text: string): Orography {
  const lines = linesOf(text);
  if (lines.length === 0) throw new ForecastError("The orography is empty.");
  if (endsInsideNumber(text, lines)) throw new ForecastError("The orography is cut short: it ends inside a number.");
  const range = numbersIn(lines[0]);
  const hasRange = range.length === RANGE_NUMBERS && range[0] === -range[1] && range[3] === 360;
  const heights = lines.flatMap((line, i) => {
    const numbers = hasRange && i === 0 ? [] : numbersIn(line);
    if (numbers.every((height) => height >= MIN_HEIGHT && height <= MAX_HEIGHT)) return numbers;
    throw new ForecastError(`This is not a VMF orography: line ${i + 1} does not hold heights in metres.`);
  });
  if (!hasRange) return heights;
  const rowLength = 360 / range[5] + 1;
  return heights.filter((_, i) => (i + 1) % rowLength !== 0);
}

/**
 * Each node's height above sea level.
 * @throws ForecastError if the orography is of another grid.
 */
export function groundOf(grid: VmfGrid, orography: Orography): Float64Array {
  const { latitudes, longitudes } = grid;
  const count = latitudes.length * longitudes.length;
  if (orography.length !== count) {
    const sizes = `${orography.length} heights, and the grid has ${count} nodes`;
    throw new ForecastError(`The orography has ${sizes}. It needs the whole of ${orographyName(grid)}.`);
  }
  // VMF1's smoothed orography dips under the sea beside mountains, by 200 m at worst. Its delays there are sea level's.
  const lowest = grid.source === "vmf1" ? 0 : Number.NEGATIVE_INFINITY;
  return Float64Array.from(orography, (height, node) => {
    const geoid = geoidHeight(latitudes[Math.floor(node / longitudes.length)], longitudes[node % longitudes.length]);
    return Math.max(height - geoid, lowest);
  });
}
