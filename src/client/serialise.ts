import { findParameter } from "../query/parameters.ts";
import { readDateNumber } from "../query/text/date.ts";

/** JSON would turn NaN and an invalid Date into null, which the service reads as absent. As text they are refused. */
function plain(value: unknown): unknown {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "Invalid Date" : value.toISOString();
  return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;
}

/**
 * As text, the Unix time 2012071512 could be yyyymmddhh, and is refused. It goes as ISO 8601 and not with a unit,
 * which a service of release 0.1 does not read. A number that is no date is left for the service to refuse.
 */
function unambiguous(name: string, value: unknown): unknown {
  const isDate = name === "from" || name === "to" || findParameter(name)?.kind === "date";
  if ((typeof value !== "number" && typeof value !== "bigint") || !isDate) return value;
  const instant = readDateNumber(Number(value));
  return typeof instant === "number" ? new Date(instant) : value;
}

/** Only a table's axes are lists. Any other keeps its brackets, or [1, 5] would be read as 1,5. */
function textOf(name: string, value: unknown): string {
  const isAxis = (name === "elevations" || name === "heights") && String(value) !== "";
  return Array.isArray(value) && !isAxis ? `[${value}]` : String(plain(unambiguous(name, value)));
}

/** Sorted, because the cache in front of the service treats another order as another request. */
export function queryString(query: object): string {
  const pairs = Object.entries(query)
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => `${encodeURIComponent(name)}=${encodeURIComponent(textOf(name, value))}`);
  return pairs.length > 0 ? `?${pairs.sort().join("&")}` : "";
}

interface BatchQuery {
  readonly defaults?: object | undefined;
  readonly details?: boolean | undefined;
  readonly missing?: readonly unknown[] | undefined;
  readonly ignore?: readonly string[] | undefined;
}

export function batchQueryString({ defaults, details, missing = [], ignore }: BatchQuery): string {
  const once = queryString({ ...defaults, details: details || undefined, ignore: ignore?.join(",") || undefined });
  const repeated = missing.map((marker) => `&missing=${encodeURIComponent(String(marker))}`).join("");
  return (once + repeated).replace(/^&/, "?");
}

export function jsonBody(rows: readonly object[]): string {
  return JSON.stringify(rows, function (this: Record<string, unknown>, key: string): unknown {
    const value = this[key];
    // A number stays a number in JSON, where it is never doubted and may be a marker of a missing value.
    return plain(typeof value === "bigint" ? unambiguous(key, value) : value);
  });
}
