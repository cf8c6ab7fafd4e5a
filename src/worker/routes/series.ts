import { readFormat } from "../../formats/format.ts";
import { encodeSeries } from "../../formats/series.ts";
import { queryPairs, readPairs } from "../../query/text/pairs.ts";
import { computeSeries, MAX_SERVED_EPOCHS, needsOfSeries, planSeries, seriesKey } from "../../service/series/series.ts";
import { SPAN_NAMES } from "../../service/series/span.ts";
import type { RequestContext } from "../context.ts";
import { RequestData } from "../data.ts";
import { cached } from "../edge-cache.ts";
import { withMemory } from "../memory.ts";
import { acceptedFormat } from "../negotiate.ts";
import { RateLimits } from "../rate-limit.ts";

const ROUTE = "/v1/series";
/** An epoch prepares two sites and fits two mapping functions, which takes about as long as this many rows. */
const ROWS_AN_EPOCH = 10;
/** As objects, as text and as bytes. */
const BYTES_AN_EPOCH = 1500;

export async function getSeries(c: RequestContext): Promise<Response> {
  const limits = new RateLimits(c, ROUTE);
  await limits.countRequest();
  const request = readPairs(queryPairs(c.req.url), ["format", ...SPAN_NAMES]);
  const format = readFormat(request.extras.format, request.fields) ?? acceptedFormat(c.req.raw.headers);
  const plan = planSeries(request, MAX_SERVED_EPOCHS);
  const data = new RequestData(c, ROUTE);
  const needs = needsOfSeries(plan);
  return withMemory(async (memory) => {
    // A long series takes a tile from each of many runs.
    const tileBytes = await data.tileBytesWith(needs);
    await limits.countWork({ rows: 0, traces: 0, tiles: data.tileCountWith(needs) });
    await memory.hold(tileBytes + BYTES_AN_EPOCH * needs.length);
    await data.load(needs);
    const cacheControl = data.cacheControl(plan.fields);
    return cached(c, { route: ROUTE, key: [seriesKey(plan), data.runId], format, cacheControl }, async () => {
      await limits.countWork({ rows: ROWS_AN_EPOCH * needs.length, traces: 0 });
      return encodeSeries(computeSeries(plan, data), format);
    });
  });
}
