import type { Fields } from "../query/fields.ts";
import { suggest } from "../support/spelling.ts";
import { listed, show } from "../support/wording.ts";

export const FORMATS = ["json", "csv", "msgpack"] as const;
export type Format = (typeof FORMATS)[number];

/** JSON Lines is for rows alone. */
export const BATCH_FORMATS = [...FORMATS, "jsonl"] as const;
export type BatchFormat = (typeof BATCH_FORMATS)[number];

export const MEDIA_TYPES: Readonly<Record<BatchFormat, string>> = {
  jsonl: "application/x-ndjson",
  json: "application/json",
  csv: "text/csv; charset=utf-8",
  msgpack: "application/msgpack",
};

const BY_MEDIA_TYPE = new Map<string, BatchFormat>([
  ["application/x-ndjson", "jsonl"],
  ["application/ndjson", "jsonl"],
  ["application/jsonl", "jsonl"],
  ["application/jsonlines", "jsonl"],
  ["application/x-jsonlines", "jsonl"],
  ["application/json", "json"],
  ["text/csv", "csv"],
  ["application/csv", "csv"],
  ["text/tab-separated-values", "csv"],
  // What browsers on Windows call a .csv file when Excel is installed.
  ["application/vnd.ms-excel", "csv"],
  ["application/msgpack", "msgpack"],
  ["application/x-msgpack", "msgpack"],
  ["application/vnd.msgpack", "msgpack"],
]);

/** The one of `formats` that has this media type. */
export function formatOfMediaType<F extends BatchFormat>(mediaType: string, formats: readonly F[]): F | undefined {
  const found = BY_MEDIA_TYPE.get(mediaType.split(";")[0].trim().toLowerCase());
  return formats.find((format) => format === found);
}

/** Reads the `format` parameter. One that is not among `formats` is added to the query's faults. */
export function readFormatAmong<F extends BatchFormat>(
  formats: readonly F[],
  raw: unknown,
  fields: Fields,
): F | undefined {
  if (raw === undefined) return undefined;
  const text = String(raw).toLowerCase();
  return (
    formats.find((format) => format === text) ??
    fields.fault("format", `format is ${show(raw)}, but must be ${listed(formats, "or")}.${suggest(text, formats)}`)
  );
}

export function readFormat(raw: unknown, fields: Fields): Format | undefined {
  return readFormatAmong(FORMATS, raw, fields);
}
