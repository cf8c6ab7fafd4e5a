import { startsAs } from "../forecast/file/checks.ts";
import { ForecastFile, openTiles } from "../forecast/file/forecast-file.ts";
import { MAX_TILE_BYTES, TILE_FORMAT } from "../forecast/file/format.ts";
import { MAX_HEADER_BYTES } from "../forecast/file/header.ts";
import { tileIndexAt } from "../forecast/file/tile-index.ts";
import type { LoadedGrid } from "../grid/loaded-grid.ts";
import { coversDate, ForecastError, type ForecastTiles } from "../models/forecast/tiles.ts";
import type { DataSource, Need } from "../service/data.ts";
import { about } from "./commands/forecast/files.ts";
import { tell } from "./failure.ts";
import type { Flags } from "./flags.ts";
import { shippedGrid } from "./installation.ts";
import { RangeReader } from "./io/range-reader.ts";
import { refuseToReplaceInput } from "./io/same-file.ts";

/** Reads a whole file's header, or a single tile. The file stays open for as long as the command runs. */
function openForecastFile(path: string): ForecastTiles {
  const { read, size } = new RangeReader(path);
  return about(path, () => {
    const isTile = size > 0 && size <= MAX_TILE_BYTES && startsAs(TILE_FORMAT, read(0, MAX_HEADER_BYTES));
    return isTile ? openTiles(read(0, size)) : new ForecastFile(read, size);
  });
}

/** The data of one run of the command, each piece read when it is first needed. */
export class CommandData implements DataSource {
  readonly grids = new Map<string, LoadedGrid>();
  readonly forecast: ForecastTiles | undefined;
  /** The tiles that queries have asked for. */
  private readonly tiles = new Set<number>();

  /** @throws CommandError or ForecastError if the file of `--forecast` cannot be opened. */
  constructor(flags: Flags) {
    const [[path], [output]] = [flags.all("forecast"), flags.all("output")];
    if (path && output) refuseToReplaceInput(output, [path]);
    this.forecast = path?.trim() ? openForecastFile(path) : undefined;
  }

  has({ grid, forecast: at }: Need): boolean {
    if (grid && !this.grids.has(grid)) return false;
    return !at || !this.forecast || this.tiles.has(tileIndexAt(at.latitude, at.longitude));
  }

  async load(needs: readonly Need[]): Promise<void> {
    for (const { grid, forecast: at } of needs) {
      if (grid && !this.grids.has(grid)) this.grids.set(grid, await shippedGrid(grid));
      if (!at || !this.forecast) continue;
      this.tiles.add(tileIndexAt(at.latitude, at.longitude));
      try {
        if (coversDate(this.forecast, at.date)) this.forecast.tileAt(at.latitude, at.longitude);
      } catch (error) {
        // The model meets it again, and either falls back or fails with it.
        if (!(error instanceof ForecastError)) throw error;
      }
    }
  }

  /** The default model takes no forecast, so a file that is given can go unused. That must not pass in silence. */
  tellIfUnused(): void {
    if (!this.forecast || this.tiles.size > 0) return;
    tell(["--forecast was not used. It serves --model forecast and --model auto, given a position and a date."]);
  }
}
