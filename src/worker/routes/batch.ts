import { BATCH_FORMATS, formatOfMediaType, MEDIA_TYPES, readFormatAmong } from "../../formats/format.ts";
import { mayNameRuns, type PipelineOptions } from "../../formats/pipeline.ts";
import type { Fields } from "../../query/fields.ts";
import { queryPairs, readPairs } from "../../query/text/pairs.ts";
import { Batch } from "../../service/batch.ts";
import { MAX_ROWS } from "../../service/limits.ts";
import { joinBytes } from "../../support/bytes.ts";
import { show } from "../../support/wording.ts";
import { replyParts } from "../batch-reply.ts";
import { blocksOf } from "../body.ts";
import { gzip, gzipResponse, MIN_GZIP_BYTES, wantsGzip } from "../compress.ts";
import type { RequestContext } from "../context.ts";
import { RequestData } from "../data.ts";
import { lengthOf, type RequestMemory, withMemory } from "../memory.ts";
import { acceptedBatchFormat } from "../negotiate.ts";
import { Refusal } from "../problem.ts";
import { RateLimits } from "../rate-limit.ts";
import { headersFor, NO_STORE } from "../responses.ts";

const ROUTE = "/v1/batch";
/** Node's fetch takes 16 KiB of headers in all, and many proxies 8. */
const MAX_NOTICES_LENGTH = 6000;
const MAX_NOTICE_LENGTH = 1500;
const COLUMN = /^column\./i;
/** What may be repeated, or be given with no value. */
const OPTION = /^(?:column\..*|missing|ignore|details)$/is;
/** A larger reply is sent part by part, to spare a second copy of it. */
const MAX_JOINED_BYTES = 1024 * 1024;

/** A JSON array in ASCII, so that a file's own text cannot break out of the header. */
function noticesHeader(notices: readonly string[]): string {
  const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const encode = (notice: string): string => JSON.stringify(notice).replace(/[^ -~]/g, escaped);
  const kept: string[] = [];
  let length = 0;
  for (const notice of notices) {
    let text = encode(notice);
    for (let end = MAX_NOTICE_LENGTH; text.length > MAX_NOTICE_LENGTH; end -= 100)
      text = encode(`${notice.slice(0, end)}…`);
    if (length + text.length >= MAX_NOTICES_LENGTH) continue;
    length += text.length + 1;
    kept.push(text);
  }
  return `[${kept.join(",")}]`;
}

/** `details` alone, as a flag is, means true. */
function readDetails(values: readonly string[], fields: Fields): boolean {
  const [value = "false"] = values;
  if (values.length > 1) fields.fault("details", "details is given more than once.");
  if (!/^(?:true|false|1|0|)$/i.test(value))
    fields.fault("details", `details is ${show(value)}, but must be true or false.`);
  return !/^(?:false|0)$/i.test(value);
}

async function respond(
  plain: Uint8Array[],
  { inGzip, memory }: { inGzip: boolean; memory: RequestMemory },
  headers: Record<string, string>,
): Promise<Response> {
  const gzipped = inGzip && lengthOf(plain) >= MIN_GZIP_BYTES;
  const parts = gzipped ? [await gzip(plain)] : plain;
  const body = lengthOf(parts) <= MAX_JOINED_BYTES ? joinBytes(parts) : memory.send(parts);
  return gzipped ? gzipResponse(body, headers) : new Response(body, { headers });
}

export function postBatch(c: RequestContext): Promise<Response> {
  return withMemory((memory) => answerBatch(c, memory));
}

async function answerBatch(c: RequestContext, memory: RequestMemory): Promise<Response> {
  const limits = new RateLimits(c, ROUTE);
  await limits.countRequest();
  const contentType = c.req.header("content-type") ?? "";
  const input = formatOfMediaType(contentType, BATCH_FORMATS);
  if (!input) {
    const detail = `Content-Type is ${show(contentType)}, but must be application/json, application/x-ndjson, application/msgpack or, for any table of text, text/csv.`;
    throw new Refusal(415, [{ parameter: "Content-Type", detail }]);
  }
  const body = blocksOf(c.req.raw, memory);

  const pairs = queryPairs(c.req.url);
  const columns = pairs
    .filter(([name]) => COLUMN.test(name))
    .map(([name, header]) => [name.replace(COLUMN, ""), header] as const);
  const { fields, extras } = readPairs(
    pairs.filter(([name]) => !OPTION.test(name)),
    ["format"],
  );
  const all = (option: string): string[] =>
    pairs.flatMap(([name, value]) => (name.toLowerCase() === option ? [value.trim()] : []));
  const output = readFormatAmong(BATCH_FORMATS, extras.format, fields) ?? acceptedBatchFormat(c.req.raw.headers, input);
  const data = new RequestData(c, ROUTE);
  const batch = new Batch(fields, data, { details: readDetails(all("details"), fields) });
  const encoding = /;\s*charset="?([^\s";]+)/i.exec(contentType)?.[1];
  const reading: string[] = [];
  const doubts: string[] = [];
  const options: PipelineOptions = {
    input,
    output,
    columns,
    missing: all("missing"),
    ignore: all("ignore"),
    encoding,
    maxRows: MAX_ROWS,
    hasForecast: mayNameRuns(batch, output) && (await data.hasForecast()),
    onReading: (lines) => void reading.push(...lines),
    onNotice: (notice) => void doubts.push(notice),
  };
  const { parts, remedies, summary } = await replyParts(body, { batch, data, limits, memory, options });
  // What matters most comes early, because the header's end may be cut.
  const notices = [...reading.slice(0, 2), ...doubts, ...remedies, ...summary, ...reading.slice(2)];
  const headers = headersFor(MEDIA_TYPES[output], NO_STORE);
  headers["access-control-expose-headers"] = "Failed-Rows, Input-Notices";
  headers["failed-rows"] = String(batch.failed);
  if (notices.length > 0) headers["input-notices"] = noticesHeader(notices);
  return respond(parts, { inGzip: wantsGzip(c, output), memory }, headers);
}
