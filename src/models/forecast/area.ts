import type { Degrees } from "../../atmosphere/units.ts";

/** A box of latitude and longitude, edges included. */
export interface Area {
  readonly south: Degrees;
  /** From −180 to under 360. */
  readonly west: Degrees;
  readonly north: Degrees;
  /** `west` plus the width, so it may pass 180 or 360. */
  readonly east: Degrees;
}

/** Added to an area's longitudes, one of these brings them to any meridian from −180 to 360 that the area holds. */
export const TURNS: readonly Degrees[] = [-720, -360, 0, 360];

/** No area stands for the globe. */
export function areaHolds(area: Area | undefined, latitude: Degrees, longitude: Degrees): boolean {
  if (!area) return true;
  if (latitude < area.south || latitude > area.north) return false;
  return TURNS.some((turn) => longitude >= area.west + turn && longitude <= area.east + turn);
}

export function sameArea(a: Area | undefined, b: Area | undefined): boolean {
  return a?.south === b?.south && a?.west === b?.west && a?.north === b?.north && a?.east === b?.east;
}

/** "latitudes 35 to 60 and longitudes -10 to 20". Longitudes go eastwards, and are from −180 to 180. */
export function describeArea({ south, west, north, east }: Area): string {
  const shown = (angle: Degrees): number => Number(angle.toFixed(6));
  const from = west - 360 * Math.floor((west + 180) / 360);
  const to = east - 360 * Math.ceil((east - 180) / 360);
  const longitudes = east - west >= 360 ? "all longitudes" : `longitudes ${shown(from)} to ${shown(to)}`;
  return `latitudes ${shown(south)} to ${shown(north)} and ${longitudes}`;
}
