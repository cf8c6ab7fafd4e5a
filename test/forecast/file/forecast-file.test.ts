import { createHash } from "node:crypto";
import { Packr, unpack } from "msgpackr";
import { describe, expect, test } from "vitest";
import { openTile } from "../../../src/forecast/file/decode-tile.ts";
import { tileCache } from "../../../src/forecast/file/file-run.ts";
import { ForecastFile, openTiles } from "../../../src/forecast/file/forecast-file.ts";
import { MAX_STEPS } from "../../../src/forecast/file/format.ts";
import { MAX_HEADER_BYTES, openTileOf, readHeader } from "../../../src/forecast/file/header.ts";
import { tileIndexAt } from "../../../src/forecast/file/tile-index.ts";
import { encodeForecast } from "../../../src/forecast/file/write.ts";
import { ForecastError } from "../../../src/models/forecast/tiles.ts";
import { forecastBytes, HOUR, INVENTED_RUN, inventedDelays, tileBytes } from "../../support/forecasts.ts";

const FILE = forecastBytes();
const HEADER = readHeader(FILE.subarray(0, MAX_HEADER_BYTES));
const TILE = tileBytes(FILE, 47, 8);
const INDEX = tileIndexAt(47, 8);
const FIRST_TILE = HEADER.rangeOf(0).offset;

const sha256 = (bytes) => createHash("sha256").update(bytes).digest();
const inMemory = (bytes) => new ForecastFile((at, length) => bytes.subarray(at, at + length), bytes.length);

const tileOf = (file, latitude, longitude) => file.runs[0].loadedTile(tileIndexAt(latitude, longitude), INVENTED_RUN);

function flipped(bytes, at) {
  const copy = bytes.slice();
  copy[at] ^= 1;
  return copy;
}

/** The tile with other entries, and a checksum that matches. */
function retiled(changes) {
  const { checksum, ...entries } = unpack(Buffer.from(TILE));
  const bytes = Buffer.from(new Packr({ useRecords: false }).pack({ ...entries, ...changes, checksum }));
  bytes.set(sha256(bytes.subarray(0, -32)), bytes.length - 32);
  return bytes;
}

function expectRefusal(open, message) {
  expect(open).toThrow(ForecastError);
  expect(open).toThrow(message);
}

describe("a written file", () => {
  test("is one plain MessagePack map, whose digest covers its tiles' checksums", () => {
    const map = unpack(Buffer.from(FILE));
    expect(Object.keys(map).join(" ")).toBe("format formatVersion source run times index digest checksum tiles");
    expect(map.tiles).toHaveLength(2592);
    expect(map.tiles[INDEX]).toMatchObject({ row: 27, column: 1, latitudes: [45, 50], longitudes: [5, 10] });
    const digest = sha256(Buffer.concat(map.tiles.map((tile) => tile.checksum))).toString("hex");
    expect(HEADER).toMatchObject({ digest, id: digest.slice(0, 16), byteLength: FILE.length, formatVersion: 1 });
  });

  test("has the same bytes each time, even if other packing comes between its parts", () => {
    const { header, parts } = encodeForecast(inventedDelays());
    const kept = Array.from(parts, (part) => {
      new Packr().pack("something else");
      return part;
    });
    expect(Buffer.concat(kept).equals(FILE)).toBe(true);
    expect(Buffer.concat([...parts]).equals(FILE)).toBe(true);
    expect(header.id).toBe(HEADER.id);
  });

  test("has another id if one value differs", () => {
    const delays = inventedDelays();
    delays.steps[1].wet[20_000]++;
    expect(encodeForecast(delays).header.id).not.toBe(HEADER.id);
  });

  test("holds a header of the most steps within one read", () => {
    const heights = { heights: [-500, 30_000], scale: 1 };
    const values = new Uint16Array(4);
    const steps = Array.from({ length: MAX_STEPS }, (_, i) => ({ time: 1e12 + i, hydrostatic: values, wet: values }));
    const layout = { latitudes: [-90, 90], longitudes: [0], ground: new Int16Array(2) };
    const { header } = encodeForecast({
      source: "vmf3",
      run: 1e12,
      ...layout,
      hydrostatic: heights,
      wet: heights,
      steps,
    });
    expect(header.rangeOf(0).offset).toBeLessThan(MAX_HEADER_BYTES);
  });

  const delays = inventedDelays({ spacing: 30 });
  const [first] = delays.steps;
  test.each([
    [{ steps: [] }, /one step or more/],
    [{ steps: delays.steps.toReversed() }, /order of time/],
    [{ steps: Array(MAX_STEPS + 1).fill(first) }, /4097 steps/],
    [{ latitudes: delays.latitudes.slice(1) }, /pole to pole/],
    [{ longitudes: [...delays.longitudes, 360] }, /longitudes/],
    [{ steps: [{ ...first, wet: first.wet.subarray(1) }] }, /wet values do not fit/],
    [{ steps: [{ ...first, wet: first.wet.with(0, 1) }] }, /around a pole/],
    [{ wet: { ...delays.wet, heights: delays.wet.heights.with(0, -400) } }, /wet heights/],
  ])("is never made from impossible delays: %#", (change, message) => {
    expectRefusal(() => encodeForecast({ ...delays, ...change }), message);
  });
});

