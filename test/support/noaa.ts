import { onTestFinished } from "vitest";
import { startStandIn } from "../../scripts/support/noaa-stand-in.ts";
import { GfsImport } from "../../src/forecast/gfs/import.ts";
import { scanFields } from "../../src/forecast/grib/scan.ts";
import { forecastBytes } from "./forecasts.ts";

/** A stand-in for NOAA that stops when the test ends. */
export async function standIn() {
  const server = await startStandIn();
  onTestFinished(() => server.stop());
  return server;
}

/** The delays that importing whole GRIB2 files gives. */
export function imported(files) {
  const run = new GfsImport();
  for (const { bytes } of files) {
    for (const field of scanFields((at, length) => bytes.subarray(at, at + length), bytes.length)) run.add(field);
  }
  return run.finish();
}

export const importedBytes = (files) => Buffer.from(forecastBytes(imported(files)));
