import { MEDIA_TYPES } from "../../formats/format.ts";
import { describeModels } from "../../service/catalogue.ts";
import type { RequestContext } from "../context.ts";
import { GRID_FILES, GRID_LISTINGS, GRIDS } from "../grids.ts";
import { openApiDocument } from "../openapi/document.ts";
import { problem } from "../problem.ts";
import { CACHE_A_DAY, CACHE_A_MINUTE, CACHE_FOREVER, headersFor, json, NO_STORE, validated } from "../responses.ts";

export function getGrids(c: RequestContext): Response {
  return json(c, JSON.stringify({ grids: GRID_LISTINGS }), CACHE_A_MINUTE);
}

export function getGridFile(c: RequestContext): Response {
  const listing = GRID_LISTINGS.find((grid) => grid.url === c.req.path);
  if (!listing)
    return problem(404, [{ parameter: "file", detail: "There is no such grid. /v1/grids lists the current ones." }]);
  return validated(c, GRID_FILES[listing.model], `"${listing.sha256}"`, headersFor(MEDIA_TYPES.msgpack, CACHE_FOREVER));
}

export function getModels(c: RequestContext): Response {
  return json(c, JSON.stringify({ models: describeModels(GRIDS) }), CACHE_A_DAY);
}

let openApi: string | undefined;

export function getOpenApi(c: RequestContext): Response {
  openApi ??= JSON.stringify(openApiDocument());
  return json(c, openApi, CACHE_A_DAY);
}

export function getHealth(): Response {
  return new Response('{"status":"ok"}', { headers: headersFor("application/json", NO_STORE) });
}
