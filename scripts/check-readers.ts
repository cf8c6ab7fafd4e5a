// Compiles the series' readers in docs/examples, and compares them with the real worker's own answers.
// It serves an invented forecast, or the forecast file that is named. It needs gcc, g++, kotlinc, java and python3.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Client, createClient } from "../src/client/index.ts";
import { queryString } from "../src/client/serialise.ts";
import { publish } from "../src/forecast/bucket/publish.ts";
import { ForecastFile } from "../src/forecast/file/forecast-file.ts";
import type { Query, SiteQuery } from "../src/query/query.ts";
import { buildReaders, type Question } from "./readers/programs.ts";
import { checkRefusals } from "./readers/refusals.ts";
import { forecastBytes, HOUR, inventedDelays } from "./support/invented-forecast.ts";
import { bundleWorker, startWorker } from "./support/local-worker.ts";

const PLACES = [
  { latitude: 48.2, longitude: 16.4, height: 156 },
  { latitude: 1.35, longitude: 103.8, height: 15 },
  { latitude: 31.5, longitude: 35.5, height: -420 },
  { latitude: -16.5, longitude: -68.15, height: 3640 },
  { latitude: -33.9, longitude: 151.2, height: 40 },
  { latitude: 21.3, longitude: -157.9, height: 900 },
  { latitude: 78.9, longitude: 11.9, height: 40 },
  { latitude: -90, longitude: 0, height: 2835 },
  { latitude: 40, longitude: -179.9, height: 11_000 },
];
const DIRECTIONS = [5, 7, 15, 45, 90].flatMap((elevation) =>
  [0, 100, 225].map((azimuth) => ({ elevation, azimuth, climb: 0 })),
);

interface Comparison {
  readonly title: string;
  /** In metres. */
  readonly limit: number;
  /** From an epoch of the series. */
  readonly later: number;
  readonly directions: readonly Pick<Question, "elevation" | "azimuth" | "climb">[];
}

const COMPARISONS: readonly Comparison[] = [
  { title: "at the place, from 5° up", limit: 0.002, later: 0, directions: DIRECTIONS },
  {
    title: "at the zenith, 150 m higher",
    limit: 0.003,
    later: 0,
    directions: [{ elevation: 90, azimuth: 0, climb: 150 }],
  },
  { title: "between epochs, from 5° up", limit: 0.002, later: 0.4 * HOUR, directions: DIRECTIONS },
];

interface Download {
  readonly file: string;
  readonly place: SiteQuery & { readonly height: number };
  readonly csv: string;
}

/** The questions for a reader, and the same as queries for the service. */
function pairsOf({ file, place, csv }: Download, { later, directions }: Comparison): [Question, Query][] {
  const epochs = csv
    .trimEnd()
    .split("\r\n")
    .slice(1)
    .map((row) => row.split(",", 2));
  // Where the forecast ends the service jumps to climate, and a series goes over to it in a straight line.
  const compared = epochs.filter(([, model], i) => later === 0 || model === epochs[i + 1]?.[1]);
  return compared.flatMap(([date]) =>
    directions.map(({ elevation, azimuth, climb }): [Question, Query] => {
      const time = Date.parse(date) + later;
      const query = { ...place, height: place.height + climb, date: time, elevation, azimuth };
      return [{ file, time, elevation, azimuth, climb }, query];
    }),
  );
}

/** A day that runs past the forecast's end, at each place and from each kind of mapping. */
async function download(url: string, client: Client, folder: string): Promise<Download[]> {
  const end = Date.parse((await client.forecast(PLACES[0])).to);
  const span = { from: end - 18 * HOUR, to: end + 6 * HOUR, format: "csv" };
  const downloads: Download[] = [];
  for (const place of PLACES.flatMap((each) => (["auto", "unb3m"] as const).map((model) => ({ ...each, model })))) {
    const response = await fetch(`${url}/v1/series${queryString({ ...place, ...span })}`);
    const [file, csv] = [`series-${downloads.length}.csv`, await response.text()];
    assert.equal(response.status, 200, csv);
    if (place.model === "auto") assert.match(csv, /,forecast,.*,climate,/s);
    writeFileSync(join(folder, file), csv);
    downloads.push({ file, place, csv });
  }
  return downloads;
}

const [forecastFile] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "tropo-readers-"));
const worker = await startWorker(bundleWorker(), { bucket: true });
try {
  const bytes = forecastFile ? readFileSync(forecastFile) : forecastBytes(inventedDelays({ hours: [0, 6, 12, 18] }));
  const file = new ForecastFile((offset, length) => bytes.subarray(offset, offset + length), bytes.length);
  for (const run of file.runs) await publish(worker.bucket, run.encoded());
  const client = createClient({ baseUrl: worker.url, timeoutMs: 120_000 });
  const downloads = await download(worker.url, client, folder);
  const readers = buildReaders(folder);

  for (const comparison of COMPARISONS) {
    const pairs = downloads.flatMap((each) => pairsOf(each, comparison));
    const { results } = await client.batch(pairs.map(([, query]) => query));
    for (const reader of readers) {
      const lines = reader.ask(pairs.map(([question]) => question));
      const differences = results.map((result, i) => {
        const [delay, sigma, model] = lines[i].split(" ");
        const context = `${reader.name} said "${lines[i]}" to ${JSON.stringify(pairs[i][1])}`;
        assert.ok("model" in result && result.model === model, context);
        const [{ elevation, climb }] = pairs[i];
        if (elevation === 90 && climb === 0) assert.ok(Math.abs(Number(sigma) - result.sigma) < 0.001, context);
        return Math.abs(Number(delay) - result.rangeError);
      });
      const worst = Math.max(...differences);
      console.log(
        `${reader.name}, ${comparison.title}: ${pairs.length} delays, within ${(1000 * worst).toFixed(2)} mm`,
      );
      assert.ok(pairs.length > 0 && worst <= comparison.limit, `The limit is ${1000 * comparison.limit} mm.`);
    }
  }
  console.log(`Each reader judged ${checkRefusals(readers, folder, downloads[0].csv)} doubtful inputs rightly.`);
} finally {
  await worker.stop();
  rmSync(folder, { recursive: true });
}
