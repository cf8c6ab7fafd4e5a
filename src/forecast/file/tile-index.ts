import type { Degrees } from "../../atmosphere/units.ts";

// Version 1 fixes the tiles, so that a phone finds its own from its position alone.

export const TILE_SIZE: Degrees = 5;
export const TILE_ROWS = 36;
export const TILE_COLUMNS = 72;
export const TILE_COUNT = TILE_ROWS * TILE_COLUMNS;

/** Whole degrees first: dividing the angle itself could round it into the next tile. */
function tilesFromZero(angle: Degrees): number {
  return Math.floor(Math.floor(angle) / TILE_SIZE);
}

/**
 * Tiles are numbered from the south pole, and eastwards from 0° in each row.
 * @throws RangeError unless the latitude is from −90 to 90 and the longitude from −180 to 360.
 */
export function tileIndexAt(latitude: Degrees, longitude: Degrees): number {
  if (!(Math.abs(latitude) <= 90 && longitude >= -180 && longitude <= 360)) {
    throw new RangeError("A tile needs a latitude from -90 to 90 and a longitude from -180 to 360.");
  }
  const row = Math.min(tilesFromZero(latitude) + TILE_ROWS / 2, TILE_ROWS - 1);
  const column = (tilesFromZero(longitude) + TILE_COLUMNS) % TILE_COLUMNS;
  return row * TILE_COLUMNS + column;
}

/** A tile's south-west corner, with a longitude from 0 to 355. */
export function tileCorner(index: number): { south: Degrees; west: Degrees } {
  return { south: Math.floor(index / TILE_COLUMNS) * TILE_SIZE - 90, west: (index % TILE_COLUMNS) * TILE_SIZE };
}
