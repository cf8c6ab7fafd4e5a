import { encodeTable } from "../../formats/encode.ts";
import { readFormat } from "../../formats/format.ts";
import { DEFAULT_MODEL } from "../../models/registry.ts";
import { queryPairs, readPairs } from "../../query/text/pairs.ts";
import { MAX_CELLS } from "../../service/limits.ts";
import { computeTable, planTable } from "../../service/table.ts";
import type { RequestContext } from "../context.ts";
import { cached } from "../edge-cache.ts";
import { GRIDS } from "../grids.ts";
import { acceptedFormat } from "../negotiate.ts";
import { overLimit } from "../rate-limit.ts";

const ROUTE = "/v1/table";

export async function getTable(c: RequestContext): Promise<Response> {
  const refusal = await overLimit(c, ROUTE);
  if (refusal) return refusal;
  const request = readPairs(queryPairs(c.req.url), ["format", "elevations", "heights"]);
  const format = readFormat(request.extras.format, request.fields) ?? acceptedFormat(c) ?? "json";
  const plan = planTable(request, GRIDS, MAX_CELLS);
  const { model = DEFAULT_MODEL.name, units = "m", method } = plan.fields;
  const inputs = [model, units, method, plan.input, plan.elevations, plan.heights, plan.warnings];
  return cached(c, ROUTE, inputs, format, () => encodeTable(computeTable(plan, GRIDS), format));
}
