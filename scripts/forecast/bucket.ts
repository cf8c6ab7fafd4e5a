// The Worker's bucket, local or deployed, as the same binding that a Worker gets.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import "../support/no-telemetry.ts";
import { getPlatformProxy, unstable_readConfig } from "wrangler";
import { CommandError } from "../../src/cli/failure.ts";
import type { Bucket } from "../../src/forecast/bucket/bucket.ts";
import { ROOT } from "../support/local-worker.ts";

export type Place = { readonly remote: true } | { readonly remote: false; readonly persistTo: string };

export interface OpenBucket {
  readonly bucket: Bucket;
  readonly name: string;
  close(): Promise<void>;
}

/** Where `wrangler dev` keeps its state. */
export const DEFAULT_STATE = join(ROOT, ".wrangler/state");

/** The scheduled Worker's setting, since the two may share a bucket. */
export function configuredKeepDays(): unknown {
  return unstable_readConfig({ config: join(ROOT, "src/publisher/wrangler.toml"), env: "" }).vars.KEEP_DAYS;
}

/** `connect` is wrangler's, unless a test stands in for Cloudflare. */
export async function openBucket(place: Place, connect = getPlatformProxy): Promise<OpenBucket> {
  const config = unstable_readConfig({ config: join(ROOT, "wrangler.toml"), env: "forecast" });
  const binding = config.r2_buckets.find(({ binding }: { binding: string }) => binding === "FORECAST");
  if (!binding?.bucket_name) throw new CommandError("wrangler.toml binds no bucket as FORECAST under [env.forecast].");
  // `remote` in wrangler.toml itself would also send `npm start` to the deployed bucket.
  const folder = mkdtempSync(join(tmpdir(), "tropo-bucket-"));
  try {
    const configPath = join(folder, "wrangler.json");
    const { name, account_id, compatibility_date } = config;
    const r2_buckets = [{ ...binding, remote: place.remote }];
    writeFileSync(
      configPath,
      JSON.stringify({ name, account_id, compatibility_date, r2_buckets, send_metrics: false }),
    );
    const proxy = await connect<{ FORECAST: Bucket }>({
      configPath,
      // Else CLOUDFLARE_ENV, which a deployment may have set, would be looked for in that file.
      environment: "",
      remoteBindings: place.remote,
      persist: place.remote ? false : { path: join(place.persistTo, "v3") },
    });
    return { bucket: proxy.env.FORECAST, name: binding.bucket_name, close: () => proxy.dispose() };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
