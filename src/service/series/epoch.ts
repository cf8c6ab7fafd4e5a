import type { Degrees, Metres } from "../../atmosphere/units.ts";
import type { Components, Details } from "../../models/model.ts";
import { QueryError } from "../../query/errors.ts";
import type { Fields } from "../../query/fields.ts";
import type { Data } from "../data.ts";
import { type PreparedSite, prepareSite } from "../site.ts";
import { fitFraction } from "./fraction-fit.ts";
import type { SeriesEpoch } from "./types.ts";

/** The scale heights are exact at the place and this far above it, which suits a mast, a drone or a hill road. */
const CLIMB: Metres = 200;
/** Only a wet delay of next to nothing, or one that hardly falls, reaches these. They keep its scale a usable number. */
const SHORTEST_SCALE: Metres = 100;
const LONGEST_SCALE: Metres = 100_000;

/** Every model that a series takes reports both parts. */
function partsAt({ modelSite }: PreparedSite, elevation: Degrees): Required<Pick<Details, "zenith" | "mapping">> {
  return modelSite.details(elevation) as Required<Details>;
}

/** The query moved up by about `climb`, whichever way it gives its position. */
function raised(fields: Fields, site: PreparedSite, climb: Metres): Fields {
  const { x, y, z, height = 0 } = fields;
  if (x === undefined || y === undefined || z === undefined) {
    return fields.with("height", height + (fields.statesUnit("height") ? climb : climb * site.scale));
  }
  const stretch = 1 + climb / Math.hypot(x, y, z);
  return fields
    .with("x", x * stretch)
    .with("y", y * stretch)
    .with("z", z * stretch);
}

function scaleHeight(delay: Metres, delayAbove: Metres, climb: Metres): Metres {
  if (delay <= 0 || delayAbove <= 0) return SHORTEST_SCALE;
  const decay = Math.log(delay / delayAbove) / climb;
  return decay < 1 / LONGEST_SCALE ? LONGEST_SCALE : Math.max(1 / decay, SHORTEST_SCALE);
}

function scaleHeights(fields: Fields, site: PreparedSite, data: Data): Components {
  const { model, place } = site;
  const climb = place.height + 2 * CLIMB <= model.height[1] ? CLIMB : -CLIMB;
  const other = prepareSite(raised(fields, site, climb).with("model", model.name).without(["groundHeight"]), data);
  if (!other) throw new QueryError(fields.faults);
  const [here, there] = [partsAt(site, 90).zenith, partsAt(other, 90).zenith];
  const apart = other.place.height - place.height;
  return {
    hydrostatic: scaleHeight(here.hydrostatic, there.hydrostatic, apart),
    wet: scaleHeight(here.wet, there.wet, apart),
  };
}

/** @param fields The query of `site`, with the epoch as its date. */
export function epochAt(date: number, fields: Fields, site: PreparedSite, data: Data): SeriesEpoch {
  const { scale } = site;
  const { zenith } = partsAt(site, 90);
  const [ah, bh, ch] = fitFraction((elevation) => partsAt(site, elevation).mapping.hydrostatic);
  const [aw, bw, cw] = fitFraction((elevation) => partsAt(site, elevation).mapping.wet);
  const { north, east } = site.gradient ?? { north: 0, east: 0 };
  const scales = scaleHeights(fields, site, data);
  return {
    date: new Date(date).toISOString(),
    model: site.model.name,
    hydrostatic: scale * zenith.hydrostatic,
    wet: scale * zenith.wet,
    sigma: site.sigma(90),
    ah,
    bh,
    ch,
    aw,
    bw,
    cw,
    north: scale * north,
    east: scale * east,
    hydrostaticScale: scale * scales.hydrostatic,
    wetScale: scale * scales.wet,
  };
}
