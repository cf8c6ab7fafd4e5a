import { type Degrees, RADIANS_PER_DEGREE } from "../../atmosphere/units.ts";
import { byId, setAttributes } from "../dom.ts";

// In the units of the drawing in index.html, whose origin is the receiver.
const EARTH_RADIUS = 420;
const AIR_DEPTH = 34;
const FARTHEST = { across: 208, up: 92 };

/** Draws the signal's path through the air, which is why a low satellite's error is the larger. */
export function drawSketch(elevation: Degrees | undefined): void {
  setAttributes(byId("sketch-signal"), { visibility: elevation === undefined ? "hidden" : "visible" });
  if (elevation === undefined) return;
  const sin = Math.sin(elevation * RADIANS_PER_DEGREE);
  const cos = Math.cos(elevation * RADIANS_PER_DEGREE);
  const inAir = Math.sqrt((EARTH_RADIUS + AIR_DEPTH) ** 2 - (EARTH_RADIUS * cos) ** 2) - EARTH_RADIUS * sin;
  const distance = 1 / Math.hypot(cos / FARTHEST.across, sin / FARTHEST.up) + 8;
  setAttributes(byId("sketch-signal"), { transform: `rotate(${-elevation})` });
  setAttributes(byId("sketch-in-air"), { x2: inAir });
  setAttributes(byId("sketch-in-space"), { x2: distance });
  setAttributes(byId("sketch-satellite"), { transform: `translate(${distance})` });
}