describe("opening a file", () => {
  test("reads the header, then each tile once while it is in the cache", () => {
    const reads = [];
    const read = (offset, length) => {
      reads.push({ offset, length });
      return FILE.subarray(offset, offset + length);
    };
    const file = new ForecastFile(read, FILE.length, tileCache(2.5 * TILE.length));
    for (const longitude of [8, 9, 13, 8, 18, 8, 13]) tileOf(file, 47, longitude);
    const tiles = [0, 1, 2, 1].map((east) => HEADER.rangeOf(INDEX + east));
    expect(reads).toEqual([{ offset: 0, length: MAX_HEADER_BYTES }, ...tiles]);
  });

  test("takes bytes at an odd offset, and an ArrayBuffer", () => {
    const shifted = new Uint8Array(FILE.length + 1).subarray(1);
    shifted.set(FILE);
    const [a, b] = [shifted, FILE.buffer].map((bytes) =>
      openTiles(bytes).forecastAt(47, 8, INVENTED_RUN).tile.zenithAt(47, 8, 0, INVENTED_RUN),
    );
    expect(a).toEqual(b);
  });

  test.each([0, 1, 20, 60, 5000, FIRST_TILE - 1, FIRST_TILE, FILE.length - 1])("refuses one cut at %i", (length) => {
    expectRefusal(() => openTiles(FILE.subarray(0, length)), /cut short/);
  });

  test("refuses one with more after it", () => {
    expectRefusal(() => openTiles(Buffer.concat([FILE, Buffer.from("\n")])), /damaged/);
  });

  test("notices a changed bit anywhere around the index, and in it", () => {
    const start = FILE.subarray(0, MAX_HEADER_BYTES);
    for (let at = 0; at < FIRST_TILE; at += at < 150 || at > FIRST_TILE - 400 ? 1 : 251) {
      expect(() => readHeader(flipped(start, at))).toThrow(ForecastError);
    }
  });

  test.each([["GRIB"], ['{"format":"tropo-delay-forecast"}'], ["\x81\xa6format\xb0tropo-delay-grid"]])(
    "says that %s is no forecast",
    (text) => expectRefusal(() => openTiles(Buffer.from(text, "latin1")), /not a tropo-delay forecast/),
  );

  test("says that a tile is not a whole file", () => expectRefusal(() => readHeader(TILE), /one tile/));

  test.each([
    ["file", FILE],
    ["tile", TILE],
  ])("asks for an update for a newer %s, whatever follows its version", (_, bytes) => {
    const version = Buffer.from(bytes).indexOf("formatVersion") + "formatVersion".length;
    const newer = Uint8Array.of(...bytes.subarray(0, version), 3, 0xc1);
    expectRefusal(() => openTiles(newer), /version 3.*Update/);
  });

  test("words a failed read", () => {
    const read = () => {
      throw new Error("the disk has gone");
    };
    expectRefusal(() => new ForecastFile(read, 1e6), /could not be read: the disk has gone/);
  });
});

describe("a file's tile", () => {
  test("that is damaged fails alone, and fails `verify`", () => {
    const file = inMemory(flipped(FILE, HEADER.rangeOf(INDEX).offset + 500));
    expect(tileOf(file, 47, 13).index).toBe(INDEX + 1);
    expectRefusal(() => tileOf(file, 47, 8), /Tile 1945 .* checksum/);
    expectRefusal(() => file.verify(), /Tile 1945/);
    expect(() => inMemory(FILE).verify()).not.toThrow();
  });

  test("must be of that place, that run and that very content", () => {
    const changed = inventedDelays();
    changed.steps[0].wet.fill(7);
    const others = [changed, inventedDelays({ run: INVENTED_RUN + 6 * HOUR })].map((delays) =>
      tileBytes(forecastBytes(delays), 47, 8),
    );
    for (const bytes of [tileBytes(FILE, 47, 13), ...others]) {
      expectRefusal(() => openTileOf(HEADER, INDEX, bytes), /not the tile that the header lists/);
    }
    expectRefusal(() => openTileOf(HEADER, INDEX, TILE.subarray(0, -1)), /cut short/);
  });
});

describe("a tile alone", () => {
  test("is refused wherever it is cut or changed", () => {
    for (let at = 0; at < TILE.length; at++) {
      expectRefusal(() => openTile(TILE.subarray(0, at)), /cut short/);
      expect(() => openTile(flipped(TILE, at))).toThrow(ForecastError);
    }
  });

  test("may have unknown keys, and instants as 64-bit integers", () => {
    const tile = openTile(retiled({ comment: "new", run: BigInt(INVENTED_RUN) }));
    expect(tile.run).toBe(INVENTED_RUN);
    expect(tile.zenithAt(47, 8, 0, INVENTED_RUN)).toEqual(openTile(TILE).zenithAt(47, 8, 0, INVENTED_RUN));
  });

  const { wet } = unpack(Buffer.from(TILE));
  test.each([
    [{ source: "ifs" }, /"ifs".*Update/],
    [{ times: [3, 2, 1] }, /times/],
    [{ times: [1, 2] }, /values do not fit/],
    [{ row: 36 }, /row or column/],
    [{ column: 2 }, /do not cover/],
    [{ latitudes: [45, 47, 50] }, /ground/],
    [{ wet: { ...wet, scale: 0 } }, /scale/],
    [{ wet: { ...wet, heights: wet.heights.toReversed() } }, /heights/],
    [{ wet: null }, /no wet table/],
  ])("is refused for %j behind a good checksum", (changes, message) => {
    expectRefusal(() => openTile(retiled(changes)), message);
  });
});
