import { existsSync, readFileSync } from "node:fs";
import { type LoadedGrid, loadGrid } from "../grid/loaded-grid.ts";
import type { Grids } from "../service/site.ts";

/** The package's root, from src/cli and from dist/cli alike. */
const ROOT = new URL("../../", import.meta.url);

export function version(): string {
  return (JSON.parse(readFileSync(new URL("package.json", ROOT), "utf8")) as { version: string }).version;
}

/** The grids that ship with the package, each read when it is first asked for. */
export function shippedGrids(): Grids {
  const loaded = new Map<string, LoadedGrid | undefined>();
  return {
    get(model): LoadedGrid | undefined {
      if (!loaded.has(model)) {
        const file = new URL(`grids/${model}.bin`, ROOT);
        loaded.set(model, existsSync(file) ? loadGrid(new Uint8Array(readFileSync(file))) : undefined);
      }
      return loaded.get(model);
    },
  };
}
