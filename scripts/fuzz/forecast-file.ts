import assert from "node:assert/strict";
import { openTile } from "../../src/forecast/file/decode-tile.ts";
import { ForecastFile } from "../../src/forecast/file/forecast-file.ts";
import { INDEX_ENTRY_BYTES, TILES_ARRAY_BYTES, TILES_KEY } from "../../src/forecast/file/format.ts";
import { readHeader } from "../../src/forecast/file/header.ts";
import type { Tile } from "../../src/forecast/file/tile.ts";
import { partInTile, TILE_COUNT } from "../../src/forecast/file/tile-index.ts";
import { readRunList, runListingOf } from "../../src/forecast/listing.ts";
import type { Area } from "../../src/models/forecast/area.ts";
import { joinBytes } from "../../src/support/bytes.ts";
import { CHECKSUM_BYTES, seal } from "../../src/support/checksum.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays } from "../support/invented-forecast.ts";
import type { Random } from "./random.ts";
import type { Target } from "./run.ts";

const FILE = forecastBytes(inventedDelays({ hours: [0, 3] }));
const HEADER = readHeader(FILE);
const FIRST_TILE = HEADER.rangeOf(0).offset;
/** Version 2: two runs over a region that crosses 180°. */
const REGIONS = forecastBytes(
  [0, 6].map((hours) =>
    inventedDelays({ run: INVENTED_RUN + hours * HOUR, area: { south: -20, west: 176, north: -15, east: 184 } }),
  ),
);
const REGION_HEADER = readHeader(REGIONS);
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

/** Mostly with a checksum that matches again, so that what lies behind it is reached. */
function resealed(bytes: Uint8Array, checksumEnd: number, random: Random): Uint8Array {
  if (checksumEnd > CHECKSUM_BYTES && !random.oneIn(10)) seal(bytes.subarray(0, checksumEnd));
  return bytes;
}

function someTile(random: Random): Uint8Array {
  const [file, header] = random.oneIn(2) ? [FILE, HEADER] : [REGIONS, REGION_HEADER];
  const { offset, length } = header.rangeOf(random.pick(header.tiles));
  const bytes = edited(file.subarray(offset, offset + length), random);
  return resealed(bytes, bytes.length, random);
}

function someHeader(random: Random): Uint8Array {
  const start = random.oneIn(2) ? 0 : FIRST_TILE - EDITED_BYTES;
  const end = start + EDITED_BYTES;
  const part = edited(FILE.subarray(start, end), random);
  const bytes = joinBytes([FILE.subarray(0, start), part, FILE.subarray(end, FIRST_TILE)]);
  return resealed(bytes, bytes.length - AFTER_CHECKSUM, random);
}

function someRegions(random: Random): Uint8Array {
  const firstTile = REGION_HEADER.rangeOf(REGION_HEADER.tiles[0]).offset;
  const header = edited(REGIONS.subarray(0, firstTile), random);
  return joinBytes([resealed(header, header.length - AFTER_CHECKSUM, random), REGIONS.subarray(firstTile)]);
}

/** JSON in which one member of a run has another's value. */
function someRunList(random: Random): string {
  const listing = runListingOf(REGION_HEADER);
  const value = random.pick<unknown>([...Object.values(listing), null, -1, "", [], {}]);
  return JSON.stringify({ runs: [{ ...listing, [random.pick(Object.keys(listing))]: value }] });
}

/** A tile that opens must answer everywhere in its part of the area, its heights and its span. */
function ask(tile: Tile, random: Random): void {
  const { south, west, north, east } = partInTile(tile.area, tile.index) as Area;
  const latitude = random.pick([south, (south + north) / 2, north]);
  const longitude = random.pick([west, (west + east) / 2, east]);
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

function openRegions(input: string | Uint8Array, random: Random): void {
  const bytes = input as Uint8Array;
  const run = random.pick(new ForecastFile((at, length) => bytes.subarray(at, at + length), bytes.length).runs);
  ask(run.loadedTile(random.pick(run.header.tiles), run.times[0]), random);
}

export const FORECAST_FILE_TARGETS: readonly Target[] = [
  { name: "forecast tiles", input: someTile, run: (bytes, random) => ask(openTile(bytes as Uint8Array), random) },
  { name: "forecast files", input: someHeader, run: openWithHeader },
  { name: "regional forecast files", input: someRegions, run: openRegions },
  { name: "lists of runs", input: someRunList, run: (text) => void readRunList(JSON.parse(text as string)) },
];
