import { readFileSync } from "node:fs";
import { loadGrid } from "../../src/grid/loaded-grid.ts";

export function gridBytes(model) {
  return new Uint8Array(readFileSync(new URL(`../../grids/${model}.bin`, import.meta.url)));
}

export const GRIDS = { grids: new Map(["altshuler", "crpl"].map((model) => [model, loadGrid(gridBytes(model))])) };
