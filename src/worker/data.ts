import type { DataSource, Need } from "../service/data.ts";
import { decodeGrid, GRIDS, hasGrid } from "./grids.ts";

/** The data of one request. */
export class RequestData implements DataSource {
  readonly grids = GRIDS;

  has(need: Need): boolean {
    return hasGrid(need.grid);
  }

  async load(needs: readonly Need[]): Promise<void> {
    for (const { grid } of needs) if (grid && !hasGrid(grid)) decodeGrid(grid);
  }
}
