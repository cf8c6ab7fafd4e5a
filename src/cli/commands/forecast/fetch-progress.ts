import { GFS_FIELDS } from "../../../forecast/gfs/fields.ts";
import type { FetchOptions, FetchProgress } from "../../../forecast/noaa/fetch-run.ts";
import { toMinute } from "../../../support/wording.ts";
import { tell } from "../../failure.ts";
import { CLEAR_LINE, isTerminal } from "../../progress.ts";

type Listeners = Pick<FetchOptions, "onProgress" | "onRetry">;

function describe({ run, fields, totalFields, bytes }: FetchProgress): string {
  return `GFS run ${toMinute(run)}: ${fields} of ${totalFields} fields, ${(bytes / 1e6).toFixed(1)} MB`;
}

/** A terminal gets one line that changes. A download takes minutes, so a log gets a line too, for each step. */
export async function withProgress<T>(download: (listeners: Listeners) => Promise<T>): Promise<T> {
  const live = isTerminal();
  const rewrite = (line: string): unknown => live && process.stderr.write(CLEAR_LINE + line);
  let lastReason = "";
  try {
    return await download({
      onProgress(progress) {
        rewrite(describe(progress));
        if (!live && progress.fields % GFS_FIELDS.length === 0) tell([describe(progress)]);
      },
      onRetry(reason, waitMs) {
        // Six connections often meet the same fault.
        if (reason === lastReason) return;
        lastReason = reason;
        rewrite("");
        tell([`${reason} Trying again in ${Math.ceil(waitMs / 1000)} s.`]);
      },
    });
  } finally {
    rewrite("");
  }
}
