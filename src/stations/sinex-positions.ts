// Where the stations of a SINEX_TRO file are. Centres differ in the columns that they leave blank, so a line is read
// by the shape of its numbers and not by fixed columns.
import { ecefToGeodetic } from "../atmosphere/geodesy.ts";
import { geoidHeight } from "../atmosphere/geoid.ts";
import type { Degrees, Metres } from "../atmosphere/units.ts";
import type { Line, SinexFile } from "./sinex-blocks.ts";

export interface StationPosition {
  readonly latitude: Degrees;
  readonly longitude: Degrees;
  /** Of the antenna, above sea level. */
  readonly height: Metres;
}

/** No station on land is outside these. A position of zeros, which some writers use for "unknown", is. */
const LOWEST: Metres = -500;
const HIGHEST: Metres = 9000;
const DECIMAL = /^[+-]?\d*\.\d+$/;

function aboveSeaLevel({ latitude, longitude, height }: StationPosition): StationPosition | undefined {
  if (!(Math.abs(latitude) <= 90 && longitude >= -180 && longitude <= 360)) return undefined;
  return { latitude, longitude, height: height - geoidHeight(latitude, longitude) };
}

/** X, Y and Z are the line's first three decimals. */
function fromCoordinates({ words }: Line): StationPosition | undefined {
  const [x, y, z] = words.filter((word) => DECIMAL.test(word)).map(Number);
  return aboveSeaLevel(ecefToGeodetic(x, y, z));
}

function sexagesimal([degrees, minutes, seconds]: readonly string[]): Degrees {
  const size = Math.abs(Number(degrees)) + Math.abs(Number(minutes)) / 60 + Math.abs(Number(seconds)) / 3600;
  return [degrees, minutes, seconds].some((part) => part.startsWith("-")) ? -size : size;
}

/** The line ends in the longitude, the latitude and one or two heights. The older layout has degrees, minutes and seconds. */
function fromSiteId({ words }: Line, heading: readonly string[]): StationPosition | undefined {
  const last = words.slice(-7);
  if (/^(?:-?\d+ -?\d+ -?\d*\.\d+ ){2}-?\d*\.\d+$/.test(last.join(" "))) {
    return aboveSeaLevel({
      longitude: sexagesimal(last),
      latitude: sexagesimal(last.slice(3)),
      height: Number(last[6]),
    });
  }
  const [longitude, latitude, height] = words.slice(words.findLastIndex((word) => !DECIMAL.test(word)) + 1).map(Number);
  const position = aboveSeaLevel({ latitude, longitude, height });
  const isAboveSeaLevel = heading.find((column) => column.includes("HGT"))?.includes("MSL");
  return position && isAboveSeaLevel ? { ...position, height } : position;
}

/** The height of each antenna above its marker. */
function antennaHeights({ blocks }: SinexFile): Map<string, Metres> {
  const lines = (blocks.get("SITE/ECCENTRICITY")?.lines ?? []).filter(({ words }) => words.includes("UNE"));
  return new Map(lines.map(({ words }) => [words[0], Number(words[words.indexOf("UNE") + 1]) || 0]));
}

/** By the station's name. Cartesian coordinates are preferred, since SITE/ID's are only approximate. */
export function stationPositions(file: SinexFile): Map<string, StationPosition> {
  const positions = new Map<string, StationPosition>();
  const antennas = antennaHeights(file);
  const readers = {
    "SITE/ID": fromSiteId,
    "TROP/STA_COORDINATES": fromCoordinates,
    "SITE/COORDINATES": fromCoordinates,
  };
  for (const [blockName, read] of Object.entries(readers)) {
    const { lines = [], heading = [] } = file.blocks.get(blockName) ?? {};
    for (const line of lines) {
      const [name] = line.words;
      const marker = read(line, heading);
      const height = (marker?.height ?? Number.NaN) + (antennas.get(name) ?? 0);
      if (marker && height >= LOWEST && height <= HIGHEST) positions.set(name, { ...marker, height });
    }
  }
  return positions;
}
