import { readFormat } from "../../formats/format.ts";
import { encodeSeries } from "../../formats/series.ts";
import { queryPairs, readPairs } from "../../query/text/pairs.ts";
import { computeSeries, MAX_SERVED_EPOCHS, needsOfSeries, planSeries, seriesKey } from "../../service/series/series.ts";
import { SPAN_NAMES } from "../../service/series/span.ts";
import type { RequestContext } from "../context.ts";
import { RequestData } from "../data.ts";
import { cached } from "../edge-cache.ts";
import { acceptedFormat } from "../negotiate.ts";
import { RateLimits } from "../rate-limit.ts";

const ROUTE = "/v1/series";
/** An epoch prepares two sites and fits two mapping functions, which takes about as long as this many rows. */
export const ROWS_AN_EPOCH = 25;

export async function getSeries(c: RequestContext): Promise<Response> {
  const limits = new RateLimits(c, ROUTE);
  await limits.countRequest();
  const request = readPairs(queryPairs(c.req.url), ["format", ...SPAN_NAMES]);
  const format = readFormat(request.extras.format, request.fields) ?? acceptedFormat(c.req.raw.headers);
  const plan = planSeries(request, MAX_SERVED_EPOCHS);
  const data = new RequestData(c, ROUTE);
  await data.load(needsOfSeries(plan));
  // The last epoch is the one that the next run is likeliest to change.
  const cacheControl = data.cacheControl(plan.fields.with("date", plan.span.to));
  return cached(c, { route: ROUTE, key: [seriesKey(plan), data.runId], format, cacheControl }, async () => {
    await limits.countWork({ rows: plan.dates.length * ROWS_AN_EPOCH, traces: 0 });
    return encodeSeries(computeSeries(plan, data), format);
  });
}
