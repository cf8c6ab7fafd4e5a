import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils.js";
import { ForecastError } from "../../models/forecast/tiles.ts";
import { joinBytes } from "../../support/bytes.ts";
import { Catalogue } from "../catalogue/catalogue.ts";
import { CatalogueTiles } from "../catalogue/catalogue-tiles.ts";
import { type RunSource, tileRun } from "../catalogue/run-source.ts";
import { startsAs } from "./checks.ts";
import { openTile } from "./decode-tile.ts";
import { FileRun, type ReadBytes, type TileCache, tileCache } from "./file-run.ts";
import { FILE_FORMAT, MAX_TILE_BYTES, TILE_FORMAT } from "./format.ts";
import { FILE_FAULTS, type ForecastHeader, ID_DIGITS, MAX_HEADER_BYTES, readHeader } from "./header.ts";

/** More than the entries `format` and `formatVersion` take. */
const SIGNATURE_BYTES = 64;

/** What a file's headers say of it. */
export interface ForecastSummary {
  readonly runs: readonly ForecastHeader[];
  readonly formatVersion: number;
  /** Files with the same `id` hold the same tiles. That of a file of one run is the run's. */
  readonly id: string;
  readonly byteLength: number;
}

export function summaryOf(runs: readonly ForecastHeader[]): ForecastSummary {
  const digests = runs.map(({ digest }) => hexToBytes(digest));
  return {
    runs,
    formatVersion: runs[0].formatVersion,
    id: bytesToHex(runs.length === 1 ? digests[0] : sha256(joinBytes(digests))).slice(0, ID_DIGITS),
    byteLength: runs.reduce((sum, { byteLength }) => sum + byteLength, 0),
  };
}

/** Reads from `start` on, and fails only with a ForecastError. */
function readerFrom(read: ReadBytes, start: number): ReadBytes {
  return (offset, length) => {
    try {
      return read(start + offset, length);
    } catch (cause) {
      if (cause instanceof ForecastError) throw cause;
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new ForecastError(`The forecast file could not be read: ${reason}`, { cause });
    }
  };
}

function cutShort(size: number, where: string): ForecastError {
  return new ForecastError(`The forecast file is cut short: it ends after ${size} ${where}.`);
}

/** A whole forecast file. Opening it reads only the header of each run. */
export class ForecastFile {
  readonly runs: readonly FileRun[];
  readonly summary: ForecastSummary;

  /** @throws ForecastError unless the headers are sound and `size` is the one that they give. */
  constructor(read: ReadBytes, size: number, cache: TileCache = tileCache()) {
    const runs: FileRun[] = [];
    let start = 0;
    for (let more = true; more; ) {
      const readRun = readerFrom(read, start);
      const bytes = readRun(0, Math.min(size - start, MAX_HEADER_BYTES));
      if (start > 0 && !startsAs(FILE_FORMAT, bytes)) throw FILE_FAULTS.damaged(`run ${runs.length + 1} has no header`);
      const header = readHeader(bytes);
      runs.push(new FileRun(header, readRun, cache));
      start += header.byteLength;
      more = header.more;
      if (more && start >= size) throw cutShort(size, "bytes, before its last run");
    }
    if (size < start) throw cutShort(size, `of its ${start} bytes`);
    if (size > start) throw FILE_FAULTS.damaged(`it has ${size} bytes, and should end after ${start}`);
    this.runs = runs;
    this.summary = summaryOf(runs.map(({ header }) => header));
  }

  /** Checks every tile. @throws ForecastError at the first that is damaged. */
  verify(): void {
    for (const run of this.runs) run.verify();
  }
}

/**
 * The runs of a whole file, or the run of one tile. A whole file is read as it is needed, and must not change.
 * @throws ForecastError if it is neither, or is cut short, damaged or of a newer version.
 */
export function openRuns(read: ReadBytes, size: number, cache?: TileCache): readonly RunSource[] {
  const isTile = size > 0 && startsAs(TILE_FORMAT, read(0, Math.min(size, SIGNATURE_BYTES)));
  // One byte too many is enough to refuse a tile that is too large.
  if (isTile) return [tileRun(openTile(read(0, Math.min(size, MAX_TILE_BYTES + 1))))];
  return new ForecastFile(read, size, cache).runs;
}

/** Opens files or tiles that are in memory, as one forecast. @throws ForecastError as `openRuns` does. */
export function openTiles(...files: readonly (Uint8Array | ArrayBuffer)[]): CatalogueTiles {
  const cache = tileCache();
  const runs = files.flatMap((data) => {
    const bytes = ArrayBuffer.isView(data)
      ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
      : new Uint8Array(data);
    return openRuns((offset, length) => bytes.subarray(offset, offset + length), bytes.length, cache);
  });
  return new CatalogueTiles(new Catalogue(runs));
}
