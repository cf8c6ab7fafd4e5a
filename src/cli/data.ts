import type { LoadedGrid } from "../grid/loaded-grid.ts";
import type { DataSource, Need } from "../service/data.ts";
import { shippedGrid } from "./installation.ts";

/** The data of one run of the command, each piece read when it is first needed. */
export class CommandData implements DataSource {
  readonly grids = new Map<string, LoadedGrid>();

  has({ grid }: Need): boolean {
    return grid === undefined || this.grids.has(grid);
  }

  async load(needs: readonly Need[]): Promise<void> {
    for (const { grid } of needs) if (grid && !this.grids.has(grid)) this.grids.set(grid, await shippedGrid(grid));
  }
}
