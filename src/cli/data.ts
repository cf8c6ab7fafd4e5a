import type { CatalogueTiles } from "../forecast/catalogue/catalogue-tiles.ts";
import type { LoadedGrid } from "../grid/loaded-grid.ts";
import type { DataSource, Need } from "../service/data.ts";
import { tell } from "./failure.ts";
import type { Flags } from "./flags.ts";
import { shippedGrid } from "./installation.ts";
import { refuseToReplaceInput } from "./io/same-file.ts";
import { type Measurements, openMeasurements } from "./measurements.ts";

/** The data of one run of the command, each piece read when it is first needed. */
export class CommandData implements DataSource {
  readonly grids = new Map<string, LoadedGrid>();
  readonly forecast: CatalogueTiles | undefined;
  readonly stations: Measurements["stations"];
  readonly sounding: Measurements["sounding"];
  private readonly measurements: Measurements;
  private forecastWasAsked = false;

  private constructor(forecast: CatalogueTiles | undefined, measurements: Measurements) {
    this.forecast = forecast;
    this.stations = measurements.stations;
    this.sounding = measurements.sounding;
    this.measurements = measurements;
  }

  /** @throws CommandError or ForecastError if a file or a service of `--forecast` cannot be opened. */
  static async open(flags: Flags): Promise<CommandData> {
    const names = flags.all("forecast").filter((name) => name.trim());
    const [output] = flags.all("output");
    const measurements = await openMeasurements(flags);
    if (names.length === 0) return new CommandData(undefined, measurements);
    if (output) refuseToReplaceInput(output, names);
    // Loaded only now, so that a command without a forecast does not wait for its reader.
    const { openForecasts } = await import("./forecast-input.ts");
    return new CommandData(await openForecasts(names), measurements);
  }

  has({ grid, places }: Need): boolean {
    const { forecast } = this;
    const hasGrid = !grid || this.grids.has(grid);
    if (!places || !forecast) return hasGrid;
    this.forecastWasAsked = true;
    // Every place is asked about, so that each tile that is there stays until its row is answered.
    return places.filter((place) => !forecast.has(place)).length === 0 && hasGrid;
  }

  async load(needs: readonly Need[]): Promise<void> {
    for (const { grid } of needs) {
      if (grid && !this.grids.has(grid)) this.grids.set(grid, await shippedGrid(grid));
    }
    const places = needs.flatMap((need) => need.places ?? []);
    if (places.length === 0 || !this.forecast) return;
    this.forecastWasAsked = true;
    await this.forecast.load(places);
    this.forecast.release();
  }

  /** Says how the measurements were used, and whether the forecast went unused, as it does with the default model. */
  report(): void {
    this.measurements.report();
    if (!this.forecast || this.forecastWasAsked) return;
    tell(["--forecast was not used. It serves --model forecast and --model auto, given a position and a date."]);
  }
}
