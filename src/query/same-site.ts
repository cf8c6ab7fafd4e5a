import type { Fields } from "./fields.ts";
import { firstIn, maskOf, SATELLITE, withoutFirst } from "./masks.ts";

/** Compared by name in `sameSite`, because a look-up by a varying key is slow and these are in most rows. */
const USUAL = maskOf("latitude", "longitude", "height", "date", "model");

/** Whether two queries without faults differ in nothing but their satellite. */
export function sameSite(a: Fields, b: Fields): boolean {
  const usualMatch =
    a.latitude === b.latitude &&
    a.height === b.height &&
    a.date === b.date &&
    a.longitude === b.longitude &&
    a.model === b.model;
  if (!usualMatch || ((a.given ^ b.given) | (a.stated ^ b.stated)) & ~SATELLITE) return false;
  for (let rest = a.given & ~(USUAL | SATELLITE); rest !== 0; rest = withoutFirst(rest)) {
    const { name } = firstIn(rest);
    if (a.get(name) !== b.get(name)) return false;
  }
  return true;
}

/** Any spread will do: `sameSite` has the last word, and a collision only costs a site prepared again. */
export function siteHash(row: Fields): number {
  const place =
    (row.latitude ?? row.z ?? 0) * 100_003 + (row.longitude ?? row.x ?? 0) * 10_007 + (row.height ?? 0) * 1009;
  const time = (row.date ?? 0) / 1000 + (row.month ?? row.season?.charCodeAt(1) ?? 0) * 31;
  const air = (row.pressure ?? row.refractivity ?? 0) * 101 + (row.model?.charCodeAt(1) ?? 0) * 7919;
  return (place + time + air) & 0x3fffffff;
}
