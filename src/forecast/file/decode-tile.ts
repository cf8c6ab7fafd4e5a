import { ForecastError } from "../../models/forecast/tiles.ts";
import { checksumMatches } from "../../support/checksum.ts";
import { isMap, isNumber, type MapFaults, unpackMap } from "../../support/messagepack-map.ts";
import { checkRun, checkVersion, faultsOf, spans, startsAs } from "./checks.ts";
import { MAX_HEIGHT, MAX_TILE_BYTES, MIN_HEIGHT, type TableData, TILE_FORMAT, type TileData } from "./format.ts";
import { Tile } from "./tile.ts";
import { partInTile, TILE_COLUMNS, TILE_ROWS } from "./tile-index.ts";

function isIndex(value: unknown, count: number): value is number {
  return isNumber(value) && Number.isInteger(value) && value >= 0 && value < count;
}

function holdsWords(value: unknown, count: number): value is Uint8Array {
  return value instanceof Uint8Array && value.length === 2 * count;
}

function checkTable(table: unknown, name: string, columns: number, faults: MapFaults): TableData {
  if (!isMap(table)) throw faults.damaged(`it has no ${name} table`);
  const { heights, scale, values } = table;
  if (!spans(heights, MIN_HEIGHT, MAX_HEIGHT)) throw faults.damaged(`its ${name} heights are impossible`);
  if (!isNumber(scale) || scale <= 0) throw faults.damaged(`its ${name} scale is impossible`);
  if (!holdsWords(values, columns * heights.length)) throw faults.damaged(`its ${name} values do not fit its axes`);
  return { heights, scale, values };
}

function checkTile(map: Record<string, unknown>, version: number, faults: MapFaults): TileData {
  const run = checkRun(map, version, faults);
  const { row, column, latitudes, longitudes, ground } = map;
  if (!isIndex(row, TILE_ROWS) || !isIndex(column, TILE_COLUMNS)) throw faults.damaged("it has no row or column");
  const part = partInTile(run.area, row * TILE_COLUMNS + column);
  if (!part || !spans(latitudes, part.south, part.north) || !spans(longitudes, part.west, part.east)) {
    throw faults.damaged("its nodes do not cover it");
  }
  const nodes = latitudes.length * longitudes.length;
  if (!holdsWords(ground, nodes)) throw faults.damaged("its ground does not fit its nodes");
  const hydrostatic = checkTable(map.hydrostatic, "hydrostatic", run.times.length * nodes, faults);
  const wet = checkTable(map.wet, "wet", run.times.length * nodes, faults);
  return { ...run, row, column, latitudes, longitudes, ground, hydrostatic, wet };
}

/**
 * The result's ground and values are views of the bytes.
 * @throws ForecastError unless they are a whole, unaltered tile of a version that this release knows.
 */
export function decodeTile(bytes: Uint8Array, faults = faultsOf("The forecast tile")): TileData {
  if (!startsAs(TILE_FORMAT, bytes)) throw new ForecastError("This is not a tropo-delay forecast tile.");
  const version = checkVersion(TILE_FORMAT, bytes, faults);
  if (bytes.length > MAX_TILE_BYTES) throw faults.damaged("it is larger than a tile can be");
  const map = unpackMap(bytes, faults);
  if (!checksumMatches(bytes)) throw faults.damaged("its checksum does not match");
  return checkTile(map, version, faults);
}

/** @throws ForecastError as `decodeTile` does. */
export function openTile(bytes: Uint8Array): Tile {
  return new Tile(decodeTile(bytes), bytes.length);
}
