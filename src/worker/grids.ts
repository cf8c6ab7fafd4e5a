import altshuler from "../../grids/altshuler.bin";
import crpl from "../../grids/crpl.bin";
import manifest from "../../grids/manifest.json" with { type: "json" };
import type { GridListing } from "../grid/format.ts";
import { type LoadedGrid, loadGrid } from "../grid/loaded-grid.ts";

export const GRID_FILES: Readonly<Record<string, ArrayBuffer>> = { altshuler, crpl };
export const GRID_LISTINGS: readonly GridListing[] = manifest.grids;

const decoded = new Map<string, LoadedGrid>();

/** The isolate's grids. Each is decoded when it is first needed. */
export const GRIDS: ReadonlyMap<string, LoadedGrid> = decoded;

export function hasGrid(model: string | undefined): boolean {
  return model === undefined || decoded.has(model);
}

/** Checksums are for files that travel alone. These are part of the bundle, and hashing one would slow a cold request. */
export function decodeGrid(model: string): void {
  decoded.set(model, loadGrid(GRID_FILES[model], "trusted"));
}
