import type { Fields } from "../query/fields.ts";
import { suggest } from "../support/spelling.ts";
import { listed, show } from "../support/wording.ts";

export const FORMATS = ["json", "csv", "msgpack"] as const;
export type Format = (typeof FORMATS)[number];

export const MEDIA_TYPES: Readonly<Record<Format, string>> = {
  json: "application/json",
  csv: "text/csv; charset=utf-8",
  msgpack: "application/msgpack",
};

const BY_MEDIA_TYPE = new Map<string, Format>([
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

export function formatOfMediaType(mediaType: string): Format | undefined {
  return BY_MEDIA_TYPE.get(mediaType.split(";")[0].trim().toLowerCase());
}

/** Reads the `format` parameter. A bad one is added to the query's faults. */
export function readFormat(raw: unknown, fields: Fields): Format | undefined {
  if (raw === undefined) return undefined;
  const text = String(raw).toLowerCase();
  return (
    FORMATS.find((format) => format === text) ??
    fields.fault("format", `format is ${show(raw)}, but must be ${listed(FORMATS, "or")}.${suggest(text, FORMATS)}`)
  );
}
