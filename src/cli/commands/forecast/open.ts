import { startsAs } from "../../../forecast/file/checks.ts";
import { ForecastFile, openTiles } from "../../../forecast/file/forecast-file.ts";
import { MAX_TILE_BYTES, TILE_FORMAT } from "../../../forecast/file/format.ts";
import { MAX_HEADER_BYTES } from "../../../forecast/file/header.ts";
import type { ForecastTiles } from "../../../models/forecast/tiles.ts";
import { RangeReader } from "../../io/range-reader.ts";
import { about } from "./files.ts";

/** Reads a whole file's header, or a single tile. The file stays open for as long as the command runs. */
export function openForecastFile(path: string): ForecastTiles {
  const { read, size } = new RangeReader(path);
  return about(path, () => {
    const isTile = size > 0 && size <= MAX_TILE_BYTES && startsAs(TILE_FORMAT, read(0, MAX_HEADER_BYTES));
    return isTile ? openTiles(read(0, size)) : new ForecastFile(read, size);
  });
}
