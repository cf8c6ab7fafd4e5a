import { readKeepDays, removeOldRuns, trimPast } from "../forecast/bucket/clean-up.ts";
import { HOUR_MS } from "../forecast/bucket/layout.ts";
import { publishFromNoaa } from "../forecast/bucket/publish-from-noaa.ts";
import { repairPast, restorePointer } from "../forecast/bucket/repair.ts";
import type { FetchOptions } from "../forecast/noaa/fetch-run.ts";
import { iso } from "../models/forecast/tiles.ts";
import { type Bindings, readSettings } from "./settings.ts";

// The scheduled Worker. It sees no user's input, so unlike the serving Worker it logs an error's message.

/** A run is at most 11 hours old when the next is published, so by this age one has been missed. */
const LATE_MS = 18 * HOUR_MS;

function fetchOptions(bindings: Bindings): FetchOptions {
  return {
    ...readSettings(bindings),
    onRetry: (reason, waitMs) => console.warn({ event: "request-retried", reason, waitMs: Math.round(waitMs) }),
    onNotice: (reason) => console.warn({ event: "source-notice", reason }),
  };
}

async function cleanUp({ FORECAST }: Bindings): Promise<void> {
  if (await restorePointer(FORECAST)) console.warn({ event: "pointer-repaired" });
  const ids = await removeOldRuns(FORECAST);
  if (ids.length > 0) console.log({ event: "runs-removed", ids });
}

async function update(bindings: Bindings): Promise<void> {
  const { published, serving, repaired, held } = await publishFromNoaa(bindings.FORECAST, fetchOptions(bindings));
  const [id, run] = [serving.id, iso(serving.run)];
  if (repaired) console.warn({ event: "run-repaired", id, run, reason: repaired });
  if (held) return console.warn({ event: "schedule-held", id, run, reason: held });
  console.log({ event: published ? "run-published" : "up-to-date", id, run });
  // When NOAA moves its files, no request fails: the old runs are still there.
  if (Date.now() - serving.run > LATE_MS) console.warn({ event: "source-behind", run });
}

async function keepPast(bindings: Bindings): Promise<void> {
  const keepDays = readKeepDays(bindings.KEEP_DAYS);
  for (const { run, damage, withdrawn } of await repairPast(bindings.FORECAST, fetchOptions(bindings))) {
    const about = { id: run.id, run: iso(run.run) };
    if (withdrawn) console.error({ event: "run-withdrawn", ...about, reason: `${damage} ${withdrawn}` });
    else console.warn({ event: "run-repaired", ...about, reason: damage });
  }
  const { shortened, expired } = await trimPast(bindings.FORECAST, keepDays);
  if (shortened.length + expired.length === 0) return;
  const [cut, dropped] = [shortened, expired].map((runs) => runs.map(({ run }) => iso(run)));
  console.log({ event: "past-trimmed", shortened: cut, expired: dropped });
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
    const kept = await logged("clean-up-failed", keepPast(bindings));
    if (!cleaned || !updated || !kept) {
      throw new Error(`${updated ? "Cleaning up" : "Publishing"} failed; the log has the cause.`);
    }
  },
} satisfies ExportedHandler<Bindings>;
