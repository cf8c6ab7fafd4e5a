import { startsAs } from "../../../forecast/file/checks.ts";
import { FILE_FORMAT } from "../../../forecast/file/format.ts";
import { looksLikeVmfGrid } from "../../../forecast/vmf/grid.ts";
import { looksLikeOrography } from "../../../forecast/vmf/orography.ts";
import { ForecastError } from "../../../models/forecast/tiles.ts";
import type { RangeReader } from "../../io/range-reader.ts";

const SNIFFED_BYTES = 256;
/** A VMF3 grid at 1° has 3.4 MB. */
const MAX_TEXT_BYTES = 32_000_000;
/** Of gzip, zip and bzip2, as Latin-1. */
const COMPRESSED = ["\x1f\x8b", "PK\x03\x04", "BZh"];
const INVENTORY_LINE = /^1(?:\.1)?:0:d=\d{10}/;

export type InputKind = "GRIB2" | "VMF";

/** By its content, since NOAA's and TU Wien's files have no extension. */
export function recognise({ read }: RangeReader): InputKind {
  const bytes = read(0, SNIFFED_BYTES);
  const text = new TextDecoder().decode(bytes);
  if (text.startsWith("GRIB")) return "GRIB2";
  if (looksLikeVmfGrid(text)) return "VMF";
  if (bytes.length === 0) throw new ForecastError("The file is empty.");
  if (looksLikeOrography(text)) throw new ForecastError("This looks like an orography. Give it with --orography.");
  if (INVENTORY_LINE.test(text)) throw new ForecastError("This is the inventory of a GRIB2 file, not the file itself.");
  if (startsAs(FILE_FORMAT, bytes)) throw new ForecastError("This is a forecast file already.");
  if (COMPRESSED.some((magic) => String.fromCharCode(...bytes).startsWith(magic))) {
    throw new ForecastError("The file is compressed. Unpack it first.");
  }
  throw new ForecastError("This is neither a GRIB2 file nor a VMF grid.");
}

export function textOf({ read, size }: RangeReader): string {
  if (size > MAX_TEXT_BYTES) throw new ForecastError("The file is far too large for a VMF grid or an orography.");
  return new TextDecoder().decode(read(0, size));
}
