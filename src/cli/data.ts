import { tileIndexAt } from "../forecast/file/tile-index.ts";
import type { LoadedGrid } from "../grid/loaded-grid.ts";
import { coversDate, ForecastError, type ForecastTiles } from "../models/forecast/tiles.ts";
import type { DataSource, Need } from "../service/data.ts";
import { tell } from "./failure.ts";
import type { Flags } from "./flags.ts";
import { shippedGrid } from "./installation.ts";
import { refuseToReplaceInput } from "./io/same-file.ts";

/** The data of one run of the command, each piece read when it is first needed. */
export class CommandData implements DataSource {
  readonly grids = new Map<string, LoadedGrid>();
  readonly forecast: ForecastTiles | undefined;
  /** The tiles that queries have asked for. */
  private readonly tiles = new Set<number>();

  private constructor(forecast: ForecastTiles | undefined) {
    this.forecast = forecast;
  }

  /** @throws CommandError or ForecastError if the file of `--forecast` cannot be opened. */
  static async open(flags: Flags): Promise<CommandData> {
    const [[path], [output]] = [flags.all("forecast"), flags.all("output")];
    if (!path?.trim()) return new CommandData(undefined);
    if (output) refuseToReplaceInput(output, [path]);
    // Loaded only now, so that a command without a forecast does not wait for its reader.
    const { openForecastFile } = await import("./commands/forecast/open.ts");
    return new CommandData(openForecastFile(path));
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
