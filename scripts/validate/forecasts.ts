/** Forecasts made from the weather models' own files, by the product's importers, writer and reader. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Delays } from "../../src/forecast/delays.ts";
import { openTiles } from "../../src/forecast/file/forecast-file.ts";
import { encodeForecast } from "../../src/forecast/file/write.ts";
import { GfsImport } from "../../src/forecast/gfs/import.ts";
import { scanFields } from "../../src/forecast/grib/scan.ts";
import { readVmfGrid } from "../../src/forecast/vmf/grid.ts";
import { VmfImport } from "../../src/forecast/vmf/import.ts";
import { orographyName, readOrography } from "../../src/forecast/vmf/orography.ts";
import { ForecastError, type ForecastTiles } from "../../src/models/forecast/tiles.ts";
import { joinBytes } from "../../src/support/bytes.ts";
import type { Measurement } from "./measurements.ts";
import { DataError, readBytes, readText } from "./table.ts";

const VMF_NAME = /^VMF[3G]_\d{8}\.H\d\d$/;
const DAY_MS = 86_400_000;
export const GFS_FILE = "gfs/gfs.2011011012.2p50.f120.grib2";

function forecastFrom(path: string, importDelays: () => Delays): ForecastTiles {
  try {
    return openTiles(joinBytes([...encodeForecast(importDelays()).parts]));
  } catch (error) {
    throw error instanceof ForecastError ? new DataError(`${path}: ${error.message}`) : error;
  }
}

/** From the grids of one kind in a folder that lie within a day of the measurements. Undefined if there is no such folder. */
export function vmfForecast(
  folder: string,
  kind: "VMF3" | "VMFG",
  measurements: readonly Measurement[],
): ForecastTiles | undefined {
  if (!existsSync(folder)) return undefined;
  return forecastFrom(folder, () => {
    const grids = readdirSync(folder)
      .filter((name) => VMF_NAME.test(name) && name.startsWith(kind))
      .map((name) => readVmfGrid(readText(join(folder, name))))
      .filter(({ time }) => measurements.some(({ position }) => Math.abs(position.date - time) <= DAY_MS));
    if (grids.length === 0) throw new DataError(`${folder} has no ${kind} grid for the day of the stations.`);
    const run = new VmfImport(readOrography(readText(join(folder, orographyName(grids[0])))));
    for (const grid of grids) run.add(grid);
    return run.finish();
  });
}

export function gfsForecast(path: string): ForecastTiles {
  const bytes = readBytes(path);
  return forecastFrom(path, () => {
    const run = new GfsImport();
    for (const field of scanFields((at, length) => bytes.subarray(at, at + length), bytes.length)) run.add(field);
    return run.finish();
  });
}
