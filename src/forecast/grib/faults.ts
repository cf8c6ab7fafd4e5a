import { ForecastError } from "../../models/forecast/tiles.ts";

export function damaged(cause: string): ForecastError {
  return new ForecastError(`The GRIB2 message is damaged: ${cause}.`);
}

export function cutShort(length: number, claimed?: number): ForecastError {
  const has = claimed === undefined ? `only ${length}` : `${length} of its ${claimed}`;
  return new ForecastError(`The GRIB2 message is cut short (truncated): it has ${has} bytes.`);
}

export function unsupported(what: string, supported: string): ForecastError {
  return new ForecastError(`The GRIB message uses ${what}, which is not supported: only ${supported} can be read.`);
}

/** "JPEG 2000 packing (template 5.40)". */
export function templateName(name: string | undefined, kind: string, template: string): string {
  return `${name ?? "an unknown"} ${kind} (template ${template})`;
}

/** Runs `read`, and puts `place` before the message of a `ForecastError` from it. */
export function locating<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof ForecastError ? new ForecastError(`${place}: ${error.message}`) : error;
  }
}
