import { encodeAnswer } from "../../formats/encode.ts";
import { readFormat } from "../../formats/format.ts";
import { queryPairs, readPairs } from "../../query/text/pairs.ts";
import { answerAt } from "../../service/answer.ts";
import { needOf } from "../../service/data.ts";
import { prepareSite } from "../../service/site.ts";
import type { RequestContext } from "../context.ts";
import { RequestData } from "../data.ts";
import { CACHE_BYPASSED } from "../edge-cache.ts";
import { etagOf } from "../etag.ts";
import { acceptedFormat, negotiatedHeaders } from "../negotiate.ts";
import { isFresh } from "../responses.ts";

export async function getRangeError(c: RequestContext): Promise<Response> {
  const asked = c.req.raw.headers;
  const { fields, extras } = readPairs(queryPairs(c.req.url), ["format"]);
  const format = readFormat(extras.format, fields) ?? acceptedFormat(asked);
  const data = new RequestData(c, "/v1/range-error");
  const need = needOf(fields);
  if (!data.has(need)) await data.load([need]);

  const site = prepareSite(fields, data);
  const answer = answerAt(fields, site);
  const body = encodeAnswer(answer, format);
  const headers = negotiatedHeaders(format, data.cacheControl(fields));
  headers.etag = etagOf(body);
  // Tracing one ray takes less time than a hit in the Cache API does.
  if (site?.model.traced && answer.method === "exact") headers["cache-status"] = CACHE_BYPASSED;
  return isFresh(asked, headers.etag) ? new Response(null, { status: 304, headers }) : new Response(body, { headers });
}
