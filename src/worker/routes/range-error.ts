import { answerJson } from "../../formats/answer-json.ts";
import { encodeAnswer } from "../../formats/encode.ts";
import { type Format, readFormat } from "../../formats/format.ts";
import type { Fields } from "../../query/fields.ts";
import { readQueryString } from "../../query/text/query-string.ts";
import { answerAt } from "../../service/answer.ts";
import { needOf } from "../../service/data.ts";
import { prepareSite } from "../../service/site.ts";
import { answerResponse } from "../answer-response.ts";
import type { Bindings } from "../context.ts";
import { RequestData } from "../data.ts";
import { keepShapes } from "../live-shapes.ts";
import { acceptedFormat } from "../negotiate.ts";
import { refuse } from "../problem.ts";

const ROUTE = "/v1/range-error";
const EXTRAS = ["format"] as const;

function reply(asked: Headers, fields: Fields, format: Format, data: RequestData): Response {
  const site = prepareSite(fields, data);
  const answer = answerAt(fields, site);
  keepShapes(answer.model, [fields, data, site, answer]);
  const traced = site?.model.traced === true && answer.method === "exact";
  const body = format === "json" ? answerJson(answer, fields) : encodeAnswer(answer, format);
  return answerResponse(asked, body, { format, cacheControl: data.cacheControl(fields), traced });
}

/**
 * It needs nothing of Hono's, and refuses for itself, so that it can be called ahead of the router. With its data at
 * hand it makes no promise.
 * @param url The request's, which costs a call into the runtime each time that it is read.
 */
export function getRangeError(request: Request, url: string, env: Bindings): Response | Promise<Response> {
  try {
    const { headers } = request;
    const { fields, extras } = readQueryString(url, EXTRAS);
    const format = readFormat(extras.format, fields) ?? acceptedFormat(headers);
    const data = new RequestData(env, ROUTE);
    const need = needOf(fields);
    if (data.has(need)) return reply(headers, fields, format, data);
    return data
      .load([need])
      .then(() => reply(headers, fields, format, data))
      .catch((error: unknown) => refuse(request, error, ROUTE));
  } catch (error) {
    return refuse(request, error, ROUTE);
  }
}
