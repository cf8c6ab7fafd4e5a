import type { Delays } from "../../../forecast/delays.ts";
import type { ForecastHeader } from "../../../forecast/file/header.ts";
import { encodeForecast } from "../../../forecast/file/write.ts";
import { ForecastError } from "../../../models/forecast/tiles.ts";
import { writeTo } from "../../io/output.ts";
import { RangeReader } from "../../io/range-reader.ts";

/** Puts a file's name before whatever `task` finds wrong with its content. */
export function about<Result>(path: string, task: () => Result): Result {
  try {
    return task();
  } catch (error) {
    throw error instanceof ForecastError ? new ForecastError(`${path}: ${error.message}`, { cause: error }) : error;
  }
}

export function reading<Result>(path: string, use: (file: RangeReader) => Result): Result {
  const file = new RangeReader(path);
  try {
    return about(path, () => use(file));
  } finally {
    file.close();
  }
}

/** Writes a forecast file, a tile at a time. It appears whole or not at all. */
export async function writeForecast(path: string, delays: Delays): Promise<ForecastHeader> {
  const { header, parts } = encodeForecast(delays);
  await writeTo(path, "msgpack", async (write) => {
    for (const part of parts) await write(part);
  });
  return header;
}
