import assert from "node:assert/strict";
import { openTile } from "../../src/forecast/file/decode-tile.ts";
import { ForecastFile } from "../../src/forecast/file/forecast-file.ts";
import { INDEX_ENTRY_BYTES, TILES_ARRAY_BYTES, TILES_KEY } from "../../src/forecast/file/format.ts";
import { readHeader } from "../../src/forecast/file/header.ts";
import type { Tile } from "../../src/forecast/file/tile.ts";
import { TILE_COUNT, TILE_SIZE, tileCorner } from "../../src/forecast/file/tile-index.ts";
import { joinBytes } from "../../src/support/bytes.ts";
import { CHECKSUM_BYTES, seal } from "../../src/support/checksum.ts";
import { forecastBytes, inventedDelays } from "../support/invented-forecast.ts";
import type { Random } from "./random.ts";
import type { Target } from "./run.ts";

const FILE = forecastBytes(inventedDelays({ hours: [0, 3] }));
const HEADER = readHeader(FILE);
const FIRST_TILE = HEADER.rangeOf(0).offset;
const AFTER_CHECKSUM = TILES_KEY.length + TILES_ARRAY_BYTES;
/** The index is nearly all of a header. Only its first and last entries are edited, with all that lies around it. */
const EDITED_BYTES = FIRST_TILE - (TILE_COUNT - 2) * INDEX_ENTRY_BYTES;
/** Every MessagePack type that has a length or a wide value, with a small one and a huge one. */
const FRAGMENTS = Array.from({ length: 32 }, (_, i) => [0xc0 + i]).flatMap((type) => [
  [...type, 0, 1],
  [...type, 255, 255, 255, 255],
]);

/** Half the edits leave every byte in its place, which lets more of them past the scan. */
function edited(bytes: Uint8Array, random: Random): Uint8Array {
  if (random.oneIn(2)) return random.mutateBytes(bytes, FRAGMENTS);
  const copy = bytes.slice();
  for (let edits = random.below(3); edits >= 0; edits--) copy[random.below(copy.length)] = random.below(256);
  return copy;
}

/** Mostly with the checksum made good again, so that what lies behind it is reached. */
function mended(bytes: Uint8Array, checksumEnd: number, random: Random): Uint8Array {
  if (checksumEnd > CHECKSUM_BYTES && !random.oneIn(10)) seal(bytes.subarray(0, checksumEnd));
  return bytes;
}

function someTile(random: Random): Uint8Array {
  const { offset, length } = HEADER.rangeOf(random.below(TILE_COUNT));
  const bytes = edited(FILE.subarray(offset, offset + length), random);
  return mended(bytes, bytes.length, random);
}

function someHeader(random: Random): Uint8Array {
  const start = random.oneIn(2) ? 0 : FIRST_TILE - EDITED_BYTES;
  const end = start + EDITED_BYTES;
  const part = edited(FILE.subarray(start, end), random);
  const bytes = joinBytes([FILE.subarray(0, start), part, FILE.subarray(end, FIRST_TILE)]);
  return mended(bytes, bytes.length - AFTER_CHECKSUM, random);
}

/** A tile that opens must answer everywhere in its box, its heights and its span. */
function ask(tile: Tile, random: Random): void {
  const { south, west } = tileCorner(tile.index);
  const [latitude, longitude] = [south, west].map((edge) => edge + (TILE_SIZE * random.below(5)) / 4);
  const height = random.pick([-500, 30_000, random.below(30_000)]);
  const { hydrostatic, wet, ground } = tile.zenithAt(latitude, longitude, height, random.pick(tile.times));
  assert.ok(hydrostatic >= 0 && wet >= 0 && Number.isFinite(hydrostatic + wet + ground));
}

function openWithHeader(input: string | Uint8Array, random: Random): void {
  const header = input as Uint8Array;
  const shift = FIRST_TILE - header.length;
  const read = (offset: number, length: number) =>
    offset < header.length ? header : FILE.subarray(offset + shift, offset + shift + length);
  const [run] = new ForecastFile(read, FILE.length - shift).runs;
  ask(run.loadedTile(random.pick([0, TILE_COUNT - 1, random.below(TILE_COUNT)]), run.times[0]), random);
}

export const FORECAST_FILE_TARGETS: readonly Target[] = [
  { name: "forecast tiles", input: someTile, run: (bytes, random) => ask(openTile(bytes as Uint8Array), random) },
  { name: "forecast files", input: someHeader, run: openWithHeader },
];
