/** JSON would turn NaN and an invalid Date into null, which the service reads as absent. As text they are refused. */
function plain(value: unknown): unknown {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "Invalid Date" : value.toISOString();
  return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;
}

/** Only a table's axes are lists. Any other keeps its brackets, or [1, 5] would be read as 1,5. */
function textOf(name: string, value: unknown): string {
  const isAxis = (name === "elevations" || name === "heights") && String(value) !== "";
  return Array.isArray(value) && !isAxis ? `[${value}]` : String(plain(value));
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
    return plain(this[key]);
  });
}
