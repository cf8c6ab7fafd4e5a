import { toMinute } from "../../support/wording.ts";
import { encodeForecast } from "../file/write.ts";
import { type FetchOptions, fetchRun } from "../noaa/fetch-run.ts";
import type { Bucket } from "./bucket.ts";
import { endOf, HOUR_MS, type Pointer } from "./layout.ts";
import { readState } from "./pointer.ts";
import { mustStay, type Publication, publish } from "./publish.ts";
import { damageOf } from "./repair.ts";

export interface Update extends Publication {
  /** What was wrong with the run that was served before. */
  readonly repaired?: string | undefined;
  /** Why NOAA's runs are not being published, where an operator's run stands in their way. */
  readonly held?: string | undefined;
}

/** Why the served run keeps the schedule from publishing, if it does. `offered` is the newest run of NOAA's. */
export function whyHeld(serving: Pointer, offered = serving.run, now = Date.now()): string | undefined {
  const advice = "To replace it, publish a run by hand, with --run.";
  if (serving.run > now) {
    return `The served run is dated ${toMinute(serving.run)}, in the future, so no run of NOAA's replaces it. ${advice}`;
  }
  if (offered <= serving.run) return undefined;
  const end = toMinute(endOf(serving));
  return `The run of ${toMinute(offered)} ends before the served one, which lasts to ${end}, so it does not replace it. ${advice}`;
}

/**
 * Publishes NOAA's newest complete run. It downloads no field if the bucket's run is intact and must stay. A run that
 * is asked for by name is an operator's choice, and replaces whatever is served.
 */
export async function publishFromNoaa(bucket: Bucket, options: FetchOptions): Promise<Update> {
  const byHand = options.run !== undefined;
  const { pointer } = await readState(bucket);
  const damage = pointer && (await damageOf(bucket, pointer));
  const damaged = damage && pointer.id;
  let offered = 0;
  const delays = await fetchRun(options, (run) => {
    offered = run;
    return byHand || !mustStay(pointer, { run, times: options.steps.map((step) => run + step * HOUR_MS) }, damaged);
  });
  const { published, serving } = delays
    ? await publish(bucket, encodeForecast(delays), { byHand, damaged })
    : { published: false, serving: pointer as Pointer };
  if (published) return { published, serving, repaired: damage };
  return { published, serving, held: whyHeld(serving, offered, (options.clock ?? Date).now()) };
}
