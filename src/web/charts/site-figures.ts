import { namesOf } from "../../query/parameters.ts";
import { type Subject, siteWith, without } from "../check.ts";
import { short } from "../text.ts";
import type { Figure } from "./figure.ts";
import { ELEVATIONS, LISTED_ELEVATIONS, lineThrough, orGap, pointAt, steps } from "./sample.ts";

const HEIGHT_STEPS = [100, 200, 250, 500, 1000, 2000, 2500, 5000];
const MAX_HEIGHTS = 80;
const MEASURED = [...namesOf("weather"), "zenithDelay"] as const;
const KEY = "Band: ±1σ. Dot: your query.";

export function elevationFigure({ site, direction, result }: Subject): Figure {
  const angles = [...new Set([...ELEVATIONS, direction.elevation])].sort((a, b) => a - b);
  const points = angles.map((elevation) => pointAt(site, { ...direction, elevation }));
  const lowest = points.findIndex((point) => point !== null);
  return {
    across: { name: `Elevation, ${site.elevationType}`, unit: "°" },
    up: { name: "Range error", unit: site.units },
    x: angles.slice(lowest),
    listed: LISTED_ELEVATIONS,
    stretched: true,
    lines: [lineThrough(points.slice(lowest), site.model.name)],
    marker: [direction.elevation, result.rangeError],
    note: `At ${short(site.place.height * site.scale, 0)} ${site.units} above sea level. ${KEY}`,
  };
}

export function heightFigure(subject: Subject): Figure {
  const { site, query, direction, result } = subject;
  const { model, scale, units } = site;
  const top = model.height[1] * scale;
  const own = site.place.height * scale;
  const step = HEIGHT_STEPS.find((size) => top / size <= MAX_HEIGHTS) ?? top / MAX_HEIGHTS;
  const x = [...(own < 0 ? [own] : []), ...steps(0, top, step)];

  // Weather holds only where it was measured, unless that is the ground under an aircraft.
  const atGround = model.optional.includes("groundHeight") && query.groundHeight !== undefined;
  const dropped = atGround ? [] : MEASURED.filter((name) => query[name as keyof typeof query] !== undefined);
  const varied = without(query, dropped);
  const sites = x.map((height) => orGap(() => siteWith(subject, { ...varied, height: height / scale })));
  const points = sites.map((there) => pointAt(there, direction));
  const key = dropped.length > 0 ? "Only the dot uses what you measured, which holds at one height." : KEY;
  return {
    across: { name: "Height above sea level", unit: units },
    up: { name: "Range error", unit: units },
    x,
    listed: steps(0, top, 8 * step),
    lines: [lineThrough(points, model.name)],
    marker: [own, result.rangeError],
    note: `At ${short(direction.elevation)}° elevation. ${key}`,
  };
}
