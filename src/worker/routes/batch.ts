import { formatOfMediaType, MEDIA_TYPES, readFormat } from "../../formats/format.ts";
import { createPipeline, type PipelineOptions, surveyColumns } from "../../formats/pipeline.ts";
import { limitError } from "../../formats/rows.ts";
import { queryPairs, readPairs } from "../../query/text/pairs.ts";
import { Batch } from "../../service/batch.ts";
import type { Need } from "../../service/data.ts";
import { MAX_REPLY_BYTES, MAX_ROWS } from "../../service/limits.ts";
import { joinBytes } from "../../support/bytes.ts";
import { show } from "../../support/wording.ts";
import { drainAfter, readBlocks } from "../body.ts";
import type { RequestContext } from "../context.ts";
import { RequestData } from "../data.ts";
import { acceptedFormat } from "../negotiate.ts";
import { problem, problemFor } from "../problem.ts";
import { overLimit } from "../rate-limit.ts";
import { headersFor, NO_STORE } from "../responses.ts";

const MAX_NOTICES = 10;
const COLUMN = /^column\./i;
/** A larger reply is sent part by part, to spare a second copy of it. */
const MAX_JOINED_BYTES = 1024 * 1024;

/** A JSON array in ASCII, so that a file's own text cannot break out of the header. */
function noticesHeader(notices: readonly string[]): string {
  const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(notices.slice(0, MAX_NOTICES)).replace(/[^ -~]/g, escaped);
}

async function replyParts(
  request: Request,
  batch: Batch,
  data: RequestData,
  options: PipelineOptions,
): Promise<Uint8Array[]> {
  const twoPasses = options.output === "csv" && options.input !== "csv";
  const blocks: Uint8Array[] = [];
  if (twoPasses) await readBlocks(request, (block) => blocks.push(block));
  const objectColumns = twoPasses ? surveyColumns(options.input, blocks, MAX_ROWS) : undefined;
  const atHand = (need: Need): boolean => data.has(need);
  const { reader, writer, needs, resume } = createPipeline(batch, { ...options, objectColumns, atHand });

  const parts: Uint8Array[] = [];
  let size = 0;
  const collect = async (): Promise<void> => {
    if (needs().length > 0) await data.load(needs());
    resume();
    const part = writer.flush();
    size += part.length;
    if (size > MAX_REPLY_BYTES) {
      const cause = `${batch.failed} of its first ${batch.rows} rows fail`;
      throw limitError(`The reply would be over ${MAX_REPLY_BYTES / 2 ** 20} MiB (${cause}). Split the batch.`);
    }
    parts.push(part);
  };
  const take = (block: Uint8Array): Promise<void> => {
    reader.push(block);
    return collect();
  };
  if (twoPasses) for (const block of blocks) await take(block);
  else await readBlocks(request, take);
  reader.end();
  await collect();
  return [writer.opening(batch), ...parts, writer.closing(batch)].filter((part) => part.length > 0);
}

function bodyOf(parts: Uint8Array[]): BodyInit {
  if (parts.reduce((size, part) => size + part.length, 0) <= MAX_JOINED_BYTES) return joinBytes(parts);
  return new ReadableStream<Uint8Array>({
    pull(controller): void {
      const part = parts.shift();
      if (part) controller.enqueue(part);
      else controller.close();
    },
  });
}

async function answerBatch(c: RequestContext): Promise<Response> {
  const refusal = await overLimit(c, "/v1/batch");
  if (refusal) return refusal;
  const contentType = c.req.header("content-type") ?? "";
  const input = formatOfMediaType(contentType);
  if (!input) {
    const detail = `Content-Type is ${show(contentType)}, but must be application/json, text/csv or application/msgpack.`;
    return problem(415, [{ parameter: "Content-Type", detail }]);
  }
  const coding = c.req.header("content-encoding") ?? "identity";
  if (coding.toLowerCase() !== "identity") {
    const detail = `Content-Encoding is ${show(coding)}, but the body must not be compressed.`;
    return problem(415, [{ parameter: "Content-Encoding", detail }], { "accept-encoding": "identity" });
  }

  const pairs = queryPairs(c.req.url);
  const columns = pairs
    .filter(([name]) => COLUMN.test(name))
    .map(([name, header]) => [name.replace(COLUMN, ""), header] as const);
  const { fields, extras } = readPairs(
    pairs.filter(([name]) => !COLUMN.test(name)),
    ["format"],
  );
  if (columns.length > 0 && input !== "csv")
    fields.fault("column", "column.NAME maps a CSV header, but the body is not CSV.");
  const output = readFormat(extras.format, fields) ?? acceptedFormat(c) ?? input;
  const data = new RequestData(c, "/v1/batch");
  const batch = new Batch(fields, data);
  const encoding = /;\s*charset="?([^\s";]+)/i.exec(contentType)?.[1];
  const notices: string[] = [];
  const onNotice = (notice: string): void => void notices.push(notice);
  const parts = await replyParts(c.req.raw, batch, data, {
    input,
    output,
    columns,
    encoding,
    maxRows: MAX_ROWS,
    onNotice,
  });
  const headers = headersFor(MEDIA_TYPES[output], NO_STORE);
  headers["access-control-expose-headers"] = "Failed-Rows, Input-Notices";
  headers["failed-rows"] = String(batch.failed);
  if (notices.length > 0) headers["input-notices"] = noticesHeader(notices);
  return new Response(bodyOf(parts), { headers });
}

export function postBatch(c: RequestContext): Promise<Response> {
  return answerBatch(c).catch((error: unknown) => drainAfter(problemFor(error, "/v1/batch"), c.req.raw));
}
