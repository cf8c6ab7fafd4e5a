// The command must give the service's bytes. The service here is the real bundle in workerd.
import { afterAll, beforeAll, expect, it } from "vitest";
import { bundleWorker, startWorker } from "../../scripts/support/local-worker.ts";
import { STANDALONE_MODELS } from "../../src/models/registry.ts";
import { tropo } from "./tropo.ts";

const PLACE = "latitude=-33.9&longitude=18.4&date=2024-03-15";
const flags = (query) => query.replace(/(?:^|&)([^=]+)=/g, " --$1 ");
let worker;

beforeAll(async () => {
  worker = await startWorker(bundleWorker());
});
afterAll(() => worker?.stop());

it.each([
  ...STANDALONE_MODELS.map(({ name }) => ["range-error", `model=${name}&elevation=7.5&height=3000ft&${PLACE}`]),
  ["table", `elevations=5:90:17&${PLACE}`],
  ["models", ""],
])("--json is the reply to /v1/%s?%s", async (route, query) => {
  const reply = await (await fetch(`${worker.url}/v1/${route}?${query}`)).text();
  const { stdout } = tropo(`${route === "range-error" ? "" : route} ${flags(query)} --json`);
  expect(stdout).toBe(`${reply}\n`);
});

it.each(["csv", "json"])("a batch in %s is the service's", async (format) => {
  const body = Buffer.from("Survey\r\nSite;El;Height (ft)\r\nZ\xfcrich \x80;5,5;1340\r\n=A1;2;0\r\n", "latin1");
  const query = `${PLACE}&format=${format}`;
  const init = { method: "POST", headers: { "content-type": "text/csv" }, body };
  const reply = await (await fetch(`${worker.url}/v1/batch?${query}`, init)).text();
  expect(tropo(`batch - ${flags(query)}`, { input: body }).stdout.trimEnd()).toBe(reply.trimEnd());
});
