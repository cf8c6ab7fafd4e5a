import { execFile } from "node:child_process";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { unstable_readConfig } from "wrangler";
import { openBucket } from "../../scripts/forecast/bucket.ts";
import { ROOT } from "../../scripts/support/local-worker.ts";
import { recentRun } from "../../scripts/support/noaa-stand-in.ts";
import { runKey } from "../../src/forecast/bucket/layout.ts";
import { folder } from "../cli/tropo.ts";
import { bytesOf, pointerOf } from "../support/buckets.ts";
import { forecastBytes, INVENTED_RUN, inventedDelays } from "../support/forecasts.ts";
import { standIn } from "../support/noaa.ts";

// Each publication starts wrangler and workerd.
vi.setConfig({ testTimeout: 180_000 });

/** As `npm run forecast -- …` typed in `cwd`. */
function forecast(line, cwd, env = {}) {
  const args = ["scripts/forecast.ts", "--persist-to", "state", ...line.split(" ")];
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      args,
      { cwd: ROOT, env: { ...process.env, INIT_CWD: cwd, ...env } },
      (error, _, stderr) => resolve({ status: error?.code ?? 0, stderr }),
    );
  });
}

async function localBucket(cwd) {
  const { bucket, close } = await openBucket({ remote: false, persistTo: join(cwd, "state") });
  onTestFinished(close);
  return bucket;
}

const said = (status, message) => ({ status, stderr: expect.stringMatching(message) });

test("publishes a file, even an older one, to a bucket that is in use, but not a damaged one", async () => {
  const past = Buffer.from(forecastBytes(inventedDelays({ source: "vmf3", run: Date.UTC(2023, 11, 10) })));
  const today = forecastBytes();
  const cwd = folder({ today, past, damaged: today.with(-999, today.at(-999) ^ 1) });
  expect(await forecast("today", cwd)).toEqual(said(0, /Published to the local bucket .*gfs run 2026-12-20T00:00Z/));
  const bucket = await localBucket(cwd);
  expect((await pointerOf(bucket)).run).toBe(INVENTED_RUN);
  expect(await forecast("past", cwd)).toEqual(said(0, /vmf3 run 2023-12-10.*Withdrew 1 later run.*--archive/s));
  expect(await forecast("damaged", cwd)).toEqual(said(2, /damaged: Tile \d+ .*damaged/));
  expect((await bytesOf(bucket, runKey((await pointerOf(bucket)).id))).equals(past)).toBe(true);
});

test("fetches the newest run once, and an older one only when it is named", async () => {
  const [server, cwd] = [await standIn(), folder()];
  const [newest, older] = [1, 2].map(recentRun);
  for (const run of [newest, older]) server.addRun(run, [0]);
  const line = `--source ${server.url} --steps 0`;
  expect(await forecast(line, cwd)).toEqual(said(0, /fields.*Published/s));
  expect(await forecast(line, cwd)).toEqual(said(0, /^tropo: Nothing newer to publish/));
  const bucket = await localBucket(cwd);
  expect((await pointerOf(bucket)).run).toBe(newest);
  await forecast(`${line} --run ${new Date(older).toISOString()}`, cwd);
  expect((await pointerOf(bucket)).run).toBe(older);
});

test("adds past days beside the current run, downloads none twice, and removes them", async () => {
  const server = await standIn();
  server.addRuns(Date.UTC(2024, 6, 14), Date.UTC(2024, 6, 17), { steps: [0, 3] });
  const old = forecastBytes(inventedDelays({ source: "vmf3", run: Date.UTC(2023, 11, 10) }));
  const cwd = folder({ today: forecastBytes(), old });
  await forecast("today", cwd);
  const line = `--source ${server.url} --from 2024-07-15 --to 2024-07-15`;
  expect(await forecast(line, cwd)).toEqual(
    said(0, /to download.*Added 6 runs.*2024-07-14T21:00Z to 2024-07-16T03:00Z/s),
  );
  server.requests.length = 0;
  expect(await forecast(line, cwd)).toEqual(said(0, /Nothing to add/));
  expect(server.requests).toEqual([]);
  expect(await forecast("old --archive", cwd)).toEqual(said(0, /Added 1 run .*Its 8 runs cover 2023-12-10/s));
  expect(await forecast("--remove 2024-07-15", cwd)).toEqual(said(0, /Removed 2024-07-15 .*: 6 runs/));
  expect(await forecast("--remove 2024-07-15", cwd)).toEqual(said(2, /Nothing was added for 2024-07-15/));
  expect(await pointerOf(await localBucket(cwd))).toMatchObject({ run: INVENTED_RUN, others: [{ source: "vmf3" }] });
});

test("publishes each run of a file, keeps KEEP_DAYS of them, and warns of one that is dated in the future", async () => {
  const runs = [0, 2, 3].map((day) => inventedDelays({ run: Date.UTC(2100, 0, 1 + day), spacing: 10 }));
  const cwd = folder({ runs: forecastBytes(runs) });
  expect(await forecast("runs", cwd, { KEEP_DAYS: "1" })).toEqual(said(0, /in the future.*No longer serving 1 run/s));
  const { formatVersion, run, others } = await pointerOf(await localBucket(cwd));
  expect([formatVersion, run, others.length]).toEqual([1, runs[2].run, 1]);
});

test.each([
  ["notes --remove 2024-07-15", /--remove takes only its day/],
  ["--remove 2024-07-15T06:00Z", /must be a UTC day/],
  ["--archive --source http://127.0.0.1:1", /--archive needs a file/],
  ["absent", /Cannot read .*absent: no such file/],
  ["notes", /not a tropo-delay forecast file/],
  ["notes --steps 0", /--steps is for fetching/],
  ["notes notes", /too many arguments/],
])("exits 2 on %s", async (line, message) => {
  expect(await forecast(line, folder({ notes: "Not a forecast, but some notes about one." }))).toEqual(
    said(2, message),
  );
});

test("does not go on without a flag that npm took", async () => {
  expect(await forecast("today", folder(), { npm_config_steps: "0" })).toEqual(said(2, /npm took --steps/));
});

test("asks wrangler for the deployed bucket as a remote binding", async () => {
  const asked = [];
  const FORECAST = {};
  async function connect({ configPath, ...options }) {
    asked.push(options, unstable_readConfig({ config: configPath }).r2_buckets);
    return { env: { FORECAST } };
  }
  expect((await openBucket({ remote: true }, connect)).bucket).toBe(FORECAST);
  expect(asked).toEqual([
    { remoteBindings: true, persist: false, environment: "" },
    [{ binding: "FORECAST", bucket_name: "tropo-delay-forecast", remote: true }],
  ]);
});
