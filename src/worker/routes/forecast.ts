import { isRunId } from "../../forecast/bucket/layout.ts";
import { isoCovers } from "../../forecast/catalogue/catalogue.ts";
import { TILE_COUNT } from "../../forecast/file/tile-index.ts";
import { CURRENT_RUN_PATH, listingOf, RUNS_PATH, runListingOf } from "../../forecast/listing.ts";
import { MEDIA_TYPES } from "../../formats/format.ts";
import { ForecastError } from "../../models/forecast/tiles.ts";
import { QueryError } from "../../query/errors.ts";
import { readDateText } from "../../query/text/date.ts";
import { queryPairs } from "../../query/text/pairs.ts";
import { show } from "../../support/wording.ts";
import { gzip, wantsGzip } from "../compress.ts";
import type { RequestContext } from "../context.ts";
import { ImmutableCache } from "../edge-cache.ts";
import { type ForecastStore, type Served, type StoredTile, storeOf } from "../forecast/store.ts";
import { TileReader } from "../forecast/tile-reader.ts";
import { logForecastError } from "../log.ts";
import { Refusal } from "../problem.ts";
import { notModified, send } from "../representation.ts";
import { CACHE_FOREVER, CACHE_RUN_LISTING, headersFor, json } from "../responses.ts";

const TILE_ROUTE = "/v1/forecast/:id/:file";
/** Each tile has only one URL, so that caches hold it once. */
const TILE_FILE = /^(0|[1-9]\d{0,3})\.bin$/;

function logged<T>(route: string, reading: Promise<T> | undefined): Promise<T> | undefined {
  return reading?.catch((error: unknown) => {
    if (error instanceof ForecastError) logForecastError(route, error);
    throw error;
  });
}

async function servedRuns(c: RequestContext, route: string): Promise<Served> {
  const pointer = await logged(route, storeOf(c.env.FORECAST)?.readPointer(route));
  if (pointer?.served) return pointer.served;
  const detail = "No forecast is set up on this service. Model auto answers without one.";
  throw new Refusal(404, [{ parameter: "forecast", detail }]);
}

export async function getForecast(c: RequestContext): Promise<Response> {
  const { current, catalogue } = await servedRuns(c, CURRENT_RUN_PATH);
  return json(c, JSON.stringify({ ...listingOf(current), covers: isoCovers(catalogue) }), CACHE_RUN_LISTING);
}

/** Other parameters are passed over, since a client adds one to get past the caches. */
function readPeriod(url: string): [from: number, to: number] {
  const given = new Map(queryPairs(url));
  const read = (parameter: string, absent: number): number => {
    const text = given.get(parameter)?.trim();
    const date = text ? readDateText(text) : absent;
    if (typeof date === "number") return date;
    throw new QueryError([{ parameter, detail: `${parameter} is ${show(text)}, ${date}` }]);
  };
  const [from, to] = [read("from", Number.NEGATIVE_INFINITY), read("to", Number.POSITIVE_INFINITY)];
  if (to < from) throw new QueryError([{ parameter: "to", detail: "to is before from." }]);
  return [from, to];
}

export async function getRuns(c: RequestContext): Promise<Response> {
  const [from, to] = readPeriod(c.req.url);
  const { catalogue } = await servedRuns(c, RUNS_PATH);
  return json(c, JSON.stringify({ runs: catalogue.during(from, to).map(runListingOf) }), CACHE_RUN_LISTING);
}

/** A run that is no longer listed is read from the bucket itself, so that it is gone once its file is. */
async function readTile(
  c: RequestContext,
  store: ForecastStore,
  id: string,
  index: number,
): Promise<StoredTile | undefined> {
  const isListed = await store.readPointer(TILE_ROUTE).then(
    ({ served }) => served?.catalogue.runs.some((run) => run.id === id),
    // The tile may be readable all the same.
    () => true,
  );
  return new TileReader(store, isListed ? new ImmutableCache(c, TILE_ROUTE) : undefined).read(id, index);
}

function noSuchTile(): never {
  const detail = `There is no such tile. ${RUNS_PATH} lists the runs, whose tiles are 0 to ${TILE_COUNT - 1}.`;
  throw new Refusal(404, [{ parameter: "tile", detail }]);
}

/** A tile is verified before it is sent, because caches would keep a damaged one for a year. */
export async function getTile(c: RequestContext): Promise<Response> {
  const [id, index] = [c.req.param("id"), Number(TILE_FILE.exec(c.req.param("file") ?? "")?.[1])];
  const store = storeOf(c.env.FORECAST);
  if (!store || !isRunId(id) || !(index < TILE_COUNT)) noSuchTile();
  const [etag, inGzip] = [`"${id}-${index}"`, wantsGzip(c, "msgpack")];
  const headers = headersFor(MEDIA_TYPES.msgpack, CACHE_FOREVER);
  // The URL fixes the content, so a client that has the ETag has the tile, and nothing is read.
  if (c.req.header("if-none-match")?.includes(etag)) return notModified({ etag, gzipped: inGzip }, headers);
  const { bytes } = (await logged(TILE_ROUTE, readTile(c, store, id, index))) ?? noSuchTile();
  return send(c, { bytes: inGzip ? await gzip([bytes]) : bytes, gzipped: inGzip, etag }, headers);
}
