/** The real air that the sigmas are fitted to, each sample with its weight. No GNSS station is among them. */
import { join } from "node:path";
import type { Degrees } from "../../src/atmosphere/units.ts";
import { LEVELS } from "../../src/models/measured-error.ts";
import { firstStepOf, forecastData, GFS_FILE, GFS_FIT_FILE, gfsForecast } from "../validate/forecasts.ts";
import { ASCENT_LEVELS, type AscentDelay, positionOf, type SplitDelay, ZENITH } from "../validate/measurements.ts";
import { areaWeight } from "./mesh-fit.ts";

export type Weighted<Item> = Item & { readonly weight: number };

/** January and March. The worldwide ascents are of one day in November, and the stratosphere has strong seasons. */
const GFS_FILES = [GFS_FILE, GFS_FIT_FILE];
const GFS_SPACING: Degrees = 10;
/** Seven days of a weather model have many more rows than they have weather, so a sample serves. */
const GROUND_STRIDE = 5;

/** The rows at the zenith. A station's ascents in one month of the year count as one, so that two stations do not outweigh the world. */
export function weighAscents(ascents: readonly AscentDelay[]): Weighted<AscentDelay>[] {
  const groupOf = ({ position: { latitude, longitude, date }, level }: AscentDelay): string =>
    [Math.round(latitude), Math.round(longitude), new Date(date).getUTCMonth(), level].join();
  const zenith = ascents.filter((row) => row.elevation === 90);
  const sizes = new Map<string, number>();
  for (const row of zenith) sizes.set(groupOf(row), (sizes.get(groupOf(row)) ?? 0) + 1);
  return zenith.map((row) => ({ ...row, weight: 1 / (sizes.get(groupOf(row)) as number) }));
}

/** For each of `LEVELS` but the ground, GFS's delays there all over the Earth. */
function upperAir(directory: string): SplitDelay[][] {
  const runs = GFS_FILES.map((file) => gfsForecast(join(directory, file)));
  return LEVELS.slice(1).map((height) => {
    const rows: SplitDelay[] = [];
    for (const run of runs) {
      const date = firstStepOf(run);
      for (let latitude = GFS_SPACING / 2 - 90; latitude < 90; latitude += GFS_SPACING) {
        for (let longitude = 0; longitude < 360; longitude += GFS_SPACING) {
          const { tile } = forecastData(run, { latitude, longitude, date });
          const delays = tile.zenithAt(latitude, longitude, height, date);
          if (delays.ground > height) continue;
          const { hydrostatic, wet } = delays;
          const position = positionOf(latitude, longitude, height, "height_msl_m", date);
          rows.push({ ...ZENITH, position, hydrostatic, wet, delay: hydrostatic + wet });
        }
      }
    }
    return rows;
  });
}

/**
 * The ascents, and at each level as much weight again from weather models, by area. Those bring the other seasons,
 * the oceans and the poles.
 */
export function withWeatherModels(
  ascents: readonly Weighted<AscentDelay>[],
  ground: readonly SplitDelay[],
  directory: string,
): Weighted<SplitDelay>[] {
  const byLevel = [ground.filter((_, i) => i % GROUND_STRIDE === 0), ...upperAir(directory)];
  const modelled = byLevel.flatMap((rows, i) => {
    const total = ascents.reduce((sum, { level, weight }) => sum + (level === ASCENT_LEVELS[i] ? weight : 0), 0);
    const area = rows.reduce((sum, { position }) => sum + areaWeight(position), 0);
    return rows.map((row) => ({ ...row, weight: (total * areaWeight(row.position)) / area }));
  });
  return [...ascents, ...modelled];
}
