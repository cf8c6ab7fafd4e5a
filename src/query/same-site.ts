import type { Fields } from "./fields.ts";
import { firstIn, SATELLITE, withoutFirst } from "./masks.ts";

/** Whether two queries without faults differ in nothing but their satellite. */
export function sameSite(a: Fields, b: Fields): boolean {
  if (((a.given ^ b.given) | (a.stated ^ b.stated)) & ~SATELLITE) return false;
  for (let rest = a.given & ~SATELLITE; rest !== 0; rest = withoutFirst(rest)) {
    const { index } = firstIn(rest);
    if (a.values[index] !== b.values[index]) return false;
  }
  return true;
}

/** A rough hash. `sameSite` checks each match, so a collision only means that a site is prepared again. */
export function siteHash(row: Fields): number {
  const place =
    (row.latitude ?? row.z ?? 0) * 100_003 + (row.longitude ?? row.x ?? 0) * 10_007 + (row.height ?? 0) * 1009;
  const time = (row.date ?? 0) / 1000 + (row.month ?? row.season?.charCodeAt(1) ?? 0) * 31;
  const air = (row.pressure ?? row.refractivity ?? 0) * 101 + (row.model?.charCodeAt(1) ?? 0) * 7919;
  return (place + time + air) & 0x3fffffff;
}
