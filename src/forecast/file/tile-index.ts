import type { Degrees } from "../../atmosphere/units.ts";
import { type Area, TURNS } from "../../models/forecast/area.ts";

// The format fixes the tiles, so that a phone finds its own from its position alone.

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

export function tileBox(index: number): Area {
  const { south, west } = tileCorner(index);
  return { south, west, north: south + TILE_SIZE, east: west + TILE_SIZE };
}

/**
 * The box around those places of an area that belong to a tile, in the tile's longitudes. It is a line where the area
 * ends on the tile's southern or western edge, and undefined if there are none.
 */
export function partInTile(area: Area | undefined, index: number): Area | undefined {
  const box = tileBox(index);
  if (!area) return box;
  if (area.north < box.south || area.south >= box.north) return undefined;
  const turns = TURNS.filter((turn) => area.east + turn >= box.west && area.west + turn < box.east);
  if (turns.length === 0) return undefined;
  return {
    south: Math.max(area.south, box.south),
    west: Math.max(area.west + turns[0], box.west),
    north: Math.min(area.north, box.north),
    east: Math.min(area.east + turns[turns.length - 1], box.east),
  };
}

const EVERY_TILE: readonly number[] = Array.from({ length: TILE_COUNT }, (_, index) => index);

/** The numbers of the tiles that a run over this area has, ascending. */
export function tilesOver(area: Area | undefined): readonly number[] {
  return area ? EVERY_TILE.filter((index) => partInTile(area, index)) : EVERY_TILE;
}
