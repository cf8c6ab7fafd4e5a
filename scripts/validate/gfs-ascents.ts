/** GFS's short forecast at each worldwide ascent, turned into delays by the product's own import. */

import { Tile } from "../../src/forecast/file/tile.ts";
import { TILE_COLUMNS, tileIndexAt } from "../../src/forecast/file/tile-index.ts";
import { GFS_FIELDS, type GfsField } from "../../src/forecast/gfs/fields.ts";
import { HYDROSTATIC, stepDelays, WET } from "../../src/forecast/gfs/step.ts";
import { type ForecastAt, ForecastError } from "../../src/models/forecast/tiles.ts";
import { groupBy } from "../fit/statistics.ts";
import type { AscentDelay, Position } from "./measurements.ts";
import { type Line, readTable } from "./table.ts";

/** The values are NCEP's first guess, which is a forecast of about this many hours. */
const LEAD_HOURS = 6;
const UNIT_NAMES: Readonly<Record<string, string>> = { Pa: "pa", gpm: "gpm", K: "k", "%": "percent", "kg/m²": "kg_m2" };
/** A tile needs a node on each side of a place. All four get the same column. */
const CORNERS = 4;

/** Such as "tmp_850_k" or "rh_2m_percent". */
function columnName({ variable, level, unit }: GfsField): string {
  const where = level.startsWith("entire") ? [] : [level.replace(/ mb$| above ground$/, "").replace(" ", "")];
  return [variable.toLowerCase(), ...where, UNIT_NAMES[unit]].join("_");
}

function tileAround({ latitude, longitude, date }: Position, line: Line<string>): Tile {
  const [south, west] = [Math.min(Math.floor(latitude), 89), Math.floor((longitude + 360) % 360)];
  const fields = new Map(
    GFS_FIELDS.map((field) => [field, Float32Array.of(line.number(columnName(field), ...field.range))]),
  );
  const node = { latitudes: [latitude], longitudes: [longitude], points: Uint32Array.of(0) };
  const { ground, hydrostatic, wet } = stepDelays(fields, "mixed", node, LEAD_HOURS);
  const atCorners = (values: Iterable<number>): Uint8Array =>
    new Uint8Array(Uint16Array.from(Array.from({ length: CORNERS }, () => [...values]).flat()).buffer);
  const index = tileIndexAt(latitude, longitude);
  const data = {
    source: "gfs",
    run: date - LEAD_HOURS * 3_600_000,
    times: [date],
    row: Math.floor(index / TILE_COLUMNS),
    column: index % TILE_COLUMNS,
    latitudes: [south, south + 1],
    longitudes: [west, west + 1],
    ground: atCorners(ground),
    hydrostatic: { ...HYDROSTATIC, values: atCorners(hydrostatic) },
    wet: { ...WET, values: atCorners(wet) },
  };
  return new Tile(data, 0);
}

export interface AscentBesideGfs extends AscentDelay {
  readonly gfs: ForecastAt;
}

/** The rows of those ascents that the file has. */
export function readGfsBesideAscents(path: string, ascents: readonly AscentDelay[]): AscentBesideGfs[] {
  const bySite = groupBy(ascents, ({ site }) => site);
  const seen = new Set<string>();
  return readTable(path, ["site", ...GFS_FIELDS.map(columnName)]).flatMap((line) => {
    const site = line.label("site");
    if (seen.has(site)) line.refuse(`${line.text("site")} appears a second time`);
    seen.add(site);
    const rows = bySite.get(site) ?? line.refuse(`${line.text("site")} is not among the ascents`);
    try {
      const gfs = { tile: tileAround(rows[0].position, line) };
      return rows.map((row) => ({ ...row, gfs }));
    } catch (error) {
      if (error instanceof ForecastError) line.refuse(error.message.replace(/\.$/, ""));
      throw error;
    }
  });
}
