import type { Degrees, Metres } from "../../atmosphere/units.ts";
import { createSite } from "../../index.ts";

/** What the map shows. It is at sea level, or mountains would hide the climate. */
export function zenithDelay(latitude: Degrees, longitude: Degrees, month: number): Metres {
  return createSite({ model: "climate", latitude, longitude, month }).rangeError(90);
}
