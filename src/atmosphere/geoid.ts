import { RINGS, UNDULATION } from "./geoid.generated.ts";
import { unpack } from "./packing.ts";
import { SphereMesh } from "./sphere-mesh.ts";
import type { Degrees, Metres } from "./units.ts";

/** Decoded on first use, so that importing costs nothing. */
let geoid: { readonly mesh: SphereMesh; readonly undulation: Float64Array } | undefined;

/**
 * The height of sea level above the WGS 84 ellipsoid: subtract it from an ellipsoidal height. A smooth fit
 * to EGM96, good enough for delays and not for surveying. Longitude is from −180 to 360.
 */
export function geoidHeight(latitude: Degrees, longitude: Degrees): Metres {
  geoid ??= { mesh: new SphereMesh(RINGS), undulation: unpack(UNDULATION) };
  geoid.mesh.locate(latitude, longitude);
  return geoid.mesh.value(geoid.undulation);
}
