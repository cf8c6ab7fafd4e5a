import { type BatchFormat, type Format, MEDIA_TYPES } from "../../formats/format.ts";
import { readObject } from "../../query/text/read.ts";
import { evaluateQuery } from "../../service/answer.ts";
import { NO_DATA } from "../../service/data.ts";
import { MAX_BODY_BYTES, MAX_BUCKET_READS, MAX_ROWS, MAX_TILES } from "../../service/limits.ts";
import { prepareSite } from "../../service/site.ts";
import { MIN_GZIP_BYTES } from "../compress.ts";
import { problemBody } from "../problem.ts";
import { COSTLY } from "../rate-limit.ts";
import { ref, type Schema, text } from "./schema.ts";

const ERROR_CAUSES = {
  400: "Bad input.",
  404: "No such grid or tile, or no forecast.",
  413: `More than ${MAX_ROWS} rows or ${MAX_BODY_BYTES / 2 ** 20} MiB, as sent or inflated, or the forecast's tiles for ${MAX_TILES} places, or ${MAX_BUCKET_READS} reads of its runs.`,
  415: "A body of another type, or in a coding other than gzip.",
  429:
    "Over the rate limit of an IPv4 address or IPv6 /64, or the lower one for requests of more than " +
    `${COSTLY.rows} rows or cells, ${COSTLY.traces} traces, ${COSTLY.bytes / 2 ** 20} MiB or ${COSTLY.tiles} tiles. ` +
    "Retry-After says how long to wait.",
  503: "The query needs a forecast that cannot be read, or the service is too busy for a large request. Retry-After says how long to wait.",
} as const;
const RETRY_AFTER = { "Retry-After": { description: "Seconds to wait.", schema: { type: "integer" } } };
export const NOT_MODIFIED = { 304: { description: "The ETag in If-None-Match, weak or strong, is current." } };
export const COMPRESSED = {
  "Content-Encoding": {
    description: `For a reply of ${MIN_GZIP_BYTES} bytes or more, if Accept-Encoding allows it. JSON is left to the host.`,
    schema: text(),
    example: "gzip",
  },
};

function exampleProblem(status: keyof typeof ERROR_CAUSES): unknown {
  if (status !== 400) return problemBody(status, [{ parameter: "request", detail: ERROR_CAUSES[status] }]);
  const fields = readObject({ elevation: 0.52 });
  evaluateQuery(fields, prepareSite(fields, NO_DATA));
  return problemBody(status, fields.faults);
}

export function problems(...statuses: (keyof typeof ERROR_CAUSES)[]): Schema {
  return Object.fromEntries(
    statuses.map((status) => {
      const media = { schema: ref("Problem"), example: exampleProblem(status) };
      const headers = status === 429 || status === 503 ? RETRY_AFTER : undefined;
      return [status, { description: ERROR_CAUSES[status], headers, content: { "application/problem+json": media } }];
    }),
  );
}

export function jsonReply(description: string, schema: Schema): Schema {
  return { 200: { description, content: { "application/json": { schema } } } };
}

export function binaryReply(description: string): Schema {
  return { 200: { description, headers: COMPRESSED, content: { "application/msgpack": {} } } };
}

/** OpenAPI's `content`, from what each format holds. */
export function byMediaType(media: Partial<Record<BatchFormat, Schema>>): Schema {
  const formats = Object.keys(media) as BatchFormat[];
  return Object.fromEntries(formats.map((format) => [MEDIA_TYPES[format].split(";")[0], media[format]]));
}

/** The `content` of a reply that comes in every format. `csv` describes its rows. */
export function inEachFormat(schema: Schema, csv: string, example?: unknown): Schema {
  const media: Record<Format, Schema> = { json: { schema, example }, csv: { schema: text(csv) }, msgpack: { schema } };
  return byMediaType(media);
}
