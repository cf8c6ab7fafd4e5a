import { startsAs } from "../../../forecast/file/checks.ts";
import { FILE_FORMAT } from "../../../forecast/file/format.ts";
import { findMessage } from "../../../forecast/grib/scan.ts";
import { type InputBytes, textAt } from "../../../forecast/input-bytes.ts";
import { looksLikeVmfGrid } from "../../../forecast/vmf/grid.ts";
import { looksLikeOrography } from "../../../forecast/vmf/orography.ts";
import { ForecastError } from "../../../models/forecast/tiles.ts";
import { show } from "../../../support/wording.ts";

const SNIFFED_BYTES = 2048;
/** A V3GR grid at 1° has under 6 MB. */
const MAX_TEXT_BYTES = 32_000_000;

/** Containers, which may have GRIB messages inside: the offset and the Latin-1 text of each one's mark. */
const CONTAINERS: readonly (readonly [offset: number, mark: string, refusal: string])[] = [
  [0, "\x1f\x8b", "The file is compressed, with gzip. Unpack it first."],
  [0, "\x1f\x9d", "The file is compressed, with Unix compress (.Z). Unpack it first."],
  [0, "PK\x03\x04", "The file is compressed, as a zip archive. Unpack it first."],
  [0, "BZh", "The file is compressed, with bzip2. Unpack it first."],
  [0, "\xfd7zXZ\0", "The file is compressed, with xz. Unpack it first."],
  [0, "\x28\xb5\x2f\xfd", "The file is compressed, with zstd. Unpack it first."],
  [257, "ustar", "This is a tar archive. Unpack it first."],
  [0, "CDF", "This is a NetCDF file. Download the same run as GRIB2."],
  [0, "\x89HDF", "This is a NetCDF-4 or HDF5 file. Download the same run as GRIB2."],
];

/** A site's name, a modified Julian date, and the two mapping coefficients. */
const SITE_WISE_LINE = /^\s*[\w-]{2,20} +\d{5}\.\d+ +0?\.00\d+ +0?\.00\d+ /m;
const INVENTORY_LINE = /^1(?:\.1)?:0:d=\d{10}/;
const MARKUP = /^\s*<[!?a-z]/i;
/** What a web page or an S3 error says of itself. */
const PAGE_TITLE = /<(?:title|Code)>([^<]+)</i;

export type InputKind = "GRIB2" | "VMF";

function describePage(text: string): string {
  const kind = /<(?:!doctype html|html|head|body)\b/i.test(text) ? "an HTML page" : "an XML document";
  const title = PAGE_TITLE.exec(text)?.[1].trim();
  return `This is ${kind}${title ? ` (${show(title)})` : ""}, probably a server's error page. Download the file again.`;
}

/**
 * By its content, since NOAA's and TU Wien's files have no extension.
 * @throws ForecastError that says what the file is instead, if that can be told.
 */
export function recognise(file: InputBytes): InputKind {
  if (file.size === 0) throw new ForecastError("The file is empty.");
  const container = CONTAINERS.find(([offset, mark]) => textAt(file, offset, mark.length) === mark);
  if (container) throw new ForecastError(container[2]);
  const start = file.read(0, SNIFFED_BYTES);
  if (startsAs(FILE_FORMAT, start)) throw new ForecastError("This is a forecast file already.");
  const text = new TextDecoder().decode(start);
  if (SITE_WISE_LINE.test(text)) {
    throw new ForecastError("This is a site-wise VMF file, with a line for each station. Only the grids can be read.");
  }
  if (looksLikeVmfGrid(text)) return "VMF";
  if (findMessage(file, 0) !== undefined) return "GRIB2";
  if (looksLikeOrography(text)) throw new ForecastError("This looks like an orography. Give it with --orography.");
  if (INVENTORY_LINE.test(text)) throw new ForecastError("This is the inventory of a GRIB2 file, not the file itself.");
  throw new ForecastError(MARKUP.test(text) ? describePage(text) : "This is neither a GRIB2 file nor a VMF grid.");
}

export function textOf({ read }: InputBytes, offset: number, length: number): string {
  if (length > MAX_TEXT_BYTES) throw new ForecastError("The file is far too large for a VMF grid or an orography.");
  return new TextDecoder().decode(read(offset, length));
}
