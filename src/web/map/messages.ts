import type { Degrees, Metres } from "../../atmosphere/units.ts";

export interface Extreme {
  readonly latitude: Degrees;
  readonly longitude: Degrees;
  readonly delay: Metres;
}

/** The map's thread takes a month, 1 to 12, and sends this back. */
export interface Painting {
  readonly month: number;
  readonly image: ImageData;
  readonly least: Extreme;
  readonly most: Extreme;
  /** An SVG path, in degrees east and south. */
  readonly coastline: string;
}
