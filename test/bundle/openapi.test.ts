import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { afterAll, beforeAll, expect, it } from "vitest";
import { bundleWorker, startWorker } from "../../scripts/support/local-worker.ts";
import { STANDALONE_MODELS } from "../../src/models/registry.ts";
import { PARAMETERS } from "../../src/query/parameters.ts";
import { putForecast } from "../support/bucket.ts";
import { forecastBytes } from "../support/forecasts.ts";

let worker;
let document;
let runId;

beforeAll(async () => {
  worker = await startWorker(bundleWorker(), { bucket: true });
  runId = await putForecast(worker.bucket, forecastBytes());
  document = await (await fetch(`${worker.url}/openapi.json`)).json();
});
afterAll(() => worker?.stop());

/** The document leaves objects open so that fields can be added. Closed, they show any field it has missed. */
function closed(value) {
  return JSON.parse(JSON.stringify(value), (_key, node) =>
    node?.type === "object" ? { ...node, additionalProperties: false } : node,
  );
}

async function expectDocumented(route, search, status, init) {
  const response = await fetch(worker.url + route.replace("{file}", "none.bin") + search, init);
  expect(response.status).toBe(status);
  const { content } = document.paths[route][init ? "post" : "get"].responses[status];
  const { schema } = content[response.headers.get("content-type")];
  const validate = new Ajv2020({ strict: false }).compile(closed({ ...schema, components: document.components }));
  validate(await response.json());
  expect(validate.errors).toBeNull();
}

const batch = (body, type = "application/json") => ({ method: "POST", body, headers: { "content-type": type } });

it("is valid OpenAPI 3.1", async () => {
  const validator = new Validator();
  expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");
});

it.each(STANDALONE_MODELS)("describes $name's answers and tables", async ({ name }) => {
  await expectDocumented(
    "/v1/range-error",
    `?model=${name}&el=9&lat=4&lon=5&heightReference=ellipsoid&date=2024-03-15`,
    200,
  );
  await expectDocumented(
    "/v1/range-error",
    `?model=${name}&el=9&x=6378137&y=0&z=0&pressure=1000&temperature=9&rh=0.5`,
    200,
  );
  await expectDocumented("/v1/table", `?model=${name}&lat=4&lon=5&month=3&elevations=5,9&heights=0,6000`, 200);
});

it.each([
  ["/v1/models", "", 200],
  ["/v1/grids", "", 200],
  ["/health", "", 200],
  ["/v1/forecast", "", 200],
  ["/v1/forecast/runs", "", 200],
  ["/v1/forecast/runs", "?from=x", 400],
  ["/v1/range-error", "?model=profile&el=0&lat=4&lon=5&date=2026-12-20T01:00Z", 200],
  [
    "/v1/range-error",
    "?model=climate&el=9&lat=4&lon=5&baseDelay=2.5&baseLatitude=4&baseLongitude=5.1&baseHeight=0",
    200,
  ],
  ["/v1/forecast/{id}/{tile}.bin", "", 404],
  ["/v1/range-error", "?model=auto&el=9&lat=4&lon=5&date=2026-12-20T01:00Z", 200],
  ["/v1/table", "?model=auto&lat=4&lon=5&date=2026-12-20T01:00Z&heights=0,40000", 200],
  ["/v1/batch", "?model=forecast&lat=4&lon=5&date=2026-12-20T01:00Z", 200, batch('[{"el":5}]')],
  ["/v1/batch", "", 200, batch('[{"el":5},{"el":1},{"el":5,"lon":3,"units":"ft"}]')],
  ["/v1/range-error", "?model=forecast&el=9&azimuth=30&lat=4&lon=5&date=2026-12-20T01:00Z", 200],
  ["/v1/series", "?lat=4&lon=5&from=2026-12-19T23:00Z&to=2026-12-20T01:00Z", 200],
  ["/v1/series", "?lat=4&lon=5", 400],
  ["/v1/range-error", "?el=1", 400],
  ["/v1/table", "?heights=x", 400],
  ["/v1/grids/{file}", "", 404],
  ["/v1/batch", "", 413, batch(JSON.stringify(Array(50_001).fill(0)))],
  ["/v1/batch", "", 415, batch("", "image/png")],
])("describes %s%s, status %s", expectDocumented);

it("lists every parameter, with limits that the service really applies", async () => {
  const { parameters } = document.paths["/v1/range-error"].get;
  expect(parameters.map(({ name }) => name)).toEqual([...PARAMETERS.map(({ name }) => name), "format"]);
  const limited = parameters.filter(({ schema }) => schema.maximum !== undefined);
  expect(limited.length).toBeGreaterThan(10);
  for (const { name, schema } of limited) {
    const { errors } = await (await fetch(`${worker.url}/v1/range-error?el=9&${name}=${schema.maximum + 1}`)).json();
    expect(errors.find((error) => error.parameter === name).detail).toContain(`${schema.minimum} to ${schema.maximum}`);
  }
});

it("has examples that work as they are filled in", async () => {
  for (const [route, { get, post }] of Object.entries(document.paths)) {
    const filled = ((get ?? post).parameters ?? []).filter(({ example }) => example !== undefined);
    const path = route.replace("{file}", filled[0]?.example).replace("{id}/{tile}", `${runId}/${filled[0]?.example}`);
    const search = new URLSearchParams(
      filled.filter((p) => p.in === "query").map(({ name, example }) => [name, example]),
    );
    const init = post && batch(JSON.stringify(post.requestBody.content["application/json"].example));
    expect((await fetch(`${worker.url}${path}?${search}`, init)).status, route).toBe(200);
  }
});
