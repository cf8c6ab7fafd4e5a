/** JSON would turn NaN and an invalid Date into null, which the service reads as absent. As text they are refused. */
function plain(value: unknown): unknown {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "Invalid Date" : value.toISOString();
  return typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
}

/** Sorted, because the cache in front of the service treats another order as another request. */
export function queryString(query: object): string {
  const pairs = Object.entries(query)
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => `${encodeURIComponent(name)}=${encodeURIComponent(String(plain(value)))}`);
  return pairs.length > 0 ? `?${pairs.sort().join("&")}` : "";
}

export function jsonBody(rows: readonly object[]): string {
  return JSON.stringify(rows, function (this: Record<string, unknown>, key: string): unknown {
    return plain(this[key]);
  });
}
