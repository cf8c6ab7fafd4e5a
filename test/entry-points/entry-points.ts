// Every way in, behind one signature: a query goes in, and its `rangeError` and `sigma` come out.
import { afterAll, beforeAll } from "vitest";
import { bundleWorker, startWorker } from "../../scripts/support/local-worker.ts";
import { createClient } from "../../src/client/index.ts";
import { openForecast } from "../../src/forecast.ts";
import { tropo } from "../cli/tropo.ts";
import { putForecast } from "../support/bucket.ts";

const search = (query) => new URLSearchParams(query);
const flags = (query) =>
  Object.entries(query)
    .map(([name, value]) => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()} ${value}`)
    .join(" ");
const csvOf = (query) => `${Object.keys(query)}\n${Object.values(query)}\n`;
const asTable = ({ elevation, height = 0, ...site }) => ({ ...site, elevations: elevation, heights: height });
const onlyCell = ({ rangeError, sigma }) => ({ rangeError: rangeError[0][0], sigma: sigma[0][0] });

function firstRow(csv) {
  const [names, cells] = csv.split("\r\n").map((line) => line.split(","));
  return Object.fromEntries(names.map((name, i) => [name, Number(cells[i])]));
}

/** All of them have the forecast `bytes`, which is also in the file at `path`. */
export function entryPointsWith(bytes, path) {
  const library = openForecast(bytes);
  let worker;
  beforeAll(async () => {
    worker = await startWorker(bundleWorker(), { bucket: true });
    await putForecast(worker.bucket, bytes);
  });
  afterAll(() => worker?.stop());

  const get = (route, query, init) => fetch(`${worker.url}/v1/${route}?${search(query)}`, init);
  const client = () => createClient({ baseUrl: worker.url });
  const command = (line, input) => tropo(`${line} --forecast ${path}`, { input }).stdout;
  const postCsv = (query) => ({ method: "POST", headers: { "content-type": "text/csv" }, body: csvOf(query) });

  return Object.entries({
    "the library": (query) => library.rangeError(query),
    "a site": ({ elevation, ...place }) => {
      const site = library.createSite(place);
      return { rangeError: site.rangeErrors([elevation])[0], sigma: site.sigma(elevation) };
    },
    "the worker": async (query) => (await get("range-error", query)).json(),
    "the worker's batch": async (query) => firstRow(await (await get("batch", {}, postCsv(query))).text()),
    "the worker's table": async (query) => onlyCell(await (await get("table", asTable(query))).json()),
    "the client": (query) => client().rangeError(query),
    "the client's batch": async ({ elevation, ...defaults }) =>
      (await client().batch([{ elevation }], { defaults })).results[0],
    "the command": (query) => JSON.parse(command(`${flags(query)} --json`)),
    "the command's batch": ({ elevation, ...defaults }) =>
      firstRow(command(`batch - ${flags(defaults)}`, csvOf({ elevation }))),
    "the command's table": (query) => onlyCell(JSON.parse(command(`table ${flags(asTable(query))} --json`))),
  });
}
