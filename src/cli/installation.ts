import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { type LoadedGrid, loadGrid } from "../grid/loaded-grid.ts";
import { explained } from "./failure.ts";

/** The package's root, from src/cli and from dist/cli alike. */
const ROOT = new URL("../../", import.meta.url);

export function version(): string {
  return (JSON.parse(readFileSync(new URL("package.json", ROOT), "utf8")) as { version: string }).version;
}

export async function shippedGrid(model: string): Promise<LoadedGrid> {
  const bytes = await readFile(new URL(`grids/${model}.bin`, ROOT)).catch((error: unknown) => {
    throw explained(error, `read the ${model} grid of this installation`);
  });
  return loadGrid(bytes);
}
