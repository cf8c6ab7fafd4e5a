import { encodeAnswer } from "../../formats/encode.ts";
import { readFormat } from "../../formats/format.ts";
import { echo } from "../../query/echo.ts";
import { queryPairs, readPairs } from "../../query/text/pairs.ts";
import { answerAt } from "../../service/answer.ts";
import { prepareSite } from "../../service/site.ts";
import type { RequestContext } from "../context.ts";
import { cached } from "../edge-cache.ts";
import { GRIDS } from "../grids.ts";
import { acceptedFormat, negotiatedHeaders } from "../negotiate.ts";
import { etagOf, validated } from "../responses.ts";

const EXTRAS = ["format"] as const;

export function getRangeError(c: RequestContext): Response | Promise<Response> {
  const { fields, extras } = readPairs(queryPairs(c.req.url), EXTRAS);
  const format = readFormat(extras.format, fields) ?? acceptedFormat(c) ?? "json";
  const site = prepareSite(fields, GRIDS);
  const { elevation } = fields;
  if (site && elevation !== undefined && site.tracesRay(elevation)) {
    const inputs = [site.model.name, site.units, echo(fields, site.elevationType, elevation), site.warnings];
    return cached(c, "/v1/range-error", inputs, format, () => encodeAnswer(answerAt(fields, site), format));
  }
  const body = encodeAnswer(answerAt(fields, site), format);
  return validated(c, body, etagOf(body), negotiatedHeaders(format));
}
