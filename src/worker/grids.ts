import altshuler from "../../grids/altshuler.bin";
import crpl from "../../grids/crpl.bin";
import manifest from "../../grids/manifest.json" with { type: "json" };
import type { GridListing } from "../grid/format.ts";
import { loadGrid } from "../grid/loaded-grid.ts";
import type { Grids } from "../service/site.ts";

export const GRID_FILES: Readonly<Record<string, ArrayBuffer>> = { altshuler, crpl };
export const GRID_LISTINGS: readonly GridListing[] = manifest.grids;

/** Decoded once per isolate, at start-up, where the time does not count against a request's CPU limit. */
export const GRIDS: Grids = new Map(Object.entries(GRID_FILES).map(([model, bytes]) => [model, loadGrid(bytes)]));
