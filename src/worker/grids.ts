import altshuler from "../../grids/altshuler.bin";
import crpl from "../../grids/crpl.bin";
import manifest from "../../grids/manifest.json" with { type: "json" };
import type { GridListing } from "../grid/format.ts";
import { type LoadedGrid, loadGrid } from "../grid/loaded-grid.ts";
import type { Grids } from "../service/site.ts";

export const GRID_FILES: Readonly<Record<string, ArrayBuffer>> = { altshuler, crpl };
export const GRID_LISTINGS: readonly GridListing[] = manifest.grids;

const loaded = new Map<string, LoadedGrid>();

/**
 * Each is decoded once per isolate, when it is first needed. The checksums are for files that travel alone:
 * these are part of the bundle, and hashing one would take most of a cold request's time.
 */
export const GRIDS: Grids = {
  get(model: string): LoadedGrid | undefined {
    if (!loaded.has(model) && model in GRID_FILES) loaded.set(model, loadGrid(GRID_FILES[model], "trusted"));
    return loaded.get(model);
  },
};
