/** Forecasts made from the weather models' own files, by the product's importers, writer and reader. */
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { CatalogueTiles } from "../../src/forecast/catalogue/catalogue-tiles.ts";
import type { Delays } from "../../src/forecast/delays.ts";
import { openTiles } from "../../src/forecast/file/forecast-file.ts";
import { encodeForecast } from "../../src/forecast/file/write.ts";
import { GfsImport } from "../../src/forecast/gfs/import.ts";
import { scanFields } from "../../src/forecast/grib/scan.ts";
import { readVmfGrid } from "../../src/forecast/vmf/grid.ts";
import { VmfImport } from "../../src/forecast/vmf/import.ts";
import { orographyName, readOrography } from "../../src/forecast/vmf/orography.ts";
import { dataAt } from "../../src/models/forecast/data-at.ts";
import { type ForecastAt, ForecastError, type ForecastTiles } from "../../src/models/forecast/tiles.ts";
import { DataGap } from "../../src/models/model.ts";
import { joinBytes } from "../../src/support/bytes.ts";
import type { Measurement, Position } from "./measurements.ts";
import { DataError, readBytes, readText } from "./table.ts";

const VMF_NAME = /^VMF[3G]_\d{8}\.H\d\d$/;
const DAY_MS = 86_400_000;
export const GFS_FILE = "gfs/gfs.2011011012.2p50.f120.grib2";
/** The mapping is fitted to this one, and scored on the other. */
export const GFS_FIT_FILE = "gfs/gfs.2017032200.2p50.f000.grib2";

function forecastFrom(path: string, importDelays: () => Delays): CatalogueTiles {
  try {
    return openTiles(joinBytes([...encodeForecast(importDelays()).parts]));
  } catch (error) {
    throw error instanceof ForecastError ? new DataError(`${path}: ${error.message}`) : error;
  }
}

/** Where each kind of grid is in the folder of data. The orographies of both are with VMF3's. */
export const VMF_FOLDERS = { VMF3: "vmf", VMFG: "vmf1-2024" } as const;

/** From the grids of one kind that lie within a day of the measurements. Undefined if they have no folder. */
export function vmfForecast(
  directory: string,
  kind: keyof typeof VMF_FOLDERS,
  measurements: readonly Measurement[],
): CatalogueTiles | undefined {
  const folder = join(directory, VMF_FOLDERS[kind]);
  if (!existsSync(folder)) return undefined;
  return forecastFrom(folder, () => {
    const grids = readdirSync(folder)
      .filter((name) => VMF_NAME.test(name) && name.startsWith(kind))
      .map((name) => readVmfGrid(readText(join(folder, name))))
      .filter(({ time }) => measurements.some(({ position }) => Math.abs(position.date - time) <= DAY_MS));
    if (grids.length === 0) throw new DataError(`${folder} has no ${kind} grid for the day of the stations.`);
    const run = new VmfImport(readOrography(readText(join(directory, VMF_FOLDERS.VMF3, orographyName(grids[0])))));
    const epochs = grids.sort((a, b) => a.time - b.time).map((grid) => run.add(grid));
    return { ...epochs[0], steps: epochs.flatMap(({ steps }) => steps) };
  });
}

export function gfsForecast(path: string): CatalogueTiles {
  const bytes = readBytes(path);
  return forecastFrom(path, () => {
    const run = new GfsImport();
    for (const field of scanFields((at, length) => bytes.subarray(at, at + length), bytes.length)) run.add(field);
    return run.finish();
  });
}

export function firstStepOf({ catalogue }: CatalogueTiles): number {
  return catalogue.runs[0].times[0];
}

/** @throws DataError if the forecast does not cover the place and date. */
export function forecastData(
  forecast: ForecastTiles,
  place: Pick<Position, "latitude" | "longitude" | "date">,
): ForecastAt {
  const data = dataAt(place, { forecast });
  if (data instanceof DataGap) throw new DataError(data.detail);
  return data;
}
