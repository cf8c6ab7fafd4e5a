import { damaged, templateName, unsupported } from "./faults.ts";
import type { GribGrid } from "./field.ts";
import type { Section } from "./section.ts";

/** A constant field has no data bits, so a message's length does not bound its grid. A 0.1° globe has 6.5 million. */
const MAX_POINTS = 2 ** 23;

/** Code table 3.1. */
const GRID_NAMES: Readonly<Record<number, string>> = {
  1: "a rotated latitude-longitude",
  2: "a stretched latitude-longitude",
  3: "a stretched and rotated latitude-longitude",
  10: "a Mercator",
  12: "a transverse Mercator",
  20: "a polar stereographic",
  30: "a Lambert conformal",
  31: "an Albers equal-area",
  40: "a Gaussian",
  41: "a rotated Gaussian",
  50: "a spherical harmonic",
  90: "a space view",
  100: "an icosahedral",
  101: "an unstructured",
  140: "a Lambert azimuthal equal-area",
  150: "a HEALPix",
};

/** Flag table 3.4. */
const NORTHWARDS = 0x40;
const OTHER_SCANS: readonly (readonly [number, string])[] = [
  [0x80, "rows that run westwards"],
  [0x20, "values ordered by column"],
  [0x10, "rows that alternate in direction"],
  [0x0f, "staggered rows"],
];

/** Reads section 3. */
export function readGrid(section: Section): GribGrid {
  const supported = "a regular latitude-longitude grid (template 3.0)";
  if (section.unsigned(6) !== 0) throw unsupported("a grid predefined by its centre", supported);
  const template = section.unsigned(13, 2);
  if (template !== 0) throw unsupported(templateName(GRID_NAMES[template], "grid", `3.${template}`), supported);
  if (section.unsigned(11) !== 0) throw unsupported("a reduced grid, with rows of different lengths", supported);

  const scan = section.unsigned(72);
  for (const [flag, name] of OTHER_SCANS) {
    if (scan & flag) throw unsupported(`${name} (scanning mode ${scan})`, "plain rows that run eastwards");
  }

  const points = section.unsigned(7, 4);
  const columns = section.unsigned(31, 4);
  const rows = section.unsigned(35, 4);
  if (points === 0 || points !== columns * rows) throw damaged(`its ${columns} × ${rows} grid claims ${points} points`);
  if (points > MAX_POINTS) throw unsupported(`a grid of ${points} points`, `up to ${MAX_POINTS}`);

  // Angles are in millionths of a degree, unless the message names another unit.
  const isGiven = (octet: number): boolean => section.unsigned(octet, 4) !== 0 && !section.isMissing(octet, 4);
  const perDegree = isGiven(39) && isGiven(43) ? section.unsigned(43, 4) / section.unsigned(39, 4) : 1e6;
  const angle = (octet: number): number => section.signed(octet, 4) / perDegree;
  const [firstLatitude, lastLatitude] = [angle(47), angle(56)];
  if (rows > 1 && lastLatitude > firstLatitude !== (scan === NORTHWARDS)) {
    throw damaged(`its latitudes, ${firstLatitude}° to ${lastLatitude}°, contradict its scanning mode`);
  }
  return { columns, rows, firstLatitude, lastLatitude, firstLongitude: angle(51), lastLongitude: angle(60) };
}
