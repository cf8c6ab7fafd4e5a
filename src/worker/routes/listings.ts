import { MEDIA_TYPES } from "../../formats/format.ts";
import { describeModels, LISTING_NEEDS } from "../../service/model-listing.ts";
import { wantsGzip } from "../compress.ts";
import type { RequestContext } from "../context.ts";
import { RequestData } from "../data.ts";
import { GRID_FILES, GRID_LISTINGS } from "../grids.ts";
import { EXAMPLE_NEEDS, openApiDocument } from "../openapi/document.ts";
import { Refusal } from "../problem.ts";
import { type Representation, represent, send } from "../representation.ts";
import { CACHE_A_DAY, CACHE_A_MINUTE, CACHE_FOREVER, headersFor, json } from "../responses.ts";

export function getGrids(c: RequestContext): Response {
  return json(c, JSON.stringify({ grids: GRID_LISTINGS }), CACHE_A_MINUTE);
}

/** By model. An isolate compresses each grid once. */
const compressedGrids = new Map<string, Representation>();

export async function getGridFile(c: RequestContext): Promise<Response> {
  const listing = GRID_LISTINGS.find((grid) => grid.url === c.req.path);
  if (!listing)
    throw new Refusal(404, [{ parameter: "file", detail: "There is no such grid. /v1/grids lists the current ones." }]);
  const { model, sha256 } = listing;
  const inGzip = wantsGzip(c, "msgpack");
  let file = inGzip ? compressedGrids.get(model) : undefined;
  file ??= await represent(new Uint8Array(GRID_FILES[model]), `"${sha256}"`, inGzip);
  if (inGzip) compressedGrids.set(model, file);
  return send(c, file, headersFor(MEDIA_TYPES.msgpack, CACHE_FOREVER));
}

export async function getModels(c: RequestContext): Promise<Response> {
  const data = new RequestData(c, "/v1/models");
  await data.load(LISTING_NEEDS);
  return json(c, JSON.stringify({ models: describeModels(data) }), CACHE_A_DAY);
}

let openApi: string | undefined;

export async function getOpenApi(c: RequestContext): Promise<Response> {
  const data = new RequestData(c, "/openapi.json");
  await data.load(EXAMPLE_NEEDS);
  openApi ??= JSON.stringify(openApiDocument(data));
  return json(c, openApi, CACHE_A_DAY);
}
