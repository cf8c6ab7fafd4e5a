import type { ForecastSpan } from "../models/forecast/tiles.ts";

/** In `tileUrl`, it stands for a tile's number. */
export const TILE_PLACEHOLDER = "{tile}";

/** The reply of `GET /v1/forecast`. */
export interface ForecastListing extends ForecastSpan {
  readonly formatVersion: number;
  /** Of the run's content. It changes whenever any tile does. */
  readonly id: string;
  /** Degrees of latitude and of longitude. */
  readonly tileSize: number;
  /** A path whose content never changes, with `{tile}` in place of the tile's number. */
  readonly tileUrl: string;
  /** To show wherever the delays are shown. */
  readonly credit: string;
}
