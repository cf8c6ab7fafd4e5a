import type { Bucket } from "../../src/forecast/bucket/bucket.ts";
import { publish } from "../../src/forecast/bucket/publish.ts";
import type { Delays } from "../../src/forecast/delays.ts";
import { encodeForecast } from "../../src/forecast/file/write.ts";
import { inventedDelays } from "./invented-forecast.ts";

/** Invented delays at the size of a default run: 1°, and 13 steps. */
export function fullSizeDelays(run?: number): Delays {
  return inventedDelays({ run, spacing: 1, hours: Array.from({ length: 13 }, (_, step) => 3 * step) });
}

export async function publishDelays(bucket: Bucket, delays: Delays): Promise<void> {
  await publish(bucket, encodeForecast(delays));
}
