import type { FetchOptions } from "../forecast/noaa/fetch-run.ts";
import { readSource } from "../forecast/noaa/source.ts";
import { DEFAULT_STEPS, readSteps } from "../forecast/noaa/steps.ts";
import { ForecastError } from "../models/forecast/tiles.ts";

export interface Bindings {
  readonly FORECAST: R2Bucket;
  readonly SOURCE?: string;
  readonly PATTERN?: string;
  readonly STEPS?: string;
  readonly KEEP_DAYS?: string | number;
}

/** Each takes 4.2 MB of an isolate's 128 until the run is stored, and a Worker that runs out logs nothing. */
const MAX_STEPS = 17;

export function readSettings({ SOURCE, PATTERN, STEPS }: Bindings): FetchOptions {
  if (!SOURCE) throw new ForecastError("SOURCE is not set. It is the URL of the folder above gfs.YYYYMMDD.");
  const steps = readSteps(String(STEPS ?? DEFAULT_STEPS), "STEPS");
  if (steps.length > MAX_STEPS) {
    throw new ForecastError(
      `STEPS has ${steps.length} steps, but a Worker's memory holds ${MAX_STEPS}. Publish more with npm run forecast.`,
    );
  }
  return { source: readSource(SOURCE, PATTERN || undefined), steps };
}
