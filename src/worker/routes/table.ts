import { encodeTable } from "../../formats/encode.ts";
import { readFormat } from "../../formats/format.ts";
import { DEFAULT_MODEL } from "../../models/registry.ts";
import { queryPairs, readPairs } from "../../query/text/pairs.ts";
import { needOf } from "../../service/data.ts";
import { MAX_CELLS } from "../../service/limits.ts";
import { computeTable, planTable } from "../../service/table.ts";
import type { RequestContext } from "../context.ts";
import { RequestData } from "../data.ts";
import { cached } from "../edge-cache.ts";
import { withMemory } from "../memory.ts";
import { acceptedFormat } from "../negotiate.ts";
import { RateLimits, TRACED_MODELS } from "../rate-limit.ts";

const ROUTE = "/v1/table";
/** A line of CSV, as text and as bytes, while it is compressed. */
const BYTES_A_CELL = 80;

export async function getTable(c: RequestContext): Promise<Response> {
  const limits = new RateLimits(c, ROUTE);
  await limits.countRequest();
  const request = readPairs(queryPairs(c.req.url), ["format", "elevations", "heights"]);
  const format = readFormat(request.extras.format, request.fields) ?? acceptedFormat(c.req.raw.headers);
  const data = new RequestData(c, ROUTE);
  await data.load([needOf(request.fields)]);
  const plan = planTable(request, data, MAX_CELLS);
  const entry = { route: ROUTE, key: [plan.key, data.runId], format, cacheControl: data.cacheControl(plan.fields) };
  return withMemory((memory) =>
    cached(c, entry, async () => {
      const { elevations, heights, fields } = plan;
      // The first ray at a height costs several times each further one.
      const traces = TRACED_MODELS.has(fields.model ?? DEFAULT_MODEL.name) ? heights.length : 0;
      await limits.countWork({ rows: elevations.length * heights.length, traces });
      await memory.hold(BYTES_A_CELL * elevations.length * heights.length);
      return encodeTable(computeTable(plan, data), format);
    }),
  );
}
