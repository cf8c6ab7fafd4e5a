import { encodeForecast } from "../file/write.ts";
import { type FetchOptions, fetchRun } from "../noaa/fetch-run.ts";
import type { Bucket } from "./bucket.ts";
import type { Pointer } from "./layout.ts";
import { isNewer, type Publication, publish, servedRun } from "./publish.ts";

const HOUR_MS = 3_600_000;

/**
 * Publishes NOAA's newest complete run, and downloads no field if the bucket already has that or a newer one. A run that
 * is asked for by name is an operator's choice, and replaces whatever is served.
 */
export async function publishFromNoaa(bucket: Bucket, options: FetchOptions): Promise<Publication> {
  const byHand = options.run !== undefined;
  const serving = await servedRun(bucket);
  const timesOf = (run: number): number[] => options.steps.map((step) => run + step * HOUR_MS);
  const isWanted = (run: number): boolean => byHand || !serving || isNewer({ run, times: timesOf(run) }, serving);
  const delays = await fetchRun(options, isWanted);
  return delays
    ? publish(bucket, encodeForecast(delays), { byHand })
    : { published: false, serving: serving as Pointer };
}
