import { Hono } from "hono";
import { RegExpRouter } from "hono/router/reg-exp-router";
import { RUNS_PATH } from "../forecast/listing.ts";
import { suggest } from "../support/spelling.ts";
import { show } from "../support/wording.ts";
import type { Bindings, Environment, RequestContext } from "./context.ts";
import { Refusal, refuse } from "./problem.ts";
import { postBatch } from "./routes/batch.ts";
import { getForecast, getRuns, getTile } from "./routes/forecast.ts";
import { getHealth } from "./routes/health.ts";
import { getGridFile, getGrids, getModels, getOpenApi } from "./routes/listings.ts";
import { getRangeError } from "./routes/range-error.ts";
import { getSeries } from "./routes/series.ts";
import { getTable } from "./routes/table.ts";

// Hono's other router would add a twentieth to every request. This one refuses a fixed name beside a parameter.
const app = new Hono<Environment>({ router: new RegExpRouter() });

app.get("/v1/range-error", getRangeError);
app.post("/v1/batch", postBatch);
app.get("/v1/table", getTable);
app.get("/v1/series", getSeries);
app.get("/v1/grids", getGrids);
app.get("/v1/grids/:file", getGridFile);
app.get("/v1/forecast", getForecast);
app.get("/v1/forecast/:id", (c) => (c.req.path === RUNS_PATH ? getRuns(c) : c.notFound()));
app.get("/v1/forecast/:id/:file", getTile);
app.get("/v1/models", getModels);
app.get("/openapi.json", getOpenApi);
app.get("/health", getHealth);

/** As users know them. */
const ROUTES = app.routes.map(({ method, path }) => ({ method, path: path === "/v1/forecast/:id" ? RUNS_PATH : path }));

function routeOf(c: RequestContext): { method: string; path: string } | undefined {
  const pattern = c.req.path
    .replace(/^(\/v1\/grids\/)[^/]+$/, "$1:file")
    .replace(/^(\/v1\/forecast\/)[^/]+\/[^/]+$/, "$1:id/:file");
  return ROUTES.find((route) => route.path === pattern);
}

app.notFound((c) => {
  const route = routeOf(c);
  if (!route) {
    const hint =
      suggest(
        c.req.path,
        ROUTES.map(({ path }) => path),
      ) || " /docs lists the routes.";
    throw new Refusal(404, [{ parameter: "path", detail: `There is no route ${show(c.req.path)}.${hint}` }]);
  }
  const allow = `${route.method === "GET" ? "GET, HEAD" : route.method}, OPTIONS`;
  if (c.req.method !== "OPTIONS") {
    throw new Refusal(
      405,
      [{ parameter: "method", detail: `${route.path} takes ${allow}, not ${show(c.req.method)}.` }],
      {
        allow,
      },
    );
  }
  const headers = {
    allow,
    "access-control-allow-origin": "*",
    "access-control-allow-methods": allow,
    "access-control-allow-headers": "Accept, Content-Encoding, Content-Type, If-None-Match, *",
    "access-control-max-age": "86400",
  };
  return new Response(null, { status: 204, headers });
});

app.onError((error, c) => refuse(c.req.raw, error, routeOf(c)?.path ?? "unknown"));

export default { fetch: app.fetch } satisfies ExportedHandler<Bindings>;
