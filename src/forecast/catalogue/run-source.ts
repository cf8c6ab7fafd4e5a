import type { Tile } from "../file/tile.ts";
import { tileBox } from "../file/tile-index.ts";
import type { CatalogueRun } from "./catalogue.ts";

/** A run, and the way to its tiles. A file, the bucket, a service and the client each give a list of these. */
export interface RunSource extends CatalogueRun {
  /**
   * A tile that can be had without waiting, with at least the steps around `date`. A file reads it now, and other
   * sources look in their cache.
   * @throws ForecastError if it is damaged or could not be read.
   */
  loadedTile(index: number, date: number): Tile | undefined;
  /**
   * Fetches a whole tile. A source that never has to wait has no such method.
   * @throws ForecastError
   */
  loadTile?(index: number): Promise<Tile>;
}

/** One tile, as a run that holds only the tile's own box. */
export function tileRun(tile: Tile): RunSource {
  const { source, run, times, area, traits, spacing } = tile;
  return { source, run, times, area, traits, spacing, box: tileBox(tile.index), loadedTile: () => tile };
}
