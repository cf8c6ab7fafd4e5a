import { removeOldRuns } from "../forecast/bucket/publish.ts";
import { publishFromNoaa } from "../forecast/bucket/publish-from-noaa.ts";
import { type Bindings, readSettings } from "./settings.ts";

// The scheduled Worker. It sees no user's input, so unlike the serving Worker it logs an error's message.

/** A run is at most 11 hours old when the next is published, so by this age one has been missed. */
const LATE_MS = 18 * 3_600_000;

async function cleanUp({ FORECAST }: Bindings): Promise<void> {
  const ids = await removeOldRuns(FORECAST);
  if (ids.length > 0) console.log({ event: "runs-removed", ids });
}

async function update(bindings: Bindings): Promise<void> {
  const { published, serving } = await publishFromNoaa(bindings.FORECAST, {
    ...readSettings(bindings),
    onRetry: (reason, waitMs) => console.warn({ event: "request-retried", reason, waitMs: Math.round(waitMs) }),
  });
  const [id, run] = [serving.id, new Date(serving.run).toISOString()];
  console.log({ event: published ? "run-published" : "up-to-date", id, run });
  // When NOAA moves its files, no request fails: the old runs are still there.
  if (Date.now() - serving.run > LATE_MS) console.warn({ event: "source-behind", run });
}

/** Gives whether the work succeeded. */
async function logged(event: string, work: Promise<void>): Promise<boolean> {
  try {
    await work;
    return true;
  } catch (thrown) {
    const { name, message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
    console.error({ event, error: name, reason: message, stack });
    return false;
  }
}

export default {
  async scheduled(_controller, bindings): Promise<void> {
    // Cleaning comes first, so that it is done even while the platform ends every update half-way.
    const cleaned = await logged("clean-up-failed", cleanUp(bindings));
    const updated = await logged("publish-failed", update(bindings));
    if (!cleaned || !updated)
      throw new Error(`${updated ? "Cleaning up" : "Publishing"} failed; the log has the cause.`);
  },
} satisfies ExportedHandler<Bindings>;
